import { printable } from '../script/bytes.js';
import type { Result, Verdict } from '../verdict/result.js';
import { drawTimeline } from './timeline-text.js';

/** Why a scenario did not simply pass. Safe to print, even if it was read from someone's report. */
export function describeResult({
  outcome,
  reason,
  details = [],
  timeline,
  known,
  manual,
}: Verdict & Partial<Result>): string {
  const drawn = timeline ? drawTimeline(timeline) : [];
  const lines = [
    `${outcome}: ${reason ?? 'as expected'}`,
    ...details.map((line) => `  ${line}`),
    ...(known === undefined ? [] : [`known failure: ${known}`]),
    ...(manual ? [`taken from the ${manual} manual; no oracle has confirmed it`] : []),
    ...(drawn.length > 0 ? ['', ...drawn] : []),
  ];
  return lines.map(printable).join('\n');
}
