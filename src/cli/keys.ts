import { availableParallelism } from 'node:os';
import { KEYS } from '../decoders/judge.js';
import decoding, { COMMON_TERMINALS, type WorkResult, type Work } from '../decoders/lane.js';
import { existenceOfCases, termsOfDecoder } from '../decoders/pins.js';
import { installedTerminals } from '../calls/explore/sweep.js';
import { readText } from '../files/text.js';
import { Console } from '../report/console.js';
import { reportWriter } from '../report/files.js';
import { buildReport } from '../report/report.js';
import { playInLanes } from '../run/lanes.js';
import { DEFAULT_SETTINGS } from '../run/settings.js';
import { supervision } from '../engine/supervision.js';
import { Terminals } from '../run/terminals.js';
import { InputError } from '../files/errors.js';
import { idOf } from '../scenario/scenario.js';
import { loadFeatureFiles } from '../scenario/features/feature-files.js';
import { existenceTest, tellApart } from '../scenario/features/ids.js';
import { failuresOfRun, statusOf } from '../run/verdict/gate.js';
import { parseKnownFailures } from '../run/verdict/known-failures-text.js';
import { applyKnownFailures } from '../run/verdict/known-failures.js';
import { type Flags, inShard } from './flags.js';
import { conclude, identityOf, idsListed, knownFailuresWriter, Tally } from './gate.js';
import type { Result } from '../run/verdict/result.js';
import { patternsOf, preflight } from './preflight.js';

/** A user's scenario that names no terminal is played on each that the command names. */
async function ownCases(named: string[], flags: Flags, terminals: Terminals) {
  const files = loadFeatureFiles(flags.cases!);
  tellApart(files, idsListed(flags));
  const given = named.length > 0 ? named : [undefined];
  const works: Work[] = [];
  for (const [index, terminal] of given.entries()) {
    const scenarios = await preflight(files, { ...flags, terminal }, terminals, false);
    for (const one of scenarios.filter(({ terminalStep }) => index === 0 || terminalStep === undefined))
      works.push(
        given.length > 1 && one.terminalStep === undefined
          ? { ...one, title: `${one.title} [${terminal}]` }
          : one,
      );
  }
  const exists = existenceTest(files);
  return { works, exists: (id: string) => exists(id) || exists(id.replace(/ \[\S+\]$/, '')) };
}

function bundledCases(named: string[], { all }: Flags, terminals: Terminals) {
  const names = all
    ? installedTerminals()
    : named.length > 0
      ? named
      : COMMON_TERMINALS.filter((name) => terminals.has(name));
  return { works: names.map((terminal, place): Work => ({ terminal, place })), exists: existenceTest([]) };
}

export async function keys(operands: string[], flags: Flags): Promise<number> {
  const { decoder: command, timeout: timeout = DEFAULT_SETTINGS.timeout, knownFailures: uri = '' } = flags;
  if (!command) throw new InputError('give the decoder, as in --decoder "node my-decoder.js"');
  const console = new Console();
  const writeReports = reportWriter(flags.report);
  const writeKnownFailures = knownFailuresWriter(flags.writeKnownFailures, console);
  const known = uri ? parseKnownFailures(readText(uri), uri) : undefined;
  const patterns = flags.cases ? undefined : patternsOf(flags);
  const [named, terminals] = [[...new Set(operands)], new Terminals()];
  for (const name of named) await terminals.describe(name);
  const { works, exists: isOwnCase } = await (flags.cases ? ownCases : bundledCases)(named, flags, terminals);
  const share = works.filter((_, index) => inShard(index, flags));

  const supervisor = await supervision();
  const [supervisorPath, planned] = 'path' in supervisor ? [supervisor.path, 'virtual'] : [undefined, 'real'];
  console.line(
    `Typing ${flags.cases ? `${works.length} scenario(s)` : `the keys of ${works.length} terminal(s)`} at ${command} on the ${planned} clock`,
  );
  const outcomes = new Map<Work, WorkResult>();
  const count = flags.parallel || Math.min(availableParallelism() + 1, share.length);
  const settings = { command, timeout, supervisorPath, pastes: !flags.all };
  await playInLanes({ maker: decoding, settings, count }, share, (outcome, work) => {
    console.status(`${outcomes.set(work, outcome).size} of ${share.length} done`);
    return true;
  });

  const found = share.map((work) => outcomes.get(work)!);
  const obstacle = 'cause' in supervisor ? supervisor.cause : found.find(({ notice }) => notice)?.notice;
  const clock = obstacle ? 'real' : 'virtual';
  const tally = new Tally(flags.cases && console, Infinity, flags);
  // A bundled case builds on those before it, so all are typed and --name chooses among the verdicts.
  const all = found.flatMap(({ results }) => results);
  const isChosen = ({ id, neverStarted }: Result) =>
    neverStarted ?? patterns?.some((pattern) => pattern.test(id.slice(`${KEYS}: `.length))) ?? true;
  const chosen = all.filter(([result]) => isChosen(result));
  if (patterns && chosen.length === 0)
    throw new InputError(`no case is selected by --name ${flags.name!.join(', ')}`);
  const everyCase = all.map(([result]) => result);
  for (const [played, edition] of chosen) {
    const result = { ...played, status: statusOf(played, flags.failUnsupported) };
    tally.add(known ? applyKnownFailures(result, known, edition, clock) : result);
  }
  const { results } = tally;
  const timeouts = found.flatMap(({ keys: [key], escapeTimeout }) =>
    key ? [[key.terminal, escapeTimeout] as const] : [],
  );
  const terms = termsOfDecoder(everyCase, new Map(timeouts), {
    clock,
    unsupported: flags.failUnsupported ? 'fails' : 'skipped',
  });
  const [isCase, isCurrentCase] = [known, undefined].map((file) => existenceOfCases(everyCase, file));
  writeKnownFailures(
    results,
    results.every(({ neverStarted }) => neverStarted) ? undefined : terms,
    (id) => !isCurrentCase!(id) && !isOwnCase(id),
  );

  const about = {
    subject: command,
    reference: "the terminals' descriptions, as ncurses reads them",
    clock,
    uncompared: [],
    terms,
    ...identityOf(
      KEYS,
      works.map((work) => ('script' in work ? idOf(work) : work.terminal)),
      known,
      flags,
    ),
    command: [KEYS, ...(flags.cases ? operands : []), '--decoder', command],
    selected: undefined,
    notices: obstacle
      ? [`The decoder is not supervised: ${obstacle}. Only whole keys are sent, in real time.`]
      : undefined,
    keys: found
      .flatMap((outcome) => outcome.keys)
      .filter(
        ({ terminal, capability }) => patterns?.some((one) => one.test(`${terminal} ${capability}`)) ?? true,
      ),
  };
  const ofRun = failuresOfRun(results, { known, uri, terms, exists: (id) => isCase!(id) || isOwnCase(id) });
  return conclude(buildReport(about, [...results, ...ofRun]), writeReports, console, flags);
}
