// A recording as text. docs/recordings.md describes the format.
import { InputError } from '../../files/errors.js';
import { type Facet, FACET, FACETS } from '../../scenario/facets.js';
import type { Failure } from '../../scenario/failure.js';
import { BLOCKS } from '../../scenario/script.js';
import {
  describeMark,
  type Facets,
  hasStaleErrno,
  type Mark,
  type Observation,
  type Trace,
} from '../../scenario/trace.js';
import { seal, unseal } from './lines.js';

export interface Recording {
  feature: string;
  scenario: string;
  /** As in 6.4.20221231. */
  ncurses: string;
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
}

/** Stands in the place of a version, for a port's own behaviour. */
export const BASELINE = 'baseline';

/** Stands in the place of a version, for whole programs. */
export const COMMANDS = 'commands';

/** A call, or a look at a whole program, shows these only when they differ from the one before. */
const LASTING = FACETS.filter((facet) => FACET[facet].lasting);

const formatMark = (mark: Mark) =>
  `  ${mark.type === 'event' ? 'event' : 'timer'} ${mark.at} ${describeMark(mark)}`;

function parseMark(word: string, at: number, text: string): Mark {
  if (word === 'event') return { at, type: 'event', text };
  const ms = /\d+/.exec(text)?.[0];
  return ms ? { at, type: 'timer', ms: Number(ms) } : { at, type: 'expiry' };
}

/** The first release recorded a wide reader's errno even where it was stale. */
function dropStaleErrno({ action, at, marks, facets }: Observation) {
  if (/^\w*(?:wch|wstr)\(/.test(action) && hasStaleErrno(marks, at + Number(facets.after)))
    delete facets.errno;
}

export function formatRecording(recording: Recording): string {
  const { trace } = recording;
  const isCommand = recording.ncurses === COMMANDS;
  const lines = [
    `feature ${recording.feature}`,
    `scenario ${recording.scenario}`,
    ...(isCommand ? [] : [`ncurses ${recording.ncurses}`]),
    `terminfo ${recording.terminal} ${recording.terminfo}`,
    ...recording.setup.map((step) => `given ${step}`),
    ...(isCommand ? [] : [`observes ${recording.observes.join(' ')}`]),
    ...(recording.lacks.length > 0 ? [`lacks ${recording.lacks.join(' ')}`] : []),
    ...(recording.edition ? [`edition ${recording.edition}`] : []),
    ...(trace.margin < Infinity ? [`margin ${trace.margin}`] : []),
    ...(trace.failure ? [`fails ${recording.reached} ${trace.failure.kind} ${trace.failure.cause}`] : []),
    '',
  ];
  const last: Facets = {};
  for (const { action, at, marks, facets } of trace.observations) {
    lines.push(`do ${at} ${action}`, ...marks.map(formatMark));
    for (const facet of FACETS) {
      const value = facets[facet];
      const isCall = facets.returns !== undefined || isCommand;
      if (value === undefined || (facet === 'after' && value === '0')) continue;
      if (isCall && LASTING.includes(facet) && last[facet] === value) continue;
      if (isCall) last[facet] = value;
      lines.push(...`${facet} ${value}`.split('\n').map((line) => `  ${line}`));
    }
  }
  return seal(
    'recording',
    lines.map((line) => line.trimEnd()),
    isCommand ? 2 : 1,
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
  for (const line of unseal('recording', text, path)) {
    const [word, rest] = splitWord(line);
    const current = observations.at(-1);
    const [time, timed] = splitWord(rest);
    if (word === 'do') observations.push({ action: timed, at: Number(time), marks: [], facets: {} });
    else if (!current && word === 'given') setup.push(rest);
    else if (!current) header.set(word, rest);
    else if (word === 'event' || word === 'timer') current.marks.push(parseMark(word, Number(time), timed));
    else if (/^\d/.test(word) && current.facets.picture) current.facets.picture += `\n${line}`;
    else if (FACETS.includes(word as Facet)) current.facets[word as Facet] = rest;
    else
      throw new InputError(`${path} is corrupt: no line of a recording starts with "${word.slice(0, 40)}"`);
  }
  const isCommand = setup.at(-1)?.startsWith('the command ') === true;
  restoreElided(observations, isCommand);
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
    feature: field('feature'),
    scenario: field('scenario'),
    ncurses: isCommand ? COMMANDS : field('ncurses'),
    terminal,
    terminfo,
    setup,
    observes: isCommand ? [] : words(field('observes')),
    lacks: words(header.get('lacks')),
    trace: { observations, margin: Number(header.get('margin') ?? Infinity), ...failure },
  };
}

function restoreElided(observations: Observation[], isCommand: boolean) {
  const last: Facets = {};
  for (const { action, facets } of observations) {
    if (isCommand ? !/^look (?:at the screen|for)/.test(action) : facets.returns === undefined) continue;
    if (!isCommand) facets.after ??= '0';
    for (const facet of LASTING) {
      const value = facets[facet] ?? last[facet];
      // A call that blocks never reports its cursor.
      if (value !== undefined && !(facet === 'cursor' && facets.returns === BLOCKS))
        facets[facet] = last[facet] = value;
    }
  }
}
