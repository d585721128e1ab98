// What a run with --failed-in says of the earlier run's causes.
import type { Earlier, Report } from './report.js';

const MOST_NAMED = 10;

export function earlierLines({ earlier, uncovered, causes }: Report): string[] {
  if (!earlier) return [];
  const having = (wanted: Earlier['state']) => earlier.filter(({ state }) => state === wanted);
  const named = (label: string, some: { id: string; title: string }[]) => [
    ...some.slice(0, MOST_NAMED).map(({ id, title }) => `${label} [${id}]: ${title}`),
    ...(some.length > MOST_NAMED ? [`${label}: ${some.length - MOST_NAMED} more`] : []),
  ];
  const [mended, still, otherwise] = [having('mended'), having('still fails'), having('fails otherwise')];
  const unjudged = having('not judged');
  return [
    ...named('Mended', mended),
    ...named('Fails otherwise', otherwise),
    ...named('Not judged', unjudged),
    ...named(
      'Uncovered',
      causes.filter(({ id }) => uncovered?.includes(id)),
    ),
    `Earlier causes: ${mended.length} mended, ${still.length} still fail, ${otherwise.length} fail otherwise${unjudged.length > 0 ? `, ${unjudged.length} not judged` : ''}${uncovered ? `; ${uncovered.length} uncovered` : ''}.`,
  ];
}
