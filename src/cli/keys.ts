import { type Findings, Trial } from '../decoder/trial.js';
import { installedTerminals } from '../explore/sweep.js';
import { readText } from '../files/text.js';
import { keysOf } from '../player/description.js';
import { Supervisor } from '../player/supervisor.js';
import { Console } from '../report/console.js';
import { reportWriter } from '../report/files.js';
import type { KeysReport } from '../report/keys.js';
import { type About, buildReport } from '../report/report.js';
import { DEFAULT_SETTINGS } from '../run/settings.js';
import { supervision } from '../run/supervision.js';
import { Terminals } from '../run/terminals.js';
import { InputError } from '../script/errors.js';
import { isNoScreen } from '../terminal/terminfo/entry.js';
import { parseKnownFailures } from '../verdict/known-failures-text.js';
import { applyKnownFailures } from '../verdict/known-failures.js';
import { skipped } from '../verdict/plan.js';
import { type Result, wasPlayed } from '../verdict/result.js';
import type { Terms } from '../verdict/terms.js';
import { type Flags, inShard } from './flags.js';
import { breachesOf, conclude, identityOf, knownFailuresWriter } from './gate.js';

const COMMON_TERMINALS =
  'xterm xterm-256color tmux tmux-256color screen screen-256color linux rxvt rxvt-unicode vt100 vt220 putty kitty alacritty foot wezterm'.split(
    ' ',
  );
const COMMAND = 'keys';
/** More results than any terminal has, so that each has a line number of its own. */
const PER_TERMINAL = 10_000;

export async function keys(named: string[], flags: Flags): Promise<number> {
  const { decoder: command, timeout: patience = DEFAULT_SETTINGS.timeout } = flags;
  if (!command) throw new InputError('give the decoder, as in --decoder "node my-decoder.js"');
  const console = new Console();
  const writeReports = reportWriter(flags.report);
  const writeKnownFailures = knownFailuresWriter(flags.writeKnownFailures, console);
  const known = flags.knownFailures
    ? parseKnownFailures(readText(flags.knownFailures), flags.knownFailures)
    : undefined;
  const terminals = new Terminals();
  const names = flags.all
    ? installedTerminals()
    : named.length > 0
      ? [...new Set(named)]
      : COMMON_TERMINALS.filter((name) => terminals.has(name));
  for (const name of named) await terminals.describe(name);

  const supervisor = await supervision();
  const clock = 'path' in supervisor ? 'virtual' : 'real';
  if ('cause' in supervisor)
    console.line(
      `The decoder is not supervised: ${supervisor.cause}. Only whole keys are sent, in real time.`,
    );
  console.line(`Typing the keys of ${names.length} terminal(s) at ${command} on the ${clock} clock`);

  const results: Result[] = [];
  const found: Findings[] = [];
  const waiting = [...names.entries()].filter(([index]) => inShard(index, flags));
  const total = waiting.length;
  let [done, failed] = [0, 0];
  const lane = async () => {
    const own = 'path' in supervisor ? new Supervisor(supervisor.path) : undefined;
    for (let next; (next = waiting.shift());) {
      const [index, name] = next;
      const description = await terminals.describe(name);
      const refusal =
        keysOf(description).length === 0
          ? 'the terminal has no keys'
          : isNoScreen(description.terminfo) && 'the terminal is a printer or a generic line';
      // A long paste takes as long as all the keys, and differs little between terminals.
      const pastes = !flags.all || COMMON_TERMINALS.includes(name);
      const findings: Findings = refusal
        ? { verdicts: [['start', skipped(refusal)]], keys: [] }
        : await new Trial({ command, patience, supervisor: own }, description, pastes).run();
      found[index] = findings;
      for (const [i, [title, verdict]] of findings.verdicts.entries()) {
        const fails = wasPlayed(verdict) || (verdict.outcome === 'unsupported' && flags.failUnsupported);
        const status = verdict.outcome === 'match' ? 'passed' : fails ? 'failed' : 'skipped';
        const result: Result = {
          id: `${COMMAND}: ${name} ${title}`,
          uri: COMMAND,
          line: index * PER_TERMINAL + i + 1,
          topic: name,
          functions: [],
          status,
          ...verdict,
        };
        results.push(known ? applyKnownFailures(result, known, 1, clock) : result);
        if (results.at(-1)!.status === 'failed') failed++;
      }
      console.progress(++done, total, failed);
    }
    await own?.stop();
  };
  await Promise.all(Array.from({ length: flags.parallel || 2 }, lane));

  const terms: Terms = {
    ...{
      calls: [],
      observes: [],
      dialects: [],
      starts: [],
      without: [],
      against: 'ncurses',
      clock,
      tolerance: 0,
      margin: 0,
      level: 'all',
    },
    unsupported: flags.failUnsupported ? 'fails' : 'skipped',
  };
  // An entry for a terminal that was not typed at is not in question.
  const [ids, played] = [new Set(results.map(({ id }) => id)), new Set(results.map(({ topic }) => topic))];
  const exists = (id: string) =>
    ids.has(id) || (id.startsWith(`${COMMAND}: `) && !played.has(id.split(' ')[1]!));
  writeKnownFailures(
    results,
    results.some(({ id }) => !id.endsWith(' start')) ? terms : undefined,
    (id) => !exists(id),
  );
  const about: About = {
    ...{
      subject: command,
      reference: "the terminals' descriptions, as ncurses reads them",
      clock,
      uncompared: [],
      terms,
    },
    ...identityOf(COMMAND, names, known, flags),
    command: [COMMAND, '--decoder', command],
  };
  const timeouts = [
    ...new Set(found.flatMap(({ escapeTimeout }) => (escapeTimeout === undefined ? [] : [escapeTimeout]))),
  ];
  const said = timeouts.map((ms) => (ms === null ? 'none: a lone ESC never comes out' : `${ms} ms`));
  if (timeouts.length > 0) console.line(`Escape timeout: ${said.join(', or on other terminals ')}`);
  const report: KeysReport = {
    ...buildReport(about, [...results, ...breachesOf(known, flags.knownFailures, terms, exists)]),
    // A decoder need not wait on a terminal where no key starts with ESC.
    escapeTimeout: [...timeouts.filter((ms) => ms !== 0), ...timeouts][0] ?? null,
    keys: found.flatMap((findings) => findings.keys),
  };
  return conclude(report, writeReports, console, flags);
}
