// Plays scripts that come from no feature file, on several sessions at once.
import { availableParallelism } from 'node:os';
import type { CompiledScenario } from '../script/scenario.js';
import type { Script } from '../script/script.js';
import { Session } from './session.js';
import type { Settings } from './settings.js';

export function madeScenario(
  topic: string,
  title: string,
  line: number,
  script: Script,
  dialect?: string,
): CompiledScenario {
  return {
    uri: topic,
    file: topic,
    line,
    titleLine: line,
    topic,
    feature: topic,
    title,
    name: title,
    tags: dialect ? [`@dialect-${dialect}`] : [],
    steps: [],
    script,
    terminalStep: undefined,
  };
}

/** Starting a lane's programs costs about as much as playing this many scenarios. */
const SCENARIOS_A_LANE = 300;

/** How many sessions play when --parallel does not say. Real time must not be disturbed by a neighbour. */
export async function lanesFor(session: Session, scenarios: number): Promise<number> {
  const { source } = await (await session.open()).tested.timing();
  if (source !== 'supervised') return 1;
  return Math.min(availableParallelism() + 1, Math.ceil(scenarios / SCENARIOS_A_LANE));
}

/** Opens `count` sessions for the length of `work`. */
export async function withSessions<Result>(
  settings: Settings,
  count: number,
  work: (sessions: Session[]) => Promise<Result>,
): Promise<Result> {
  const sessions = Array.from({ length: Math.max(1, count) }, () => new Session(settings));
  try {
    // The first builds the oracle, if it must be built.
    await sessions[0]!.open();
    return await work(sessions);
  } finally {
    await Promise.all(sessions.map((session) => session.close()));
  }
}

/**
 * Each session twice, for `shareOut`. Its programs still play one scenario at a time and in order, but each
 * starts on the next while the other, or the player, is busy with the last. Real time must not be disturbed so.
 */
export async function withLookAhead(sessions: Session[]): Promise<Session[]> {
  const { source } = await (await sessions[0]!.open()).tested.timing();
  return source === 'own' ? [...sessions, ...sessions] : sessions;
}

/** Gives each item to the next free session, until `play` returns false. */
export async function shareOut<Item>(
  sessions: Session[],
  items: Iterable<Item>,
  play: (session: Session, item: Item) => Promise<boolean>,
) {
  const iterator = items[Symbol.iterator]();
  let going = true;
  const lanes = sessions.map(async (session) => {
    try {
      for (let next; going && !(next = iterator.next()).done;) if (!(await play(session, next.value))) break;
    } finally {
      going = false;
    }
  });
  // Even after an error, no session is in the middle of a scenario when this returns.
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
}
