// A recording as text. docs/recordings.md describes the format.
import type { Description } from '../../engine/pty/description.js';
import { at, InputError } from '../../files/errors.js';
import { AT_START, FACET, FACETS, spell } from '../../scenario/facets.js';
import type { Failure } from '../../scenario/failure.js';
import { BLOCKS, type Facet, type Facets } from '../../scenario/observations.js';
import type { CompiledScenario } from '../../scenario/scenario.js';
import { describeAction, describeSetup } from '../../scenario/script.js';
import {
  describeMark,
  hasStaleErrno,
  type Mark,
  type Observation,
  type Trace,
} from '../../scenario/trace.js';
import type { Side } from '../verdict/comparison.js';
import { FORMAT_VERSION, seal, unseal } from './lines.js';

export interface Recording {
  feature: string;
  scenario: string;
  /** The ncurses version, such as 6.4.20221231, or BASELINE. A whole program's recording has none. */
  ncurses: string | undefined;
  terminal: string;
  /** The digest of the stored terminfo entry. */
  terminfo: string;
  /** The start state, as steps. */
  setup: string[];
  /** The effects that the oracle reported. */
  observes: string[];
  /** Functions of the scenario that this ncurses does not have. If there are any, nothing was observed. */
  lacks: string[];
  trace: Trace;
  /** For a baseline whose program failed: how many actions it began. */
  reached?: number;
  /** For a baseline: the edition of the bundled suite when it was recorded. */
  edition?: number;
  /** The format of the file that it was read from. */
  format?: number;
  /** For a whole program: it was played in real time, with the real date. */
  isInRealTime?: boolean;
}

/** Takes the place of an ncurses version, for recordings of a port's own behaviour. */
export const BASELINE = 'baseline';

/** The facets that a recording lists only when they differ from the previous observation. */
const LASTING = FACETS.filter((facet) => FACET[facet].lasting);

/** The facets that take a line for each row. */
const OF_ROWS: (Facet | undefined)[] = ['picture', 'scrolled'];

const formatMark = (mark: Mark) =>
  `  ${mark.type === 'event' ? 'event' : 'timer'} ${mark.at} ${describeMark(mark)}`;

function parseMark(word: string, at: number, text: string): Mark {
  if (word === 'event') return { at, type: 'event', text };
  const ms = /\d+/.exec(text)?.[0];
  return ms ? { at, type: 'timer', ms: Number(ms) } : { at, type: 'expiry' };
}

/** The first release recorded a wide reader's errno even where it was stale. */
function dropStaleErrno({ action, at, marks, facets }: Observation) {
  if (/^\w*(?:wch|wstr)\(/.test(action) && hasStaleErrno(marks, at + facets.after!)) delete facets.errno;
}

export function formatRecording(recording: Recording): string {
  const { trace } = recording;
  const isOfScreens = recording.ncurses === undefined;
  const lines = [
    `feature ${recording.feature}`,
    `scenario ${recording.scenario}`,
    ...(isOfScreens ? [] : [`ncurses ${recording.ncurses}`]),
    `terminfo ${recording.terminal} ${recording.terminfo}`,
    ...recording.setup.map((step) => `given ${step}`),
    ...(isOfScreens ? [] : [`observes ${recording.observes.join(' ')}`]),
    ...(recording.lacks.length > 0 ? [`lacks ${recording.lacks.join(' ')}`] : []),
    ...(recording.isInRealTime ? ['clock real'] : []),
    ...(recording.edition ? [`edition ${recording.edition}`] : []),
    ...(trace.margin < Infinity ? [`margin ${trace.margin}`] : []),
    ...(trace.failure ? [`fails ${recording.reached} ${trace.failure.kind} ${trace.failure.cause}`] : []),
    '',
  ];
  const last: Facets = isOfScreens ? { ...AT_START } : {};
  for (const { action, at, marks, facets } of trace.observations) {
    lines.push(`do ${at} ${action}`, ...marks.map(formatMark));
    const isCall = facets.returns !== undefined || isOfScreens;
    for (const facet of FACETS) {
      if (facets[facet] === undefined || (facet === 'after' && facets.after === 0)) continue;
      const value = spell(facets, facet, last);
      if (isCall && LASTING.includes(facet) && spell(last, facet, last) === value) continue;
      for (const line of `${facet} ${value}`.split('\n')) lines.push(`  ${line}`);
    }
    if (isCall) Object.assign(last, facets);
  }
  return seal(
    'recording',
    lines.map((line) => line.trimEnd()),
    isOfScreens ? FORMAT_VERSION : 1,
  );
}

function splitWord(text: string): [string, string] {
  const space = text.indexOf(' ');
  return space < 0 ? [text, ''] : [text.slice(0, space), text.slice(space + 1)];
}

export function parseRecording(text: string, path: string): Recording {
  const header = new Map<string, string>();
  const setup: string[] = [];
  const observations: Observation[] = [];
  const texts: [Observation, Facet, string][] = [];
  const { version, lines } = unseal('recording', text, path);
  for (const line of lines) {
    const [word, rest] = splitWord(line);
    const current = observations.at(-1);
    const [time, timed] = splitWord(rest);
    if (word === 'do') observations.push({ action: timed, at: Number(time), marks: [], facets: {} });
    else if (!current && word === 'given') setup.push(rest);
    else if (!current) header.set(word, rest);
    else if (word === 'event' || word === 'timer') current.marks.push(parseMark(word, Number(time), timed));
    else if (/^\d/.test(word) && OF_ROWS.includes(texts.at(-1)?.[1])) texts.at(-1)![2] += `\n${line}`;
    else if (FACETS.includes(word as Facet)) texts.push([current, word as Facet, rest]);
    else
      throw new InputError(`${path} is corrupt: no line of a recording starts with "${word.slice(0, 40)}"`);
  }
  const earlier: Facets = {};
  for (const [{ facets }, facet, value] of texts) {
    const read = at(path, () => FACET[facet].read(value, earlier[facet] as never));
    for (const target of [facets, earlier]) Object.assign(target, { [facet]: read });
  }
  const isOfScreens = version > 1;
  restoreElided(observations, version);
  observations.forEach(dropStaleErrno);

  const field = (name: string) => {
    if (!header.has(name)) throw new InputError(`${path} is corrupt: it has no "${name}" line`);
    return header.get(name)!;
  };
  const words = (list = '') => list.split(' ').filter(Boolean);
  const [terminal, terminfo] = splitWord(field('terminfo'));
  const [, reached, kind, cause = ''] = /^(\d+) (\w+) (.*)$/.exec(header.get('fails') ?? '') ?? [];
  const failure = kind && { failure: { type: 'recorded', kind, cause, output: '""' } as Failure };
  return {
    ...(failure && { reached: Number(reached) }),
    ...(header.has('edition') && { edition: Number(header.get('edition')) }),
    ...(header.has('clock') && { isInRealTime: true }),
    format: version,
    feature: field('feature'),
    scenario: field('scenario'),
    ncurses: isOfScreens ? undefined : field('ncurses'),
    terminal,
    terminfo,
    setup,
    observes: isOfScreens ? [] : words(field('observes')),
    lacks: words(header.get('lacks')),
    trace: { observations, margin: Number(header.get('margin') ?? Infinity), ...failure },
  };
}

function restoreElided(observations: Observation[], version: number) {
  const isOfScreens = version > 1;
  const last: Facets = version > 2 ? { ...AT_START } : {};
  for (const { action, facets } of observations) {
    if (isOfScreens ? !/^look (?:at the screen|for)/.test(action) : facets.returns === undefined) continue;
    if (!isOfScreens) facets.after ??= 0;
    for (const facet of LASTING) {
      const value = facet in facets ? facets[facet] : last[facet];
      // A call that blocks never reports its cursor.
      if (value !== undefined && !(facet === 'cursor' && facets.returns === BLOCKS))
        for (const target of [facets, last]) Object.assign(target, { [facet]: value });
    }
  }
}

/** `outcome` is what a side did, or the list of what it lacked for playing the scenario. */
export function recordingOf(
  { feature, title, script }: CompiledScenario,
  version: string | undefined,
  description: Description,
  outcome: Side | string[],
  observes = Array.isArray(outcome) ? [] : outcome.observes,
): Recording {
  const played = Array.isArray(outcome) ? undefined : outcome.trace;
  // Actions that were not reached are listed too, since they say which scenario this is.
  const observations = script.actions.map((action, i) => ({
    ...(played?.observations[i] ?? { at: 0, marks: [], facets: {} }),
    action: describeAction(action),
  }));
  const failure = played?.failure && { ...played.failure, output: '""' };
  return {
    feature,
    scenario: title,
    ncurses: version,
    terminal: description.name,
    terminfo: description.digest,
    setup: describeSetup(script.setup, true),
    observes: [...observes],
    lacks: Array.isArray(outcome) ? outcome : [],
    trace: { observations, margin: played?.margin ?? Infinity, failure },
    reached: failure && played.observations.length,
  };
}
