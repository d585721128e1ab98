// Groups failures by cause. A cause is a symptom together with a trait that its failures share and passes lack;
// the one that explains most is taken first, and so on until nothing is left.
import { BLOCKS } from '../script/script.js';
import { groupBy } from './groups.js';
import type { Difference, Result } from './result.js';
import { classOf, describeDifference, symptomOf } from './symptoms.js';
import { familyOf } from './traits.js';

export interface Cause {
  title: string;
  /** The shortest first. */
  results: Result[];
}

interface Item {
  result: Result;
  difference: Difference;
  traits: string[];
  /** From the exact to the broad. */
  symptoms: string[];
}

/**
 * For each breadth of symptom: how much it counts when its trait is a sure sign, and when it is none.
 * The very same wrong value, again and again, is evidence of its own. The last is any symptom at all.
 */
const WEIGHTS = [
  [1, 0.5],
  [0.95, 0.45],
  [0.9, 0.05],
  [0.7, 0],
  [0.55, 0],
] as const;
const ANY = WEIGHTS.length - 1;
/** A trait of more than this share of all scenarios says nothing by itself. */
const COMMON = 0.3;
/** A cause this small is taken for a side effect of a larger one whose trait it has. */
const STRAY = 2;

const callOf = ({ action }: Difference) => familyOf(/(\w+)\(/.exec(action)?.[1] ?? '');

/** What values that are wrong in the same way have in common. */
function shapeOf(difference: Difference): string {
  const { facet, expected, got } = difference;
  if (facet === 'after') return symptomOf(difference, true);
  if (facet === 'returns' && /^\d{3,} \d{3,}$/.test(`${expected} ${got}`))
    return `off by ${Number(got) - Number(expected)}`;
  if (facet === 'with' && got.startsWith('"')) return `longer by ${got.length - expected.length}`;
  return classOf(facet) === 'display' ? facet : symptomOf(difference);
}

function itemsOf(result: Result): Item[] {
  return result.differences!.map((difference) => {
    const { facet, got } = difference;
    const [call, sort] = [callOf(difference), classOf(facet)];
    const manner = got === BLOCKS ? got : facet;
    const symptoms = [
      `${sort === 'result' ? call : ''} ${symptomOf(difference)}`,
      `${call} ${shapeOf(difference)}`,
      `${call} ${manner}`,
      sort,
      '',
    ];
    return { result, difference, symptoms, traits: ['', ...result.traits!.slice(0, difference.after)] };
  });
}

const resultsOf = (items: Item[]) => [...new Set(items.map(({ result }) => result))];

interface Group {
  items: Item[];
  /** The rarest thing that all of them did before the call that suffers. */
  setting?: string;
}

function explain(failed: Result[], played: Result[]): Group[] {
  const having = groupBy(played, ({ traits = [] }) => ['', ...traits]);
  const isTelling = (trait: string) => (having.get(trait)?.length ?? 0) <= COMMON * played.length;
  const passes = new Map(
    [...having].map(([trait, all]) => [trait, all.filter(({ outcome }) => outcome === 'match').length]),
  );
  const candidates = [
    ...groupBy(failed.flatMap(itemsOf), ({ traits, symptoms }) =>
      symptoms.flatMap((symptom, breadth) =>
        traits
          .filter((trait) => breadth < ANY || isTelling(trait))
          .map((trait) => `${breadth}\n${trait}\n${symptom}`),
      ),
    ),
  ].map(([key, items]) => ({ breadth: Number(key[0]), trait: key.split('\n')[1]!, items }));

  const groups: Group[] = [];
  for (let open = candidates; open.length > 0;) {
    const scoreOf = ({ breadth, trait, items }: (typeof open)[number]) => {
      const count = resultsOf(items).length;
      const precision = count / (count + (passes.get(trait) ?? 0));
      const [sure, none] = WEIGHTS[breadth]!;
      // Of two traits that do as well, a call that sets something says more than the read that suffers.
      return count * (none + (sure - none) * precision ** 1.5) * (/^after \w+\(/.test(trait) ? 1.02 : 1);
    };
    const [best] = open.map((one) => [one, scoreOf(one)] as const).reduce((a, b) => (b[1] > a[1] ? b : a));
    groups.push({ items: best.items });
    const taken = new Set(best.items);
    open = open
      .map((one) => ({ ...one, items: one.items.filter((item) => !taken.has(item)) }))
      .filter(({ items }) => items.length > 0);
  }

  // One wrong setting shows in several ways: as a late return here, and as a missed key there.
  const belongsTo = (group: Group, host: Group) => {
    const isStray = resultsOf(group.items).length <= STRAY;
    const both = [...host.items, ...group.items];
    const isAlike = new Set(both.map(({ difference }) => classOf(difference.facet))).size === 1;
    return group.items[0]!.traits.some((trait) => {
      if (!isTelling(trait) || !both.every(({ traits }) => traits.includes(trait))) return false;
      const ratio = (passes.get(trait) ?? 0) / resultsOf(both).length;
      return isStray ? ratio <= 4 : isAlike && /^after \w+\(/.test(trait) && ratio <= 2;
    });
  };
  const merged = groups.filter((group, index) => {
    const host = groups.slice(0, index).find((other) => other.items.length > 0 && belongsTo(group, other));
    host?.items.push(...group.items.splice(0));
    return !host;
  });
  return merged.map(({ items }) => {
    const count = resultsOf(items).length;
    const passesOf = (trait: string) => passes.get(trait) ?? 0;
    const [setting] = items[0]!.traits
      .filter(
        (trait) => /^(?:after|with|when) /.test(trait) && isTelling(trait) && passesOf(trait) <= 3 * count,
      )
      .filter((trait) => items.every(({ traits }) => traits.includes(trait)))
      .sort((a, b) => passesOf(a) - passesOf(b));
    return { items, setting };
  });
}

function causeOf({ setting = '', items }: Group): Cause {
  const alike = [...groupBy(items, ({ symptoms }) => [symptoms[0]!]).values()];
  const commonest = alike.reduce((a, b) => (b.length > a.length ? b : a));
  const lengthOf = ({ result }: Item) => (result.source ?? '').length;
  const example = commonest.reduce((a, b) => (lengthOf(b) < lengthOf(a) ? b : a));
  const { difference } = example;
  const symptom = describeDifference(difference);
  const repeats = setting.startsWith(`after ${callOf(difference)}(`);
  const title = `${setting && !repeats ? `${setting}, ` : ''}${symptom}${alike.length > 1 ? ', and the like' : ''}`;
  return { title, results: resultsOf([example, ...items]) };
}

/** Largest first. Each failed result is in one cause at least. */
export function causesOf(results: Result[]): Cause[] {
  const failed = results.filter(({ status }) => status === 'failed');
  const isTraced = ({ differences, traits, notTheSubject }: Result) =>
    Boolean(differences?.length && traits && !notTheSubject);
  const played = results.filter(({ traits }) => traits);
  // What has no differences to go by is grouped by its reason, less the values in it.
  const others = groupBy(
    failed.filter((result) => !isTraced(result)),
    ({ outcome, kind, reason = '' }) => [`${outcome} ${kind ?? reason.replace(/\d+/g, '')}`],
  );
  return [
    ...explain(failed.filter(isTraced), played).map(causeOf),
    ...[...others.values()].map((alike) => ({
      title: alike[0]!.reason ?? alike[0]!.outcome,
      results: alike,
    })),
  ].sort((a, b) => b.results.length - a.results.length);
}

/** What the subject lacks, most rewarding first. A scenario that needs three things counts a third for each. */
export function openingsOf(results: Result[]): { name: string; opens: number; needed: number }[] {
  const shareOf = (all: Result[]) => all.reduce((sum, { lacks }) => sum + 1 / lacks!.length, 0);
  return [...groupBy(results, ({ lacks = [] }) => lacks)]
    .sort(([, a], [, b]) => shareOf(b) - shareOf(a))
    .map(([name, all]) => ({
      name,
      opens: all.filter(({ lacks }) => lacks!.length === 1).length,
      needed: all.length,
    }));
}
