import { printable } from '../scenario/bytes.js';
import { describeDifference } from '../run/verdict/difference-text.js';
import type { Result, Verdict } from '../run/verdict/result.js';
import { drawScreens } from '../programs/screens-text.js';
import { drawTimeline } from '../calls/timeline-text.js';

/** Why a scenario did not simply pass. Safe to print, even if it was read from someone's report. */
export function describeResult({
  outcome,
  reason,
  details = [],
  timeline,
  screens,
  known,
  manual,
  differences = [],
}: Verdict & Partial<Result>): string {
  const drawn = timeline ? drawTimeline(timeline) : screens ? drawScreens(screens) : [];
  const lines = [
    `${outcome}: ${reason ?? 'as expected'}`,
    ...details.map((line) => `  ${line}`),
    ...differences.slice(1, 4).map((difference) => `  also: ${describeDifference(difference)}`),
    ...(known === undefined ? [] : [`known failure: ${known}`]),
    ...(manual ? [`of the ${manual} dialect, for which there is no oracle`] : []),
    ...(drawn.length > 0 ? ['', ...drawn] : []),
  ];
  return lines.map(printable).join('\n');
}

/** Cucumber's JUnit formatter escapes only the first of these in a text. */
export const withoutCdataEnd = (text: string): string => text.replaceAll(']]>', ']]\\x3e');
