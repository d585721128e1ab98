// Runs a list of jobs and returns the exit status: selects the shard, plays it, updates the known failures, and
// reports.
import { writeReproducers } from '../calls/export/write-reproducers.js';
import { SWEEP } from '../calls/results.js';
import { InputError } from '../files/errors.js';
import type { Finding } from '../report/causes.js';
import { Console } from '../report/console.js';
import { reportWriter } from '../report/files.js';
import { type About, buildReport, type Report } from '../report/report.js';
import { summarise } from '../report/summary.js';
import { isScenario, type Job } from '../run/kind.js';
import { introduce, playAll, type Played } from '../run/loop.js';
import { type Session, withSession } from '../run/session.js';
import type { Settings } from '../run/settings.js';
import { nameOfSubstitute } from '../run/substitute.js';
import { fingerprint } from '../run/verdict/difference-text.js';
import { exitStatusOf, type Gate, isUnjudged } from '../run/verdict/gate.js';
import { type KnownFailures, STRICT_FORMAT } from '../run/verdict/known-failures.js';
import type { Result } from '../run/verdict/result.js';
import { failuresAtExit, failuresOfFile, failureToStart } from '../run/verdict/run-failures.js';
import { groupBy } from '../scenario/groups.js';
import { idOf } from '../scenario/scenario.js';
import { type Flags, inShard, wordsOfFlags } from './flags.js';
import { formatOnStdout, isMachineFormat } from './formats.js';
import { knownFailuresWriter, upstreamReasonsIn } from './known-files.js';

export interface Run extends Played {
  session: Session;
  /** The jobs of this shard. */
  jobs: Job[];
  results: Result[];
  about: About;
  console: Console;
  /** Where progress is shown, if anywhere. */
  progress: Console | undefined;
}

/** A command's additions to a run, once it has been played. */
export interface Review {
  /** Replaces the run's results and parts of its summary. */
  results?: Result[];
  about?: Partial<About>;
  /** Whether a known failure's id names an existing scenario, even one that this run did not select. */
  exists(id: string): boolean;
  /** Whether writing the known failures removes the entry with this id. */
  isGone(id: string): boolean;
  /** Finds the causes of failures. It runs after the known failures are written, as it may take long. */
  explain?(): Promise<Explanation>;
}

export interface Explanation {
  findings?: Finding[] | undefined;
  about?: Partial<About>;
  /** Changes the finished report, for additions that need its causes. */
  amend?(report: Report): Promise<void>;
}

export interface Plan {
  command: string;
  /** The jobs of the whole run, across all shards. */
  jobs: Job[];
  /** The error for a shard that gets no job. Without one, such a shard is green. */
  ifEmpty?: string;
  /** --all-failures shows each failure as it comes, unless this is set. */
  listsFailuresItself?: boolean;
  /** Wraps the playing, and receives each result. Cucumber's formats use it. */
  around?(jobs: Job[], play: (tell: (result: Result) => void) => Promise<void>): Promise<void>;
  review(run: Run): Review | Promise<Review>;
}

/** The fields by which `merge` knows that reports are shards of one run, and the commands that play a failure again. */
function identityOf({ command, jobs }: Plan, known: KnownFailures | undefined, flags: Flags): Partial<About> {
  const { recordings, library, path, terminfo, timeout, clock } = flags;
  const pins = known && [
    known.edition,
    known.terms,
    [...known.entries].map(([id, { fails }]) => [id, fails]),
  ];
  return {
    ...(command !== 'record' && { command: [command, ...wordsOfFlags(flags)] }),
    ...(command === 'replay' && {
      accept: ['record', ...wordsOfFlags({ recordings, library, path, terminfo, timeout, clock })],
    }),
    substitute: command === 'record' ? undefined : nameOfSubstitute(flags),
    selected: jobs.length,
    selection: fingerprint(jobs.map((job) => (isScenario(job) ? idOf(job) : job.terminal)).join('\n')),
    knownFailures: pins && fingerprint(JSON.stringify(pins)),
    shard: flags.shard,
  };
}

/** Starts the programs, and says what will be compared with what. */
export async function announce(session: Session, jobs: Job[], console: Console): Promise<About> {
  const { lines, notices, ...about } = await introduce(session, jobs);
  for (const { text, isWarning } of lines) console.line(text, isWarning ? 'red' : undefined);
  return { ...about, ...(notices.length > 0 && { notices }) };
}

/** A notice if a known-failures file of an earlier format lets scenarios pass that the current format would fail. */
function noticeOfLenience({ known }: Gate, results: Result[], path = ''): string[] {
  const count = results.filter(
    (one) =>
      one.status === 'skipped' &&
      one.known === undefined &&
      !one.laterEdition &&
      !one.unnamed &&
      isUnjudged(one, false),
  ).length;
  return known && known.format < STRICT_FORMAT && count > 0
    ? [
        `${count} scenario(s) were not judged, which ${path} allows, as it is in format ${known.format}. Write it again to make each need an entry.`,
      ]
    : [];
}

async function play(plan: Plan, session: Session, jobs: Job[], flags: Flags, progress: Console | undefined) {
  let [done, failed] = [0, 0];
  let played: Played;
  const playTelling = async (tell?: (result: Result) => void) => {
    played = await playAll(session, jobs, flags, ({ results }) => {
      for (const result of results) {
        tell?.(result);
        if (result.status !== 'failed') continue;
        failed++;
        if (flags.allFailures && !plan.listsFailuresItself) progress?.failure(result);
      }
      progress?.progress(++done, jobs.length, failed);
    });
  };
  await (plan.around ? plan.around(jobs, playTelling) : playTelling());
  return played!;
}

/** `plan` is made once the flags' files have been checked. Returns the exit status. */
export function runPlan(
  settings: Settings,
  flags: Flags,
  makePlan: (session: Session) => Promise<Plan>,
): Promise<number> {
  const writeReports = reportWriter(flags.report);
  const cucumberFormat = formatOnStdout(flags);
  const console = new Console(isMachineFormat(cucumberFormat) ? process.stderr : process.stdout);
  const progress = cucumberFormat && !isMachineFormat(cucumberFormat) ? undefined : console;
  const writeKnownFailures = knownFailuresWriter(flags.writeKnownFailures, console);

  return withSession(settings, async (session) => {
    const plan = await makePlan(session);
    const jobs = plan.jobs.filter((_, index) => inShard(index, flags));
    if (jobs.length === 0 && plan.ifEmpty) throw new InputError(plan.ifEmpty);
    const introduced = await announce(session, plan.jobs, console);
    const { outputs, endings } = await play(plan, session, jobs, flags, progress);

    const all = [...outputs.values()].flatMap((output) => output.results);
    const review = await plan.review({
      session,
      jobs,
      outputs,
      endings,
      results: all,
      about: introduced,
      progress,
      console,
    });
    const { results = all, exists, isGone } = review;
    const { known } = session.gate;
    // With --missing there may be nothing left to record, which is not an error.
    const about = {
      ...introduced,
      ...(flags.missing ? {} : identityOf(plan, known, flags)),
      ...review.about,
    };
    const neverStarted = results.length > 0 && results.every((one) => one.neverStarted);
    writeKnownFailures(results, neverStarted ? undefined : about.terms, isGone);

    const explanation = await review.explain?.();
    const kept = new Set(results);
    const ofKinds = groupBy([...outputs], ([{ kind }]) => [kind]).values();
    const ofRun = [
      ...failuresOfFile({ known, uri: flags.knownFailures ?? '', terms: about.terms, exists }),
      ...[...ofKinds].flatMap((own) =>
        failureToStart(own.flatMap(([, output]) => output.results.filter((one) => kept.has(one)))),
      ),
      ...failuresAtExit([await session.close(), ...endings], results),
    ];
    if (flags.allFailures) for (const result of ofRun) progress?.failure(result);
    const notices = [
      ...(about.notices ?? []),
      ...(explanation?.about?.notices ?? []),
      ...noticeOfLenience(session.gate, results, flags.knownFailures),
    ];
    const report = buildReport(
      { ...about, ...explanation?.about, notices: notices.length > 0 ? notices : undefined },
      [...results, ...ofRun],
      explanation?.findings,
    );
    await explanation?.amend?.(report);
    const reasons = upstreamReasonsIn(report);
    if (reasons.size > 0 && about.terms) writeKnownFailures(results, about.terms, isGone, reasons);
    return conclude(report, writeReports, console, flags);
  });
}

/** Writes the reports and the summary, and returns the exit status. */
export function conclude(
  report: Report,
  writeReports: (report: Report) => void,
  console: Console,
  flags: Flags,
): number {
  writeReports(report);
  if (flags.reproducers) writeReproducers(flags.reproducers, report, !flags.failedIn, console);
  const jsonPath = flags.report?.find((path) => /\.json$/i.test(path));
  const showsTopics = flags.subject && report.command?.[0] !== SWEEP && report.scores.functions.length > 0;
  const scores = flags.scores ? 'functions' : showsTopics ? 'topics' : undefined;
  summarise(console, report, { allFailures: flags.allFailures, scores, jsonPath });
  return exitStatusOf(report);
}
