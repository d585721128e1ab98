// The one run loop: it shares jobs of any kind among lanes, each of which judges them and applies the gate.
import type { Failure } from '../scenario/failure.js';
import { addKind, type Introduction, isScenario, type Job, type Kind, kindOf, kindsOf } from './kind.js';
import { type Lane, laneCountFor, type LaneMaker, playInLanes } from './lanes.js';
import { type JobOutput, Session } from './session.js';
import type { Settings } from './settings.js';
import { because } from './verdict/reasons.js';

interface LaneSettings {
  settings: Settings;
  /** The modules of the run's kinds, in order. */
  modules: string[];
}

export interface Sharing {
  parallel?: number | undefined;
  failFast?: boolean | undefined;
}

async function laneOf(session: Session, [leader]: Kind[], failFast = false): Promise<Lane<Job, JobOutput>> {
  const pace = await (await session.runner(leader!)).pace();
  return {
    // A program on its own clock starts the next job while the last is compared. In real time that would disturb the
    // timing.
    depth: pace === 'own' && !failFast ? 2 : 1,
    play: (job) => session.play(job),
    close: () => session.close(),
  };
}

const judging: LaneMaker<LaneSettings, Job, JobOutput> = {
  module: import.meta.url,
  async open({ settings, modules }) {
    const kinds = await Promise.all(
      modules.map(async (url) => ((await import(url)) as { default: Kind }).default),
    );
    kinds.forEach(addKind);
    return laneOf(new Session(settings), kinds);
  },
};
export default judging;

/**
 * Plays jobs until `onOutput` returns false. `cost` is that of them all, in scenarios of calls.
 * Returns how the subjects of the other lanes failed as they ended; the session's own lane is left open.
 */
export async function playJobs(
  session: Session,
  { jobs, kinds, cost }: { jobs: Iterable<Job>; kinds: Kind[]; cost: number },
  { parallel, failFast }: Sharing,
  onOutput: (output: JobOutput, job: Job) => boolean,
): Promise<(Failure | undefined)[]> {
  const { settings } = session;
  const pace = await (await session.runner(kinds[0]!)).pace();
  const lanes = {
    maker: judging,
    settings: { settings, modules: kinds.map(({ module }) => module) },
    count: parallel || (failFast ? 1 : laneCountFor(cost * (settings.repeat ?? 1), pace)),
    first: await laneOf(session, kinds, failFast),
  };
  return playInLanes(lanes, jobs, onOutput);
}

export interface Played {
  /** The outputs, in the order of the jobs. A terminal that --fail-fast left out has none. */
  outputs: Map<Job, JobOutput>;
  endings: (Failure | undefined)[];
}

/** Plays a list of jobs. Each scenario gets a result, even if --fail-fast stops the run before it. */
export async function playAll(
  session: Session,
  jobs: Job[],
  sharing: Sharing,
  onOutput: (output: JobOutput, job: Job) => void,
): Promise<Played> {
  const done = new Map<Job, JobOutput>();
  const take = (output: JobOutput, job: Job) => {
    done.set(job, output);
    onOutput(output, job);
    return !(sharing.failFast && output.results.some(({ status }) => status === 'failed'));
  };
  const cost = jobs.reduce((sum, job) => sum + kindOf(job).costOf(job), 0);
  const endings =
    jobs.length > 0 ? await playJobs(session, { jobs, kinds: kindsOf(jobs), cost }, sharing, take) : [];
  for (const job of jobs)
    if (!done.has(job) && isScenario(job))
      take({ results: [session.gated(job, because('stopped'), 'virtual')] }, job);
  return { outputs: new Map(jobs.flatMap((job) => (done.has(job) ? [[job, done.get(job)!]] : []))), endings };
}

/** The run's opening lines come from the first kind among the jobs; the other kinds add only notices. */
export async function introduce(session: Session, jobs: Job[]): Promise<Introduction> {
  const all: Introduction[] = [];
  for (const kind of kindsOf(jobs))
    all.push(await (await session.runner(kind)).introduce(jobs.filter((job) => job.kind === kind.name)));
  return { ...all[0]!, notices: all.flatMap(({ notices }) => notices) };
}
