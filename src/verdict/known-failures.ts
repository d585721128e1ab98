// The file of expected differences, and what it does to the gate.
import { InputError } from '../script/errors.js';
import { tidy } from '../script/scenario.js';
import type { Outcome, Result } from './result.js';

export interface KnownFailure {
  reason: string;
  line: number;
}

/** By scenario id. */
export type KnownFailures = Map<string, KnownFailure>;

const FORMAT_VERSION = 1;
const EXCUSABLE: readonly Outcome[] = ['mismatch', 'crash', 'hang', 'unsupported'];

export function parseKnownFailures(text: string, path: string): KnownFailures {
  const entries: KnownFailures = new Map();
  let open: KnownFailure | undefined;
  for (const [index, raw] of text.split('\n').entries()) {
    const line = tidy(raw);
    if (line === '' || line.startsWith('#')) continue;
    const refuse = (cause: string) => new InputError(`${path}:${index + 1}: ${cause}`);
    const [, key, value = ''] = /^(format|scenario|reason) ?: ?(.*)$/i.exec(line) ?? [];
    switch (key?.toLowerCase()) {
      case 'format':
        if (value !== String(FORMAT_VERSION))
          throw refuse(
            `this release reads format ${FORMAT_VERSION}, not ${value}; upgrade curses-conformance`,
          );
        break;
      case 'scenario':
        if (entries.has(value))
          throw refuse(`this scenario is already listed on line ${entries.get(value)!.line}`);
        entries.set(value, (open = { reason: '', line: index + 1 }));
        break;
      case 'reason':
        if (!open) throw refuse('a "reason:" line needs a "scenario:" line before it');
        open.reason = `${open.reason} ${value}`.trim();
        break;
      default:
        throw refuse(
          `expected "scenario: FILE.feature: TITLE" or "reason: WHY", and found: ${line.slice(0, 80)}`,
        );
    }
  }
  for (const { reason, line } of entries.values()) {
    if (!reason)
      throw new InputError(`${path}:${line}: this scenario has no reason; add a line "reason: WHY" below it`);
  }
  return entries;
}

const isExcusable = ({ outcome, notTheSubject }: Result) => EXCUSABLE.includes(outcome) && !notTheSubject;

export function applyKnownFailures(result: Result, entries: KnownFailures): Result {
  const known = entries.get(result.id)?.reason;
  if (known === undefined) return result;
  if (result.outcome === 'match') {
    return {
      ...result,
      known,
      status: 'failed',
      reason: 'an unexpected pass: remove it from the known failures',
    };
  }
  return result.status === 'failed' && isExcusable(result) ? { ...result, known, status: 'skipped' } : result;
}

/**
 * Edits the text of a known-failures file to fit a run: adds what failed, and removes what passed or is in `gone`.
 * Comments, reasons and the entries of scenarios that did not run stay as they are.
 */
export function updateKnownFailures(
  text: string,
  path: string,
  results: Result[],
  gone: (id: string) => boolean,
): string {
  const entries = parseKnownFailures(text, path);
  const failing = results.filter(
    (result) => isExcusable(result) && (result.status === 'failed' || result.known),
  );
  const passed = new Set(results.filter(({ outcome }) => outcome === 'match').map(({ id }) => id));
  const outdated = new Set(
    [...entries].filter(([id]) => passed.has(id) || gone(id)).map(([, { line }]) => line),
  );

  let dropping = false;
  const kept = text.split('\n').filter((line, index) => {
    if (/^\s*scenario\s*:/i.test(line)) dropping = outdated.has(index + 1);
    return !dropping || line.trim().startsWith('#');
  });
  const added = new Map(failing.filter(({ id }) => !entries.has(id)).map((result) => [result.id, result]));
  const blocks = [...added.values()].map(({ id, reason, details = [] }) => {
    return `scenario: ${id}\nreason: ${tidy([reason, ...details].join('; ')).slice(0, 300)}`;
  });
  const head =
    kept.join('\n').trimEnd() ||
    `# Differences from ncurses that the gate lets through.\nformat: ${FORMAT_VERSION}`;
  return `${[head, ...blocks].join('\n\n')}\n`;
}
