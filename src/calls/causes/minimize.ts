// Shrinks a scenario to the shortest one that still shows a symptom.
import { needsOwnProcess } from '../../engine/processes/startup-mode.js';
import { isFatal } from '../../run/verdict/result.js';
import { isResult } from '../../scenario/facets.js';
import { BLOCKS } from '../../scenario/observations.js';
import type { Action } from '../../scenario/script.js';
import { type Draft, isRead, isUsualMode, scriptOf } from '../../scenario/shrink/drafts.js';
import { shrink } from '../../scenario/shrink/shrink.js';
import type { Symptom } from '../results.js';
import type { Change } from './changes.js';
import { blocks, type Experiments } from './experiments.js';
import { hasValue } from './parts.js';
import { couldShow, isAtEarlierCall, lookFor, type Reproduction } from './reproduction.js';
import { EDITS, endedByPlainerCall, stopsAndResumes, withoutJob } from './simpler.js';
import { isWrongRead, mayFollow } from './symptom-kinds.js';

/** A hang gets few tries, as each takes the whole of --timeout. So does a job or a pipe, which needs new processes. */
const SHARE_OF_TRIES = { hang: 1 / 20, ownProcess: 1 / 5 };

export async function minimize(
  experiments: Experiments,
  draft: Draft,
  target: Symptom,
  known: Change[],
  tries: number,
): Promise<Reproduction | undefined> {
  const isHang = target.facet === 'hang';
  // A job or a pipe needs new processes, which is slow, so the scenario is first tried without.
  const plain = { ...withoutJob(draft), setup: { ...draft.setup, starts: [] } };
  const without = needsOwnProcess(draft.setup) ? await lookFor(target, experiments, plain, known) : undefined;
  let best =
    without && !without.earlier.some(isWrongRead)
      ? without
      : await lookFor(target, experiments, draft, known);
  // A read that blocks on both sides can still leave the terminal or the screen wrong.
  const reference = best ? undefined : await experiments.ask(draft);
  const mayBlock = (reference && blocks(reference)) || undefined;
  if (mayBlock) best = await lookFor(target, experiments, draft, known, true);
  if (!best) return undefined;
  const accepts = async (shorter: Draft) => {
    // The scenario has been tried without its stop, and half of one is not worth a new process.
    if (stopsAndResumes(best!.experiment.draft) && !stopsAndResumes(shorter)) return false;
    if (await isRightAnswerIn(experiments, shorter, best!)) return false;
    const next = await lookFor(target, experiments, shorter, known, mayBlock);
    if (next && isAtEarlierCall(next) && !isAtEarlierCall(best!)) return false;
    const isOld = (one: Symptom) => best!.earlier.some(({ kind }) => kind === one.kind);
    const isNoWorse = next?.earlier.every((one) => isOld(one) || !mayFollow(one, next.symptom));
    if (isNoWorse) best = next;
    return Boolean(isNoWorse);
  };
  const share = isHang
    ? SHARE_OF_TRIES.hang
    : needsOwnProcess(best.experiment.draft.setup)
      ? SHARE_OF_TRIES.ownProcess
      : 1;
  await shrink(
    best.experiment.draft,
    accepts,
    Math.ceil((tries + Math.min(draft.actions.length, tries)) * share),
    EDITS,
  );
  const { actions, setup } = best.experiment.draft;
  // A read that waits may do so only because the usual modes are gone.
  if (
    actions.some(isUsualMode) &&
    !isHang &&
    (!actions.some(isRead) || (target.got !== BLOCKS && target.facet !== 'after'))
  )
    await accepts({ setup, actions: actions.filter((action) => !isUsualMode(action)) });
  return (await withPlainerCall(experiments, best, known)) ?? best;
}

/** Whether an edit has made the subject's wrong answer the reference's too. The subject is then spared the play. */
async function isRightAnswerIn(
  experiments: Experiments,
  edited: Draft,
  { experiment, symptom }: Reproduction,
) {
  const [was, is] = [experiment.script, scriptOf(edited)];
  if (!is || !couldShow(symptom, edited) || isFatal(symptom)) return false;
  const shift = symptom.index < was.stated ? is.stated - was.stated : is.actions.length - was.actions.length;
  const facets = (await experiments.ask(edited))?.observations[symptom.index + shift]?.facets;
  return facets !== undefined && hasValue(facets, symptom, symptom.got);
}

/** A function is often built on a plainer one. If that gives the same wrong answer, the bug is there. */
async function withPlainerCall(
  experiments: Experiments,
  { experiment: { draft }, symptom }: Reproduction,
  known: Change[],
) {
  if (symptom.index !== draft.actions.length - 1 || !isResult(symptom.facet)) return undefined;
  for (const plain of endedByPlainerCall(draft)) {
    const { name } = (plain.actions.at(-1) as Action & { type: 'call' }).call;
    const found = await lookFor({ ...symptom, name }, experiments, plain, known);
    if (found?.symptom.got === symptom.got) return found;
  }
  return undefined;
}
