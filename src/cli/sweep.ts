import { keysOf } from '../explore/realise.js';
import { installedTerminals, sweepScript } from '../explore/sweep.js';
import { Console } from '../report/console.js';
import { reportWriter } from '../report/files.js';
import { buildReport, exitStatusOf } from '../report/report.js';
import { madeScenario, shareOut, withSessions } from '../run/lanes.js';
import type { Session } from '../run/session.js';
import { InputError } from '../script/errors.js';
import type { Result } from '../verdict/result.js';
import { type Flags, inShard, settingsOf } from './flags.js';
import { announce, Tally, unmatchedEntries } from './gate.js';

const TOPIC = 'sweep';
const idOf = (name: string) => `${TOPIC}: ${name}`;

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
  const result = await session.judge(madeScenario(TOPIC, name, line, sweepScript(description)));
  const refused = result.outcome === 'error' && result.kind === 'start crash';
  return refused ? skipped(`ncurses refuses the terminal; ${result.details?.join(' ')}`) : [result, keys];
}

export function sweep(named: string[], flags: Flags): Promise<number> {
  const console = new Console();
  const writeReports = reportWriter(flags.report);
  return withSessions(settingsOf('run', flags), flags.parallel ?? 2, async (sessions) => {
    const first = sessions[0]!;
    for (const name of named) await first.terminals.describe(name);
    const names = named.length > 0 ? [...new Set(named)] : installedTerminals();
    const share = [...names.entries()].filter(([index]) => inShard(index, flags));
    if (share.length === 0)
      throw new InputError('no terminal is selected; is a terminfo database installed?');
    const about = await announce(first, console);

    const tally = new Tally(console);
    tally.total = share.length;
    let keyCount = 0;
    await shareOut(sessions, share, async (session, [index, name]) => {
      const [result, keys] = await sweepOne(session, name, index + 1);
      keyCount += keys;
      tally.add(result);
      return !(flags.failFast && result.status === 'failed');
    });
    if (first.knownFailures.size > 0) {
      const ids = new Set([...names, ...installedTerminals()].map(idOf));
      for (const result of unmatchedEntries(first, (id) => ids.has(id))) tally.add(result);
    }

    const report = buildReport(about, tally.results);
    writeReports(report);
    console.line(`Pressed ${keyCount} keys, whole and split.`);
    console.summary(report, false);
    return exitStatusOf(report);
  });
}
