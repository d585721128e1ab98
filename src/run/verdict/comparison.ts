// What the comparisons of all kinds of scenario share.
import type { ClockName } from '../../engine/clocks/clock.js';
import type { Failure } from '../../scenario/failure.js';
import type { Facets } from '../../scenario/observations.js';
import type { Trace } from '../../scenario/trace.js';
import { failuresOf } from './difference-text.js';
import type { Outcome, Verdict } from './result.js';

/** One party to a comparison: the subject, or the reference. */
export interface Side {
  name: string;
  trace: Trace;
  observes: readonly string[];
  /** In milliseconds; 0 on the virtual clock. */
  tolerance: number;
  isReference: boolean;
  /** The side can read a window's text back only if it is ASCII. */
  readsOnlyAscii?: boolean;
}

const LONGEST_VALUE = 400;

export const facetsAt = (side: Side, index: number): Facets => side.trace.observations[index]?.facets ?? {};

/** At most `most` characters of a text, starting shortly before `from` if it is long. */
export function shorten(text: string, from = 0, most = LONGEST_VALUE): string {
  const start = text.length > most ? Math.max(0, from - 40) : 0;
  return (start > 0 ? '…' : '') + text.slice(start, start + most) + (text.length > start + most ? '…' : '');
}

/** A line for each name and value, lined up. Long values are cut to the place where they begin to differ. */
export function listing(entries: [string, string][]): string[] {
  const [first = '', second = ''] = entries.map(([, value]) => value);
  let common = 0;
  while (common < first.length && first[common] === second[common]) common++;
  const width = Math.max(...entries.map(([name]) => name.length)) + 1;
  return entries.map(([name, value]) => `${`${name}:`.padEnd(width)} ${shorten(value, common) || 'none'}`);
}

export const lastOutputOf = ({ output }: Failure): string[] =>
  output === '""'
    ? []
    : [`its last output: ${output.replace(/(?:\\s){4,}/g, '…').replace(/^.+(?=.{240}$)/s, '"…')}`];

/** The same side, with only the actions that it had finished when it failed, and without that failure. */
export function beforeFailure(side: Side): Side {
  const { failure, observations, ...rest } = side.trace;
  return {
    ...side,
    trace: { ...rest, observations: failure && !failure.atEnd ? observations.slice(0, -1) : observations },
  };
}

/** From the best outcome to the worst. */
const SEVERITY: Outcome[] = [
  'match',
  'skipped',
  'unsupported',
  'mismatch',
  'hang',
  'crash',
  'stale',
  'missing',
  'error',
];

/** The worst verdict of several plays of one scenario. On an inexact clock, times alone do not make two plays differ. */
export function worstOf(verdicts: Verdict[], clock: ClockName): Verdict {
  const worst = verdicts.reduce((a, b) =>
    SEVERITY.indexOf(b.outcome) > SEVERITY.indexOf(a.outcome) ? b : a,
  );
  const ways = new Set(verdicts.map((verdict) => failuresOf(verdict, clock).join('\n')));
  if (ways.size === 1) return worst;
  const matches = verdicts.filter(({ outcome }) => outcome === 'match').length;
  const note = `it varies: ${verdicts.length} playings went in ${ways.size} ways, and ${matches} matched`;
  return { ...worst, varies: true, details: [...(worst.details ?? []), note] };
}
