// Whether to ship a library or a database, in a few lines.
import type { Report } from '../report/report.js';
import { type Result, wasJudged } from '../run/verdict/result.js';
import { groupBy } from '../scenario/groups.js';

const MOST_LISTED = 8;
const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
const listed = (words: (string | number)[]) =>
  words.slice(0, MOST_LISTED).join(', ') + (words.length > MOST_LISTED ? ', …' : '');

/** A program's worst result decides its state. whiptail, which uses no curses, is `unaffected`. */
function stateOf(results: Result[]) {
  if (results.some(({ isBroken }) => isBroken)) return 'breaks';
  if (results.some((one) => wasJudged(one) && one.outcome !== 'match' && !one.notTheSubject))
    return 'differs';
  if (results.every(({ why, libraries }) => why === 'notLoaded' && !libraries)) return 'unaffected';
  if (results.every(({ why }) => why === 'notInstalled')) return 'missing';
  return results.every(({ outcome }) => outcome === 'match') ? 'works' : 'unjudged';
}

/** Empty unless the run is of the bundled suite over a substitute. */
export function conclusionOf({ substitute, results, causes }: Report): string[] {
  if (!substitute || !results.some(({ level }) => level)) return [];
  const ofPrograms = results.filter(({ program, command }) => program && command !== undefined);
  const programs = groupBy([...groupBy(ofPrograms, ({ program }) => [program!.name])], ([, own]) => [
    stateOf(own),
  ]);
  const having = (state: ReturnType<typeof stateOf>) => programs.get(state) ?? [];
  const line = (label: string, state: ReturnType<typeof stateOf>, isNamed?: (result: Result) => unknown) => {
    const names = having(state).map(([name, own]) => {
      const inputs = own.filter((one) => isNamed?.(one)).map(({ program }) => program!.input);
      return inputs.length === 0 || inputs.length === own.length ? name : `${name} (${inputs.join(', ')})`;
    });
    return names.length > 0 && `  ${label}: ${names.join(', ')}`;
  };

  const ids = new Set(ofPrograms.map(({ id }) => id));
  const ofCalls = causes.filter(({ scenarios }) => !ids.has(scenarios[0]!));
  const unexplained = ofCalls
    .filter(({ upstream }) => !upstream)
    .map(({ number }) => number)
    .sort((a, b) => a - b);
  const patches = [...new Set(ofCalls.flatMap(({ upstream }) => upstream ?? []))].sort();
  const calls = results.filter(({ id }) => !ids.has(id));
  const excused = calls.filter(
    (one) => one.known !== undefined && one.status !== 'failed' && wasJudged(one),
  ).length;
  const isUntested =
    having('unjudged').length > 0 ||
    having('works').length === 0 ||
    (calls.length > 0 && !calls.some(wasJudged));
  const advice =
    having('breaks').length > 0
      ? `Do not ship ${substitute}: it breaks ${counted(having('breaks').length, 'program')}.`
      : unexplained.length + having('differs').length > 0
        ? `Look at ${substitute} before you ship it: no program breaks, but some differences are not explained.`
        : isUntested
          ? `This run cannot say whether to ship ${substitute}: not everything was judged.`
          : `Nothing that this run saw stands against shipping ${substitute}.`;
  const parts = [
    `${counted(unexplained.length, 'cause')} that nobody has explained${unexplained.length > 0 ? ` (${listed(unexplained)})` : ''}`,
    `${counted(ofCalls.length - unexplained.length, 'known change')} of ncurses${patches.length > 0 ? ` (${listed(patches)})` : ''}`,
    ...(excused > 0 ? [counted(excused, 'known failure')] : []),
  ];
  return [
    advice,
    line('Breaks', 'breaks', ({ isBroken }) => isBroken),
    line('Looks different', 'differs', ({ outcome }) => outcome !== 'match'),
    line('Works', 'works'),
    line('Not judged', 'unjudged', ({ outcome }) => outcome !== 'match'),
    line('Not installed', 'missing'),
    calls.length > 0 && `  Calls: ${calls.some(wasJudged) ? parts.join('; ') : 'not judged'}`,
  ].filter((one) => one !== false);
}
