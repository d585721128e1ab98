import { availableParallelism } from 'node:os';
import sweeping, { idOf, sweepingLaneOf, TOPIC } from '../calls/explore/sweep-lane.js';
import { installedTerminals } from '../calls/explore/sweep.js';
import { Console } from '../report/console.js';
import { reportWriter } from '../report/files.js';
import { buildReport } from '../report/report.js';
import { playInLanes } from '../run/lanes.js';
import { withSession } from '../run/sessions.js';
import { InputError } from '../files/errors.js';
import { failuresOfRun } from '../run/verdict/gate.js';
import { wasPlayed } from '../run/verdict/result.js';
import { type Flags, inShard, settingsOf } from './flags.js';
import { announce, conclude, failuresAtExit, identityOf, knownFailuresWriter, Tally } from './gate.js';

/** Starting a lane costs about as much as sweeping this many terminals. */
const TERMINALS_A_LANE = 20;

export function sweep(named: string[], flags: Flags): Promise<number> {
  const console = new Console();
  const writeReports = reportWriter(flags.report);
  const writeKnownFailures = knownFailuresWriter(flags.writeKnownFailures, console);
  return withSession(settingsOf('run', flags), async (first) => {
    for (const name of named) await first.terminals.describe(name);
    const names = named.length > 0 ? [...new Set(named)] : installedTerminals();
    const share = [...names.entries()].filter(([index]) => inShard(index, flags));
    if (share.length === 0)
      throw new InputError('no terminal is selected; is a terminfo database installed?');
    const about = await announce(first, console);

    const tally = new Tally(console, share.length, flags);
    let keyCount = 0;
    const count =
      flags.parallel || Math.min(availableParallelism(), Math.ceil(share.length / TERMINALS_A_LANE));
    const sharing = { maker: sweeping, settings: first.settings, count, first: sweepingLaneOf(first) };
    const endings = await playInLanes(sharing, share, ([result, keys]) => {
      if (wasPlayed(result)) keyCount += keys;
      return tally.add(result);
    });
    const { knownFailures } = first;
    const ids = new Set([...names, ...(knownFailures ? installedTerminals() : [])].map(idOf));
    writeKnownFailures(tally.results, about.terms, () => false);
    const violations = failuresOfRun(tally.results, {
      known: knownFailures,
      uri: flags.knownFailures ?? '',
      terms: about.terms,
      exists: (id) => ids.has(id),
    });
    for (const result of [...violations, ...failuresAtExit([await first.close(), ...endings])])
      tally.add(result);

    console.line(`Pressed ${keyCount} keys, whole and split.`);
    const report = buildReport(
      { ...about, ...identityOf(TOPIC, names, knownFailures, flags) },
      tally.results,
    );
    return conclude(report, writeReports, console, { ...flags, subject: undefined });
  });
}
