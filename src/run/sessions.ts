// Sessions for the length of a command: one alone, or several as lanes.
import { availableParallelism } from 'node:os';
import type { CompiledScenario } from '../scenario/scenario.js';
import type { Result } from './verdict/result.js';
import type { ClockSource } from '../calls/timing.js';
import type { Lane, Sharing } from './lanes.js';
import { Session } from './session.js';
import type { Settings } from './settings.js';

/** Starting a lane's programs costs about as much as playing this many scenarios. */
const SCENARIOS_A_LANE = 300;

/** A whole program costs about as much as this many scenarios of calls. */
const CALLS_A_COMMAND = 40;

export const workOf = (scenarios: CompiledScenario[], { repeat = 1 }: Settings): number =>
  repeat * scenarios.reduce((sum, { script }) => sum + (script.setup.command ? CALLS_A_COMMAND : 1), 0);

/** Opens a session for the length of `work`. */
export async function withSession<Value>(
  settings: Settings,
  work: (session: Session) => Promise<Value>,
): Promise<Value> {
  const session = new Session(settings);
  try {
    await session.open();
    return await work(session);
  } finally {
    await session.close();
  }
}

async function clockSourceOf(session: Session): Promise<ClockSource> {
  if (session.settings.onlyCommands) return (await session.clock()) === 'real' ? 'real' : 'supervised';
  return (await (await session.open()).tested.timing()).source;
}

/**
 * A session's programs play one scenario at a time and in order, but each starts on the next while the other, or the
 * player, is busy with the last. Real time must not be disturbed so.
 */
async function laneOf(session: Session): Promise<Lane<CompiledScenario, Result>> {
  const source = await clockSourceOf(session);
  return {
    depth: source === 'own' ? 2 : 1,
    play: (scenario) => session.judge(scenario),
    close: () => session.close(),
  };
}

const judging = { module: import.meta.url, open: (settings: Settings) => laneOf(new Session(settings)) };
export default judging;

/** The lanes that judge so many scenarios of calls, or as much other work. This session is the first. */
export async function judgingLanes(
  session: Session,
  scenarios: number,
  { parallel, failFast }: { parallel?: number; failFast?: boolean },
): Promise<Sharing<Settings, CompiledScenario, Result>> {
  const source = await clockSourceOf(session);
  // A supervised program and its player take turns, so one more lane than cores keeps them all busy.
  const cores = availableParallelism() + Number(source === 'supervised');
  const usual = failFast || source === 'real' ? 1 : Math.min(cores, Math.ceil(scenarios / SCENARIOS_A_LANE));
  const first = { ...(await laneOf(session)), ...(failFast && { depth: 1 }) };
  return {
    maker: judging,
    settings: session.settings,
    count: parallel || usual,
    first,
  };
}
