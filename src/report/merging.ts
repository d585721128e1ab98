// Joins the reports of a run's shards, and refuses any other set of reports.
import { InputError } from '../files/errors.js';
import { cutShort } from '../run/verdict/difference-text.js';
import { WHOLE_RUN } from '../run/verdict/result.js';
import { TERMINAL_LISTS, type Terms, withOtherTerminals } from '../run/verdict/terms.js';
import { buildReport, findingsIn, type Report } from './report.js';

type Named = [path: string, report: Report];

function requireSame(reports: Named[], what: string, valueOf: (report: Report) => unknown) {
  const texts = reports.map(([, report]) => JSON.stringify(valueOf(report) ?? 'none'));
  const odd = texts.findIndex((text) => text !== texts[0]);
  if (odd < 0) return;
  const shown = (i: number) => `${reports[i]![0]} has ${cutShort(texts[i]!)}`;
  throw new InputError(
    `these reports are of different runs, as they differ in ${what}: ${shown(0)}, and ${shown(odd)}`,
  );
}

function requireEveryShard(reports: Named[]) {
  requireSame(reports, 'the number of shards', ({ shard }) => shard?.total);
  const total = reports[0]![1].shard?.total;
  if (total !== undefined) requireSame(reports, 'the scenarios selected', ({ selection }) => selection);
  const paths = new Map<string, string>();
  for (const [path, { shard, selection }] of reports) {
    const share = shard ? `shard ${shard.index}/${total}` : selection && `the run ${selection}`;
    if (share && paths.has(share))
      throw new InputError(`${share} is given twice: in ${paths.get(share)} and in ${path}`);
    if (share) paths.set(share, path);
  }
  const missing = Array.from(
    { length: Math.min(total ?? 0, 10_000) },
    (_, i) => `shard ${i + 1}/${total}`,
  ).filter((share) => !paths.has(share));
  if (missing.length > 0) throw new InputError(`no report is given for ${missing.slice(0, 10).join(', ')}`);
}

export function mergeReports(reports: Named[]): Report {
  if (reports.every(([, { results }]) => results.length === 0))
    throw new InputError('these reports hold no results');
  requireSame(
    reports,
    'what was compared',
    ({ subject, reference, clock }) => `${subject} against ${reference} on the ${clock} clock`,
  );
  requireEveryShard(reports);
  const [, first] = reports[0]!;
  for (const term of new Set(reports.flatMap(([, { terms = {} }]) => Object.keys(terms))))
    if (!(TERMINAL_LISTS as readonly string[]).includes(term))
      requireSame(reports, `the setting "${term}"`, ({ terms }) => terms?.[term as keyof Terms]);
  requireSame(reports, 'their known failures', ({ knownFailures }) => knownFailures);

  // Every shard reports the same errors in the known failures, so duplicates are dropped. Of two results for a
  // scenario, the failure is kept.
  const results = reports
    .flatMap(([, report]) => report.results)
    .sort((a, b) => Number(a.status === 'failed') - Number(b.status === 'failed'));
  const distinct = new Map(results.map((result) => [`${result.uri}:${result.line} ${result.id}`, result]));
  const scenarios = [...distinct.values()].filter(({ topic }) => topic !== WHOLE_RUN).length;
  if (first.shard && first.selected !== undefined && scenarios !== first.selected)
    throw new InputError(`the run has ${first.selected} scenario(s), and these reports hold ${scenarios}`);
  const terms =
    first.terms &&
    reports.reduce((all, [, report]) => withOtherTerminals(all, report.terms ?? {}), first.terms);
  const { shrunkAgainst, reproducerHeader } = reports.find(([, report]) => report.shrunkAgainst)?.[1] ?? {};
  const said = [...new Set(reports.flatMap(([, report]) => report.notices ?? []))];
  const notices = said.length > 0 ? said : undefined;
  const findings = reports.flatMap(([, report]) => findingsIn(report));
  return buildReport(
    { ...first, shard: undefined, shrunkAgainst, reproducerHeader, terms, notices },
    [...distinct.values()],
    findings,
    reports.map(([, report]) => ({ ...report, terms })),
  );
}
