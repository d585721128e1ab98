// Joins findings into causes, one for each bug, and puts them in order of severity.
import { fingerprint } from '../run/verdict/difference-text.js';
import type { Difference, Result } from '../run/verdict/result.js';
import { groupBy } from '../scenario/groups.js';
import { type Level, LEVELS } from '../scenario/levels.js';
import { inTextOrder } from './scores.js';
import { viewOf } from './view.js';

/** What is known of one bug from some of its failures. */
export interface Finding {
  /** Findings with the same key are one bug. */
  key: string;
  title: string;
  /** The ids of its scenarios. The example is the first of them, or was shrunk from it. */
  scenarios: string[];
  /** The ids of the scenarios in which it breaks a stated value or crashes. */
  violates: string[];
  /** Every difference that it accounts for, by its index among the scenario's symptoms. It may be behind another bug's. */
  differences?: { scenario: string; symptom: number }[];
  /** A feature file's text. */
  example: string;
  /** What each side does in the example, a line each. */
  answers: string[];
  shrunk?: true;
  /** The difference that a shrunk example was made to show. */
  shows?: Pick<Difference, 'facet' | 'got'> & { index: number; part?: string | undefined };
  /** The example as a C program, or why C cannot show it. */
  reproducer?: string;
  noReproducer?: string;
  /** The libraries over which the reproducer was built, and gave the right exit status. Absent if nobody tried. */
  triedOver?: ('ncurses' | 'the port')[];
  /** In each of its scenarios something else differs first. */
  hidden?: true;
  /** It is a crash or a hang, in a program that did nothing wrong. */
  fatal?: true;
  /** It went another way when it was played again, so it could not be shrunk. */
  varies?: true;
  /** The subject's side of the protocol is at fault, and not its library. */
  breaksProtocol?: true;
  /** The strictest stated value that it breaks, with the level of that scenario. */
  statedIn?: { scenario: string; title: string; step: string };
  level?: Level;
  /** The rule that this scenario shows, if the broken value is the scenario's point. */
  rule?: string;
  /** The patch date of the known change of ncurses that it is. */
  upstream?: number;
  /** How ncurses contradicts its own manual in that scenario. */
  oddity?: string;
}

export interface Cause extends Finding {
  /** A word made from the key, so it is the same in every run that finds the bug. */
  id: string;
  /** Its place in order of severity, from 1. */
  number: number;
  /** The strictest that it is shown to break. */
  level: Level;
  /** The captured programs that read differently for it. */
  programs: string[];
  /** The programs that it was seen to break. */
  breaks: string[];
}

/** A cause's id. It has only letters, so that it is never taken for a number, and no vowels, so that it spells no word. */
function idOfKey(key: string): string {
  const letters = 'bcdfghjkmnpqrstvwxz';
  const digits = (parseInt(fingerprint(key), 16) % letters.length ** 6)
    .toString(letters.length)
    .padStart(6, '0');
  return digits.replace(/./g, (digit) => letters[parseInt(digit, letters.length)]!);
}

/** Joins findings with one key. Their order does not matter, so shards merge to the same result as a whole run. */
function joined(findings: Finding[], inOrder: (ids: string[]) => string[]): Finding {
  const seen = findings.filter(({ hidden }) => !hidden);
  const own = seen.length > 0 ? seen : findings;
  const [best] = own.toSorted(
    (a, b) =>
      LEVELS.indexOf(a.level ?? 'quirk') - LEVELS.indexOf(b.level ?? 'quirk') ||
      Number(!a.shrunk) - Number(!b.shrunk) ||
      Number(!a.rule) - Number(!b.rule) ||
      Number(!a.oddity) - Number(!b.oddity) ||
      a.example.length - b.example.length ||
      inTextOrder(a.scenarios[0]!, b.scenarios[0]!),
  ) as [Finding];
  const { key, title, example, answers, scenarios, shrunk, shows, hidden, varies, level, rule, oddity } =
    best;
  const { reproducer, noReproducer, triedOver, statedIn, breaksProtocol, upstream } = best;
  const differences = findings.flatMap((one) => one.differences ?? []);
  return {
    key,
    title,
    example,
    answers,
    shrunk,
    reproducer,
    noReproducer,
    triedOver,
    hidden,
    varies,
    level,
    rule,
    shows,
    statedIn,
    breaksProtocol,
    upstream,
    differences:
      differences.length > 0
        ? differences.sort((a, b) => inTextOrder(a.scenario, b.scenario) || a.symptom - b.symptom)
        : undefined,
    oddity: level === 'quirk' ? oddity : undefined,
    fatal: own.find(({ fatal }) => fatal)?.fatal,
    scenarios: [...new Set([scenarios[0]!, ...inOrder(own.flatMap((one) => one.scenarios))])],
    violates: inOrder(findings.flatMap(({ violates }) => violates)),
  };
}

function severityOf({ fatal, level, programs, breaks }: Omit<Cause, 'number'>): number {
  return [
    breaks.length > 0,
    fatal,
    level === 'standard',
    programs.length > 0,
    level === 'documented',
    true,
  ].findIndex(Boolean);
}

/** The finding for a failure that no experiment has explained. Its key is made of stored text alone. */
export function plainFindingOf(result: Result): Finding {
  const { id, outcome, kind, reason = outcome, details = [], source = '' } = result;
  return (
    viewOf(result).findingOf?.(result) ?? {
      key: `${outcome} ${kind ?? reason.replace(/\d+/g, '')}`,
      title: reason,
      violates: [],
      scenarios: [id],
      example: source,
      answers: details,
    }
  );
}

/** The run's causes, most severe first, and known changes of ncurses last. `results` are in the report's order. */
export function causesOf(results: Result[], findings: Finding[]): Cause[] {
  const failed = results.filter(({ status }) => status === 'failed');
  const places = new Map(failed.map(({ id }, index) => [id, index]));
  const inOrder = (ids: string[]) => [...new Set(ids)].sort((a, b) => places.get(a)! - places.get(b)!);
  const resultsOf = (ids: string[]) => ids.map((id) => failed[places.get(id)!]!);

  const given = findings.filter(({ scenarios, violates }) =>
    [...scenarios, ...violates].every((id) => places.has(id)),
  );
  const explained = new Set(given.flatMap(({ scenarios, hidden }) => (hidden ? [] : scenarios)));
  const rest = failed.filter(({ id }) => !explained.has(id)).map(plainFindingOf);
  return [...groupBy([...given, ...rest], ({ key }) => [key]).values()]
    .map((alike) => {
      const finding = joined(alike, inOrder);
      const broken = resultsOf(finding.violates);
      return {
        id: idOfKey(finding.key),
        ...finding,
        level: finding.level ?? 'quirk',
        programs: [...new Set(broken.flatMap(({ program }) => program?.name ?? []))].sort(),
        breaks: [
          ...new Set(resultsOf(finding.scenarios).flatMap((one) => viewOf(one).brokenProgram?.(one) ?? [])),
        ].sort(),
      };
    })
    .sort(
      (a, b) =>
        Number(Boolean(a.upstream)) - Number(Boolean(b.upstream)) ||
        severityOf(a) - severityOf(b) ||
        Number(Boolean(a.oddity)) - Number(Boolean(b.oddity)) ||
        b.programs.length - a.programs.length ||
        b.scenarios.length - a.scenarios.length ||
        inTextOrder(a.key, b.key),
    )
    .map((cause, index) => ({ number: index + 1, ...cause }))
    .sort((a, b) => b.scenarios.length - a.scenarios.length);
}
