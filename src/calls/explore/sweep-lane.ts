// Sweeps one terminal after another.
import { type Description, keysOf } from '../../engine/pty/description.js';
import { attempt } from '../judge.js';
import type { Lane } from '../../run/lanes.js';
import { Session } from '../../run/session.js';
import type { Settings } from '../../run/settings.js';
import { InputError } from '../../files/errors.js';
import { madeScenario } from '../../scenario/scenario.js';
import { emptyScript } from '../../scenario/script.js';
import { isRead } from '../../scenario/shrink/drafts.js';
import { fingerprint } from '../../run/verdict/difference-text.js';
import { because } from '../../run/verdict/reasons.js';
import { type Result, toResult, type Verdict } from '../../run/verdict/result.js';
import { isolatedScript, sweepScript } from './sweep.js';

export const TOPIC = 'sweep';
export const idOf = (name: string) => `${TOPIC}: ${name}`;

/** A line for each key that differs. A subject that fails on the way gives those before that. */
async function differingKeys(session: Session, description: Description): Promise<string[]> {
  const comparison = await session.open();
  const { script, trials } = isolatedScript(description);
  const scenario = madeScenario(TOPIC, description.name, 0, script);
  const expected = await comparison.reference.find(scenario);
  if ('outcome' in expected) return [];
  const timing = { ...(await comparison.tested.timing()), leastMargin: 0, longest: Infinity };
  const played =
    timing.source === 'real' ? undefined : await attempt(comparison, scenario, description, timing, expected);
  if (!played || 'outcome' in played) return [];
  const lines = trials.map(({ name, from, to }) => {
    const [right, got] = played.sides.map(({ trace }) => {
      const reads = trace.observations.slice(from, to).filter((_, i) => isRead(script.actions[from + i]!));
      return (
        reads
          .map(({ facets }) => facets.returns)
          .filter((value) => value && value !== 'ERR')
          .join(' ') || 'nothing'
      );
    });
    return right === got || played.sides[1]!.trace.observations.length < to
      ? ''
      : `${name}: ${got}, not ${right}`;
  });
  // A key that is wrong whole is wrong split too.
  return lines.filter((line, i) => line && !(trials[i]!.isSplit && lines[i - 1]));
}

async function sweepOne(session: Session, name: string, line: number): Promise<[Result, keys: number]> {
  const skipped = (verdict: Verdict): [Result, number] => [
    toResult(madeScenario(TOPIC, name, line, emptyScript()), verdict, 'skipped'),
    0,
  ];
  let description;
  try {
    description = await session.terminals.describe(name);
  } catch (error) {
    if (error instanceof InputError) return skipped(because('badTerminal', error.message));
    throw error;
  }
  const keys = keysOf(description).length;
  if (keys === 0) return skipped(because('noKeys'));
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
  const refused = result.outcome === 'error' && result.atStart && result.differences?.[0]?.facet === 'crash';
  return refused
    ? skipped(because('badTerminal', `ncurses refuses the terminal; ${result.details?.join(' ')}`))
    : [result, keys];
}

export const sweepingLaneOf = (
  session: Session,
): Lane<[index: number, name: string], [Result, keys: number]> => ({
  depth: 1,
  play: ([index, name]) => sweepOne(session, name, index + 1),
  close: () => session.close(),
});

const openSweepingLane = async (settings: Settings) => sweepingLaneOf(new Session(settings));
export default { module: import.meta.url, open: openSweepingLane };
