// Sorts failures that look alike into bugs. The first is shrunk. Each of the others is narrowed to what a known
// bug needs; if it then still fails as it did, it is that bug, and if not it is shrunk in its turn.
import { needsOwnProcess } from '../../engine/processes/startup-mode.js';
import { parseCall } from '../../scenario/call.js';
import { isResult } from '../../scenario/facets.js';
import { BLOCKS } from '../../scenario/observations.js';
import { type Draft, isRead, isUsualMode } from '../../scenario/shrink/drafts.js';
import { shrink } from '../../scenario/shrink/shrink.js';
import type { Symptom } from '../results.js';
import { blocks, type Experiments } from './experiments.js';
import { type Bug, nameBug } from './naming.js';
import { isSameAnswer, lookFor, type Reproduction } from './reproduction.js';
import { narrowedTo } from './required-steps.js';
import { EDITS, endedByPlainerCall, endedByTyping, withoutJob } from './simpler.js';
import { explains, isNothing, namesItsBug } from './symptom-kinds.js';

/** Enough for a scenario of twenty steps; the median one takes about ten. */
const USUAL_TRIES = 60;
/** A hang gets this many times fewer tries, as each takes the whole of --timeout. So does a job, which needs new processes. */
const SLOWNESS = 20;
/** How many known bugs a failure is tried against. */
const MOST_NARROWINGS = 3;
/** Past this many bugs with one symptom, further failures are not shrunk. */
const MOST_SHRUNK = 24;
const MOST_HANGS_SHRUNK = 2;

/** What an sorter has found so far. It is plain data, so another lane can take the sorter up. */
export interface KnownBugs {
  bugs: { model: Draft; bug: Bug; isLocated: boolean }[];
  /** How many failures have been shrunk. */
  shrunk: number;
}

export class BugSorter {
  constructor(
    private readonly tries = USUAL_TRIES,
    readonly known: KnownBugs = { bugs: [], shrunk: 0 },
  ) {}

  /** The bug behind a symptom of this draft, or undefined if none is found. */
  async explain(experiments: Experiments, draft: Draft, target: Symptom): Promise<Bug | undefined> {
    return (await this.recognise(experiments, draft, target)) ?? this.discover(experiments, draft, target);
  }

  /** A bug that is known already. */
  private async recognise(experiments: Experiments, draft: Draft, target: Symptom): Promise<Bug | undefined> {
    const isHang = target.facet === 'hang';
    let narrowings = isHang ? 1 : MOST_NARROWINGS;
    for (const { model, bug, isLocated } of this.known.bugs) {
      // What is found in a dialect must not become the example of a failure that ncurses judges.
      if (bug.isOfDialect && !experiments.dialect) continue;
      if (isLocated) return bug;
      const narrowed = narrowedTo(model, draft);
      if (!narrowed || narrowings-- <= 0) continue;
      // What hangs with the required steps of a known hang is not worth waiting for again.
      if (
        isHang ||
        (await lookFor(target, experiments, narrowed))?.earlier.every((one) => !explains(one, target))
      )
        return bug;
    }
    return undefined;
  }

  private async discover(experiments: Experiments, draft: Draft, target: Symptom): Promise<Bug | undefined> {
    if (this.known.shrunk++ >= (target.facet === 'hang' ? MOST_HANGS_SHRUNK : MOST_SHRUNK)) return undefined;
    const best = await shortestReproduction(experiments, draft, target, this.tries);
    if (!best) return undefined;
    const root =
      refusedCall(best) ??
      (await wrongTimer(experiments, best)) ??
      (await wrongEvent(experiments, best)) ??
      (await plainerRead(experiments, best)) ??
      (await plainerCall(experiments, best));
    const bug =
      (root && (await new BugSorter(this.tries).explain(experiments, ...root))) ??
      (await nameBug(experiments, best));
    const isLocated = !root && namesItsBug(best.symptom);
    this.known.bugs.push({ model: best.experiment.draft, bug, isLocated });
    return bug;
  }
}

async function shortestReproduction(
  experiments: Experiments,
  draft: Draft,
  target: Symptom,
  tries: number,
): Promise<Reproduction | undefined> {
  const isHang = target.facet === 'hang';
  // A job or a pipe needs new processes, which is slow, so the scenario is first tried without.
  const plain = { ...withoutJob(draft), setup: { ...draft.setup, starts: [] } };
  const without = needsOwnProcess(draft.setup) ? await lookFor(target, experiments, plain) : undefined;
  let best = without?.earlier.length === 0 ? without : await lookFor(target, experiments, draft);
  // A read that blocks on both sides can still leave the terminal or the screen wrong.
  const reference = best ? undefined : await experiments.ask(draft);
  const mayBlock = (reference && blocks(reference)) || undefined;
  if (mayBlock) best = await lookFor(target, experiments, draft, true);
  if (!best) return undefined;
  const accepts = async (shorter: Draft) => {
    const next = await lookFor(target, experiments, shorter, mayBlock);
    const isNoWorse = next?.earlier.every((one) => best!.earlier.some(({ kind }) => kind === one.kind));
    if (isNoWorse) best = next;
    return Boolean(isNoWorse);
  };
  const isSlow = isHang || needsOwnProcess(best.experiment.draft.setup);
  await shrink(best.experiment.draft, accepts, isSlow ? Math.ceil(tries / SLOWNESS) : tries, EDITS);
  const { actions, setup } = best.experiment.draft;
  // A read that waits may do so only because the usual modes are gone.
  if (
    actions.some(isUsualMode) &&
    !isHang &&
    (!actions.some(isRead) || (target.got !== BLOCKS && target.facet !== 'after'))
  )
    await accepts({ setup, actions: actions.filter((action) => !isUsualMode(action)) });
  return best;
}

/** A symptom that is nearer to the bug than the one that was shrunk, and the draft that shows it. */
type Root = [Draft, Symptom] | undefined;

/** In a capture only reads are compared, so a read may go wrong because an earlier call failed. That call is then the bug. */
function refusedCall({ experiment: { draft }, earlier }: Reproduction): Root {
  const refusal = earlier.find(({ expected, got }) => expected === 'OK' && got === 'ERR');
  return refusal && [{ ...draft, actions: draft.actions.slice(0, refusal.index + 1) }, refusal];
}

/** A read that meets input at the edge of a wrong timer returns the wrong thing. Without that input, the timer shows. */
async function wrongTimer(
  experiments: Experiments,
  { experiment: { draft }, symptom }: Reproduction,
): Promise<Root> {
  const last = draft.actions.findLastIndex((action) => action.type === 'event' && action.after > 0);
  if (symptom.facet !== 'returns' || last < 0) return undefined;
  const without = { ...draft, actions: draft.actions.toSpliced(last, 1) };
  const [first] = (await experiments.play(without))?.symptoms ?? [];
  return first?.facet === 'after' ? [without, first] : undefined;
}

/** KEY_MOUSE says nothing of the event. If the event is wrong, the time that it took is only a side effect. */
async function wrongEvent(
  experiments: Experiments,
  { experiment: { draft, sides }, symptom }: Reproduction,
): Promise<Root> {
  if (symptom.facet !== 'after' || sides[0]!.observations[symptom.index]?.facets.returns !== 'KEY_MOUSE')
    return undefined;
  const call = { type: 'call', call: parseCall('getmouse()') } as const;
  const asked = { ...draft, actions: [...draft.actions.slice(0, symptom.index + 1), call] };
  const wrong = (await experiments.play(asked))?.symptoms.find(({ index }) => index === symptom.index + 1);
  return wrong && [asked, wrong];
}

/** A read needs something to end it. If it goes wrong in the same way when typing does that, the rest is no part of the bug. */
async function plainerRead(
  experiments: Experiments,
  { experiment: { draft }, symptom }: Reproduction,
): Promise<Root> {
  for (const plain of endedByTyping(draft)) {
    const [first] = (await experiments.play(plain))?.symptoms ?? [];
    if (first && isSameAnswer(first, symptom)) return [plain, first];
  }
  return undefined;
}

/** A function is often built on a plainer one. If that gives the same wrong answer, or waits on too, the bug is there. */
async function plainerCall(
  experiments: Experiments,
  { experiment: { draft }, symptom }: Reproduction,
): Promise<Root> {
  const last = draft.actions.length - 1;
  if (symptom.index !== last || !isResult(symptom.facet)) return undefined;
  if (isRead(draft.actions[last]!) && !isNothing(symptom.expected)) return undefined;
  for (const plain of endedByPlainerCall(draft)) {
    const [first] = (await experiments.play(plain))?.symptoms ?? [];
    if (first?.index === last && first.got === symptom.got) return [plain, first];
  }
  return undefined;
}
