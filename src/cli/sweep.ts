import { installedTerminals, isolatedScript, sweepScript } from '../explore/sweep.js';
import { Description, keysOf } from '../player/description.js';
import { Console } from '../report/console.js';
import { reportWriter } from '../report/files.js';
import { buildReport } from '../report/report.js';
import { attempt } from '../run/judge.js';
import { madeScenario, shareOut, withSessions } from '../run/lanes.js';
import type { Session } from '../run/session.js';
import { InputError } from '../script/errors.js';
import { type Result, wasPlayed } from '../verdict/result.js';
import { fingerprint } from '../verdict/symptoms.js';
import { type Flags, inShard, settingsOf } from './flags.js';
import { announce, breachesOf, conclude, farewells, identityOf, knownFailuresWriter, Tally } from './gate.js';

const TOPIC = 'sweep';
const idOf = (name: string) => `${TOPIC}: ${name}`;

/** A line for each key that differs. A subject that fails on the way gives those before that. */
async function differingKeys(session: Session, description: Description): Promise<string[]> {
  const parties = await session.open();
  const { script, trials } = isolatedScript(description);
  const scenario = madeScenario(TOPIC, description.name, 0, script);
  const expected = await parties.reference.find(scenario);
  if ('outcome' in expected) return [];
  const timing = { ...(await parties.tested.timing()), leastMargin: 0, longest: Infinity };
  const played =
    timing.source === 'real' ? undefined : await attempt(parties, scenario, description, timing, expected);
  if (!played || 'outcome' in played) return [];
  const lines = trials.flatMap(({ name, from, to }) => {
    const [right, got] = played.sides.map(({ trace }) => {
      const reads = trace.observations.slice(from, to).filter(({ action }) => action === 'getch()');
      return (
        reads
          .map(({ facets }) => facets.returns)
          .filter((value) => value && value !== 'ERR')
          .join(' ') || 'nothing'
      );
    });
    return right === got || played.sides[1]!.trace.observations.length < to
      ? []
      : `${name}: ${got}, not ${right}`;
  });
  // A key that is wrong whole is wrong split too.
  return lines.filter(
    (line, i) => !line.includes(', split:') || !lines[i - 1]?.startsWith(`${line.split(', split:')[0]}:`),
  );
}

async function sweepOne(session: Session, name: string, line: number): Promise<[Result, keys: number]> {
  const skipped = (reason: string): [Result, number] => [
    {
      id: idOf(name),
      uri: TOPIC,
      line,
      topic: TOPIC,
      functions: [],
      status: 'skipped',
      outcome: 'skipped',
      reason,
      notTheSubject: true,
    },
    0,
  ];
  let description;
  try {
    description = await session.terminals.describe(name);
  } catch (error) {
    if (error instanceof InputError) return skipped(error.message);
    throw error;
  }
  const keys = keysOf(description).length;
  if (keys === 0) return skipped('the terminal has no keys');
  const result = await session.judge(
    madeScenario(TOPIC, name, line, sweepScript(description)),
    async (verdict) => {
      const lines =
        verdict.outcome === 'mismatch' && !verdict.notTheSubject
          ? await differingKeys(session, description)
          : [];
      if (lines.length === 0) return verdict;
      return {
        outcome: 'mismatch',
        reason: `${lines.length} key(s) of ${name} differ`,
        kind: fingerprint(lines.join()),
        details: lines,
      };
    },
  );
  const refused = result.outcome === 'error' && result.kind === 'start crash';
  return refused ? skipped(`ncurses refuses the terminal; ${result.details?.join(' ')}`) : [result, keys];
}

export function sweep(named: string[], flags: Flags): Promise<number> {
  const console = new Console();
  const writeReports = reportWriter(flags.report);
  const writeKnownFailures = knownFailuresWriter(flags.writeKnownFailures, console);
  return withSessions(settingsOf('run', flags), flags.parallel ?? 2, async (sessions) => {
    const first = sessions[0]!;
    for (const name of named) await first.terminals.describe(name);
    const names = named.length > 0 ? [...new Set(named)] : installedTerminals();
    const share = [...names.entries()].filter(([index]) => inShard(index, flags));
    if (share.length === 0)
      throw new InputError('no terminal is selected; is a terminfo database installed?');
    const about = await announce(first, console);

    const tally = new Tally(console, share.length, flags);
    let keyCount = 0;
    await shareOut(sessions, share, async (session, [index, name]) => {
      const [result, keys] = await sweepOne(session, name, index + 1);
      if (wasPlayed(result)) keyCount += keys;
      return tally.add(result);
    });
    const { knownFailures } = first;
    const ids = new Set([...names, ...(knownFailures ? installedTerminals() : [])].map(idOf));
    writeKnownFailures(tally.results, about.terms, () => false);
    const breaches = breachesOf(knownFailures, flags.knownFailures, about.terms, (id) => ids.has(id));
    for (const result of [...breaches, ...(await farewells(sessions))]) tally.add(result);

    console.line(`Pressed ${keyCount} keys, whole and split.`);
    const report = buildReport(
      { ...about, ...identityOf(TOPIC, names, knownFailures, flags) },
      tally.results,
    );
    return conclude(report, writeReports, console, { ...flags, subject: undefined });
  });
}
