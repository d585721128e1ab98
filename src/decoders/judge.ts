// Judges one scenario for a decoder, be it a bundled case or a user's own. Known-failure files hold the reasons given here.
import { ClockLost } from '../run/real-time.js';
import { cutShort } from '../run/verdict/difference-text.js';
import { because } from '../run/verdict/reasons.js';
import { isFailure, type Verdict } from '../run/verdict/result.js';
import { type CompiledScenario, madeScenario } from '../scenario/scenario.js';
import { defaultSetup, describeAction, emptyScript, type Script } from '../scenario/script.js';
import { type Case, describeEvents, mismatch } from './case.js';
import type { Answer, DecoderFailure, DecoderPlayer } from './player.js';
import { KEYS } from './results.js';

export function verdictOnFailure({ kind, cause, output, message }: DecoderFailure, what: string): Verdict {
  const reason = `the decoder ${cause}`;
  if (kind !== 'crash' && kind !== 'hang') return because('cannotFollow', 'decoder', cause);
  return {
    outcome: kind,
    reason,
    kind: reason,
    details: [`at ${what}; ${message ? `it said: ${message}` : `its last output: ${output}`}`],
  };
}

export function verdictOnStart(failure: DecoderFailure): Verdict {
  const verdict = verdictOnFailure(failure, 'the start');
  return isFailure(verdict) ? { ...verdict, neverStarted: true } : verdict;
}

/** A bundled case as the scenario that a user would write. Its id is `keys: TERMINAL TITLE`. */
export function scenarioOfCase(
  { title, actions }: Pick<Case, 'title' | 'actions'>,
  terminal: string,
  line: number,
  edition: number,
): CompiledScenario {
  const setup = { ...defaultSetup(), terminal };
  const script = {
    ...emptyScript(setup),
    actions,
    steps: actions.map((_, i) => i + 1),
    stated: actions.length,
  };
  const stepOf = (keyword: string, text: string) => ({
    keyword,
    text,
    line,
    inBackground: false,
    table: undefined,
    docString: undefined,
  });
  return {
    ...madeScenario(KEYS, `${terminal} ${title}`, line, script),
    topic: terminal,
    feature: 'A key decoder',
    tags: edition > 1 ? [`@edition-${edition}`] : [],
    steps: [
      stepOf('Given', `the terminal is "${terminal}"`),
      ...actions.map((action) => stepOf(action.type === 'reports' ? 'Then' : 'When', describeAction(action))),
    ],
  };
}

export const isTimed = ({ actions }: Script): boolean =>
  actions.some((action) => action.type === 'pass' || (action.type === 'event' && action.after > 0));

function verdictOnAnswers(script: Script, wrong: Answer[], wording: Case | undefined): Verdict {
  const [first] = wrong;
  if (!first) return { outcome: 'match' };
  if (wording) return wording.explain(wrong);
  const stated = cutShort(describeAction(script.actions[first.index]!));
  const details = [`stated: ${stated}`, `it gave: ${describeEvents(first.events)}`];
  return { ...mismatch(`it is not so that ${stated}`, details), step: script.steps[first.index]! };
}

/**
 * Judges a scenario. Without `wording`, it is a user's own. `events` are what the decoder reported at the first
 * `reports` step. Throws ClockLost if the supervisor cannot simulate the decoder's time.
 */
export async function judgeDecoder(
  player: DecoderPlayer,
  script: Script,
  wording?: Case,
): Promise<{ verdict: Verdict; events?: string[] | undefined }> {
  const { answers, failure } = await player.play(script, wording?.isThorough ?? !wording);
  const verdict = verdictOnAnswers(
    script,
    answers.filter(({ isRight }) => !isRight),
    wording,
  );
  if (!failure) return { verdict, events: answers[0]?.events };
  if (failure.kind === 'unseen' && player.isExact) throw new ClockLost('decoder', failure, verdict);
  const ending = verdictOnFailure(failure, wording?.what ?? 'this scenario');
  return { verdict: isFailure(verdict) && !isFailure(ending) ? verdict : ending };
}
