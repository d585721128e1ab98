import type { Result } from '../run/verdict/result.js';
import { markup } from './markup.js';
import type { Report } from './report.js';
import { describeResult } from './result-text.js';
import { placeOfResult, viewOf } from './view.js';

function testCase(result: Result) {
  const { id, topic, status, outcome, reason = '', known } = result;
  const element = outcome === 'error' ? 'error' : 'failure';
  const body = {
    passed:
      Boolean(viewOf(result).drawText?.(result).length) &&
      markup`<system-out>${describeResult(result)}</system-out>`,
    failed: markup`<${element} type="${outcome}" message="${reason}">${placeOfResult({ ...result, stepLine: undefined })}\n${describeResult(result)}</${element}>`,
    skipped: markup`<skipped message="${known === undefined ? `${outcome}: ${reason}` : `known failure: ${known}`}"/>`,
  }[status];
  return markup`    <testcase classname="${topic}" name="${id}">${body}</testcase>\n`;
}

export function toJunit({ results, totals, outcomes, subject, reference }: Report): string {
  const errors = outcomes.error ?? 0;
  const counts = markup`tests="${results.length}" failures="${totals.failed - errors}" errors="${errors}"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="curses-conformance" ${counts}>
  <testsuite name="${subject} against ${reference}" ${counts} skipped="${totals.skipped}">
${results.map(testCase)}  </testsuite>
</testsuites>
`.source;
}
