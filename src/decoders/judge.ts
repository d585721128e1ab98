// Judges one scenario for a decoder, be it a bundled case or a user's own.
import { compile } from '../../steps/compile.js';
import { EDITION } from '../scenario/levels.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import { describeAction } from '../scenario/script.js';
import { cutShort } from '../run/verdict/difference-text.js';
import { because } from '../run/verdict/reasons.js';
import type { Verdict } from '../run/verdict/result.js';
import { type Case, describeEvents, mismatch } from './case.js';
import type { DecoderFailure, DecoderPlayer } from './player.js';

export const KEYS = 'keys';

export function verdictOnFailure({ kind, cause, output, message }: DecoderFailure, what: string): Verdict {
  const reason = `the decoder ${cause}`;
  if (kind !== 'crash' && kind !== 'hang') return because('unfollowed', 'decoder', cause);
  return {
    outcome: kind,
    reason,
    kind: reason,
    details: [`at ${what}; ${message ? `it said: ${message}` : `its last output: ${output}`}`],
  };
}

/** A bundled case as the scenario that a user would write. Its id is `keys: TERMINAL TITLE`. */
export function scenarioOfCase(
  { title, steps, edition = EDITION }: Pick<Case, 'title' | 'steps' | 'edition'>,
  terminal: string,
  line: number,
): CompiledScenario {
  const name = `${terminal} ${title}`;
  return compile({
    uri: KEYS,
    file: KEYS,
    line,
    titleLine: line,
    topic: terminal,
    feature: 'A key decoder',
    title: name,
    name,
    tags: edition > 1 ? [`@edition-${edition}`] : [],
    steps: [`the terminal is "${terminal}"`, ...steps].map((text, i) => ({
      keyword: i === 0 ? 'Given' : text.startsWith('the decoder') ? 'Then' : 'When',
      text,
      line,
      inBackground: false,
      table: undefined,
      docString: undefined,
    })),
  });
}

export interface Judged {
  verdict: Verdict;
  /** What the decoder reported at the first step that asks. */
  events: string[] | undefined;
}

/** Without `wording`, the scenario is a user's own. */
export async function judgeDecoder(
  player: DecoderPlayer,
  { script }: CompiledScenario,
  wording?: Case,
): Promise<Judged> {
  const isTimed = script.actions.some(
    (action) => action.type === 'pass' || (action.type === 'event' && action.after > 0),
  );
  if (wording?.obstacle) return { verdict: wording.obstacle, events: undefined };
  if (isTimed && !player.isExact) return { verdict: because('needsVirtualClock'), events: undefined };

  const { answers, failure, inRealTime } = await player.play(script, wording?.isThorough ?? !wording);
  const wrong = answers.filter(({ isRight }) => !isRight);
  const [first] = wrong;
  let verdict: Verdict = { outcome: 'match' };
  if (failure) verdict = verdictOnFailure(failure, wording?.what ?? 'this scenario');
  else if (first && wording) verdict = wording.explain(wrong);
  else if (first) {
    const stated = cutShort(describeAction(script.actions[first.index]!));
    const details = [`stated: ${stated}`, `it gave: ${describeEvents(first.events)}`];
    verdict = { ...mismatch(`it is not so that ${stated}`, details), step: script.steps[first.index]! };
  }
  return {
    verdict: { ...verdict, ...(inRealTime && { inRealTime }) },
    events: failure ? undefined : answers[0]?.events,
  };
}
