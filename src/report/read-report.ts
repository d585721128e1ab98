// Reads a JSON report of this release or an earlier one, and refuses one that is damaged.
import * as v from 'valibot';
import { InputError, messageOf } from '../files/errors.js';
import { LIMITS } from '../files/limits.js';
import { readText } from '../files/text.js';
import { cutShort } from '../run/verdict/difference-text.js';
import { OUTCOMES, RUN_IDS } from '../run/verdict/result.js';
import { FACETS } from '../scenario/facets.js';
import { currentResult } from './migrations.js';
import { buildReport, findingsIn, type Report } from './report.js';

const [text, number, list] = [v.string(), v.number(), v.array];
const texts = list(text);
const some = <Fields extends v.ObjectEntries>(fields: Fields) => v.partial(v.looseObject(fields)).entries;
const record = v.looseObject;

/** The fields that are drawn or counted are checked. Other fields pass unchecked. */
// prettier-ignore
const SHAPE = record({
  subject: text, reference: text, clock: text, uncompared: texts,
  totals: record({ passed: number, failed: number, skipped: number }),
  ...some({
    command: texts, accept: texts, reproducerHeader: text, substitute: text, notices: texts, shrunkAgainst: text, selected: number,
    shard: record({ index: number, total: number }),
    terms: record(some({ level: text, timeouts: texts, asks: texts, unnamed: texts })),
    keys: list(record({ terminal: text, capability: text, bytes: text, expected: text, got: text })),
    causes: list(record({ title: text, scenarios: texts })),
  }),
  results: list(record({
    id: text, uri: text, line: number, topic: text, functions: texts,
    outcome: v.picklist(OUTCOMES), status: v.picklist(['passed', 'failed', 'skipped']),
    ...some({
      reason: text, details: texts, libraries: texts, warning: text, kind: text, source: text, lacks: texts, command: text, shortest: text, level: text,
      screens: record({ sides: texts, looks: list(record({ after: texts, pictures: texts, marked: list(list(number)) })) }),
      change: record({ of: v.picklist(['text', 'style', ...FACETS]), was: text, is: text }),
      program: record({ name: text, input: text }),
      timeline: record({ sides: texts, rows: list(record({ at: number, ...some({ terminal: text, sides: texts }) })) }),
      differences: list(record({ step: number, action: text, facet: text, expected: text, got: text })),
    }),
  })),
});

export function readReport(path: string): Report {
  const json = readText(path, LIMITS.reportBytes);
  try {
    const report = JSON.parse(json) as Report;
    if (report.format !== 1) throw new Error('it is not in format 1 of --report FILE.json');
    const [issue] = v.safeParse(SHAPE, report, { abortEarly: true }).issues ?? [];
    if (issue)
      throw new Error(
        `${v.getDotPath(issue)} should be ${issue.expected}, and is ${cutShort(issue.received)}`,
      );
    const rebuilt = buildReport(report, report.results.map(currentResult), findingsIn(report));
    const counts = ({ totals }: Report) =>
      `${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`;
    // A shard may get no share of a small run. `merge` checks that the shards together have every scenario.
    if (report.results.length === 0 && (report.shard?.total ?? 1) === 1) throw new Error('it has no results');
    if (counts(rebuilt) !== counts(report))
      throw new Error(`its totals are ${counts(report)}, and its results ${counts(rebuilt)}`);
    const refusal = report.results.find(({ id }) => id === RUN_IDS.refused);
    if (refusal) throw new Error(`its run was not made: ${refusal.reason}`);
    return { ...report, ...rebuilt };
  } catch (error) {
    throw new InputError(`cannot use the report ${path}: ${messageOf(error)}`);
  }
}
