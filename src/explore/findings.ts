// Makes a short, committable scenario of a generated one that differs.
import { needsSurroundings } from '../player/processes/surroundings.js';
import { digestOf } from '../recording/lines.js';
import { slug } from '../recording/store.js';
import { madeScenario } from '../script/scenario.js';
import type { Session } from '../run/session.js';
import { describeAction, functionsCalled, type Script } from '../script/script.js';
import { type Draft, draftOf, isUsualMode, scriptOf } from '../shrink/drafts.js';
import { shrink } from '../shrink/shrink.js';
import { writeFeature } from '../suite/feature-text.js';
import type { Result } from '../verdict/result.js';
import type { Generator } from './generator.js';

export interface ShrunkDifference {
  /** Those with the same signature are taken for one fault. */
  signature: string;
  fileName: string;
  text: string;
  result: Result;
}

/** Each try of a scenario that hangs, runs in real time or needs a process of its own takes long. */
const SLOW_BUDGET = 20;
const MOST_TRIMS = 300;

export async function investigate(
  session: Session,
  generator: Generator,
  index: number,
  first: Result,
  slow: boolean,
): Promise<ShrunkDifference> {
  const { dialect } = session.settings;
  const judge = (script: Script) =>
    session.judge(madeScenario('explore', `scenario ${index + 1}`, index + 1, script, dialect));
  const budget =
    slow || first.outcome === 'hang' || needsSurroundings(generator.script(index).setup)
      ? SLOW_BUDGET
      : undefined;
  let [tries, result] = [0, first];
  const fails = async (script: Script) => {
    if (budget && tries++ > 2 * budget) return false;
    const tried = await judge(script);
    if (tried.outcome === first.outcome) result = tried;
    return tried.outcome === first.outcome;
  };
  // A move of the generator holds several actions, so shrinking the moves leaves some to spare.
  const shrunk = await generator.shrink(index, fails, budget);
  const remade = (draft: Draft) =>
    draft.actions.length > 0 && scriptOf(draft, shrunk.actions.at(-1)?.type === 'screen');
  const stillFails = async (draft: Draft) => {
    const script = remade(draft);
    return Boolean(
      script &&
      (await session.terminals.describe(script.setup.terminal)).canFill(script) &&
      (await fails(script)),
    );
  };
  const draft = await shrink(draftOf(shrunk), stillFails, MOST_TRIMS);
  const bare = { ...draft, actions: draft.actions.filter((action) => !isUsualMode(action)) };
  const script =
    remade(bare.actions.length < draft.actions.length && (await stillFails(bare)) ? bare : draft) || shrunk;

  const { trace } = await session.askOracle(script);
  const { title } = (await session.open()).reference;
  const steps = script.actions.map(describeAction).join('\n');
  return {
    signature: `${result.kind} ${functionsCalled(script).sort().join(' ')}`,
    fileName: `${slug(result.kind ?? '')}-${digestOf(JSON.stringify(script.setup) + steps).slice(0, 6)}.feature`,
    text:
      (dialect ? `@dialect-${dialect}\n` : '') +
      writeFeature('A difference that explore found', `The values are those of ${title}.`, [
        { title: result.reason ?? '', script, trace },
      ]),
    result,
  };
}
