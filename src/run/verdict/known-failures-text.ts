// The known-failures file as text. docs/ci.md describes the format.
import { InputError } from '../../files/errors.js';
import { EDITION, LEVEL_LIMITS } from '../../scenario/levels.js';
import { tidy } from '../../scenario/scenario.js';
import { failuresOf } from './difference-text.js';
import { atTolerance, canBeListed } from './gate.js';
import {
  ANY_WAY,
  FIRST_LINE,
  isVarying,
  type KnownFailure,
  type KnownFailures,
  mayVarySo,
  NO_REASON_YET,
  STRICT_FORMAT,
  variesLine,
} from './known-failures.js';
import { type Result, wasJudged } from './result.js';
import { TERMINAL_LISTS, type Terms, withOtherTerminals } from './terms.js';

const LISTS = ['calls', 'observes', 'dialects', 'starts', 'without'] as const;
const CHOICES: Record<string, readonly string[] | undefined> = {
  against: ['ncurses', 'baseline'],
  clock: ['virtual', 'real'],
  level: LEVEL_LIMITS,
  unsupported: ['fails', 'skipped'],
};
const NUMBERS = ['format', 'edition', 'tolerance', 'margin'];
/** The head's fields depend on the subject: a subject of calls, a decoder with fields for each terminal, or neither. */
const HEAD_WITH_CALLS = [...NUMBERS, ...Object.keys(CHOICES), ...LISTS];
const PLAIN_HEAD = ['format', 'edition', 'clock', 'unsupported'];
const HEAD_WITH_TERMINALS = [...PLAIN_HEAD, ...TERMINAL_LISTS];
const HEADER = [...HEAD_WITH_CALLS, ...TERMINAL_LISTS];

function headerFor(values: Record<string, unknown>) {
  if (TERMINAL_LISTS.some((list) => list in values)) return HEAD_WITH_TERMINALS;
  const hasCalls = HEAD_WITH_CALLS.some((key) => key in values && !PLAIN_HEAD.includes(key));
  return hasCalls || Number(values.format) < 4 ? HEAD_WITH_CALLS : PLAIN_HEAD;
}

const LINE = new RegExp(`^(${[...HEADER, 'scenario', 'fails', 'reason'].join('|')}) ?: ?(.*)$`, 'i');

function split(raw: string): [key: string, value: string] {
  const [, key = '', value = ''] = LINE.exec(tidy(raw)) ?? [];
  return [key.toLowerCase(), value];
}

export function parseKnownFailures(text: string, path: string): KnownFailures {
  const entries = new Map<string, KnownFailure>();
  const header: Record<string, unknown> = {};
  let open: KnownFailure | undefined;
  for (const [index, raw] of text.split('\n').entries()) {
    const line = tidy(raw);
    if (line === '' || line.startsWith('#')) continue;
    const refuse = (cause: string) => new InputError(`${path}:${index + 1}: ${cause}`);
    const [key, value] = split(raw);
    if (key in header && !Array.isArray(header[key]))
      throw refuse(`there is a "${key}:" line above this one already`);
    if (key === 'scenario') {
      if (entries.has(value))
        throw refuse(`this scenario is already listed on line ${entries.get(value)!.line}`);
      entries.set(value, (open = { reason: '', fails: [], line: index + 1 }));
    } else if (key === 'reason' || key === 'fails') {
      if (!open) throw refuse(`a "${key}:" line needs a "scenario:" line before it`);
      if (key === 'fails') open.fails.push(value);
      else open.reason = `${open.reason} ${value}`.trim();
    } else if (key === 'format' && !(/^[1-9]$/.test(value) && Number(value) <= STRICT_FORMAT)) {
      throw refuse(
        `this release reads formats 1 to ${STRICT_FORMAT}, not ${value.slice(0, 20)}; upgrade curses-conformance`,
      );
    } else if (NUMBERS.includes(key)) {
      if (!/^\d+$/.test(value))
        throw refuse(`"${key}:" takes a whole number, and has: ${value.slice(0, 80)}`);
      header[key] = Number(value);
    } else if (CHOICES[key]) {
      if (!CHOICES[key].includes(value.toLowerCase()))
        throw refuse(`"${key}:" takes ${CHOICES[key].join(' or ')}`);
      header[key] = value.toLowerCase();
    } else if (key) {
      const words = (header[key] ??= []) as string[];
      for (const word of value.split(' ')) if (word) words.push(word);
    } else
      throw refuse(
        `expected "scenario: FILE.feature: TITLE", "fails: HOW" or "reason: WHY", and found: ${line.slice(0, 80)}`,
      );
  }

  // A file without a head is from the first release, unless it has no entries either.
  const { format = 1, edition = entries.size > 0 ? 1 : EDITION, ...terms } = header;
  const missing = format === 1 ? undefined : headerFor(header).find((key) => !(key in header));
  if (missing) throw new InputError(`${path}: its "${missing}:" line is gone; restore it`);
  if (
    format === 1 &&
    (Object.keys(terms).length > 0 || [...entries.values()].some(({ fails }) => fails.length > 0))
  )
    throw new InputError(`${path}: it has lines of format 2, and needs "format: 2" at the top`);
  for (const { reason, fails, line } of entries.values()) {
    const lacks = !reason
      ? 'reason; add a line "reason: WHY" below it'
      : format !== 1 &&
        fails.length === 0 &&
        `"fails:" line; add "fails: ${ANY_WAY}", and --write-known-failures will say how`;
    if (lacks) throw new InputError(`${path}:${line}: this scenario has no ${lacks}`);
  }
  return { format, edition, terms, entries } as KnownFailures;
}

function headerOf(terms: Terms): string[] {
  const values: Record<string, unknown> = {
    format: STRICT_FORMAT,
    edition: EDITION,
    ...terms,
  };
  return headerFor(values).flatMap((key) => {
    const value = values[key];
    const rows = Array.isArray(value) ? value.join(' ').match(/\S.{0,99}(?= |$)|\S+/g) : [String(value)];
    return (rows ?? ['']).map((row) => `${key}: ${row}`.trim());
  });
}

export interface Update {
  results: Result[];
  terms: Terms;
  /** Whether an entry's scenario no longer exists. */
  gone(id: string): boolean;
  /** By scenario id: reasons for the entries that have none yet. */
  reasons?: Map<string, string> | undefined;
}

/**
 * Edits the text to fit a run, in the current format: adds what failed, says anew how it fails, and removes what
 * passed or is gone. Comments, reasons and the entries of scenarios that did not run stay as they are.
 */
export function updateKnownFailures(
  text: string,
  path: string,
  { results, terms, gone, reasons }: Update,
): string {
  const { entries, terms: pinned } = parseKnownFailures(text, path);
  const ran = new Map(
    results
      .map((result) => atTolerance(result, terms))
      .filter((result) => canBeListed(result) || result.outcome === 'match')
      // One run cannot show that a scenario has stopped varying.
      .filter((result) => !mayVarySo(entries.get(result.id), result))
      .map((result) => [result.id, result]),
  );
  const belongs = (result: Result) => canBeListed(result) && !result.unnamed;
  const failsOf = (result: Result) =>
    (result.varies || (isVarying(entries.get(result.id)) && wasJudged(result))
      ? [variesLine(result)]
      : failuresOf(result, terms.clock)
    ).map((line) => `fails: ${line}`);

  let [dropping, rewriting, reason] = [false, false, NO_REASON_YET];
  const kept = text.split('\n').flatMap((line) => {
    const [key, id] = split(line);
    if (HEADER.includes(key)) return [];
    if (key === 'reason' && id === NO_REASON_YET && !dropping) return [`reason: ${reason}`];
    if (key !== 'scenario')
      return line.trim().startsWith('#') || !(dropping || (rewriting && key === 'fails')) ? [line] : [];
    const result = ran.get(id);
    reason = reasons?.get(id) ?? NO_REASON_YET;
    [dropping, rewriting] = [result ? !belongs(result) : gone(id), result !== undefined];
    if (dropping) return [];
    return [
      line,
      ...(result ? failsOf(result) : entries.get(id)!.fails.length > 0 ? [] : [`fails: ${ANY_WAY}`]),
    ];
  });
  const opening = kept.findIndex((line) => !line.trim().startsWith('#'));
  const comments = kept.splice(0, opening < 0 ? kept.length : opening);
  const added = [...ran.values()]
    .filter((result) => belongs(result) && !entries.has(result.id))
    .map((result) =>
      [
        `scenario: ${result.id}`,
        ...failsOf(result),
        `reason: ${reasons?.get(result.id) ?? NO_REASON_YET}`,
      ].join('\n'),
    );
  const head = [...(text.trim() ? comments : [FIRST_LINE]), ...headerOf(withOtherTerminals(terms, pinned))];
  return `${[head.join('\n'), kept.join('\n').trim(), ...added].filter(Boolean).join('\n\n')}\n`;
}
