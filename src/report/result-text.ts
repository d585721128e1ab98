import { describeDifference } from '../run/verdict/difference-text.js';
import type { Result } from '../run/verdict/result.js';
import { printable } from '../scenario/bytes.js';
import { viewOf } from './view.js';

/** Why a scenario did not simply pass. Safe to print, even if it was read from someone's report. */
export function describeResult(result: Result): string {
  const { outcome, reason, details = [], known, differences = [] } = result;
  const drawn = viewOf(result).drawText?.(result) ?? [];
  const lines = [
    `${outcome}: ${reason ?? 'as expected'}`,
    ...details.map((line) => `  ${line}`),
    ...differences.slice(1, 4).map((difference) => `  also: ${describeDifference(difference)}`),
    ...(known === undefined ? [] : [`known failure: ${known}`]),
    ...drawn,
  ];
  return lines.map(printable).join('\n');
}

/** Escapes `]]>`, as Cucumber's JUnit formatter escapes only the first one in a text. */
export const withoutCdataEnd = (text: string): string => text.replaceAll(']]>', ']]\\x3e');
