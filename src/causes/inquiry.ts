// Sorts failures that look alike into bugs. The first is shrunk. Each of the others is narrowed to what a known
// bug needs; if it then still fails as it did, it is that bug, and if not it is shrunk in its turn.
import { needsSurroundings } from '../player/processes/surroundings.js';
import { BLOCKS } from '../script/script.js';
import { type Draft, isRead, isUsualMode } from '../shrink/drafts.js';
import { narrowedTo } from '../shrink/ingredients.js';
import { shrink } from '../shrink/shrink.js';
import { endedByTyping } from '../shrink/simpler.js';
import type { Symptom } from '../verdict/result.js';
import { explains, namesItsBug } from '../verdict/symptom-kinds.js';
import type { Play } from './experiments.js';
import { nameBug } from './naming.js';
import type { Proof } from './proof.js';
import { isSameAnswer, lookFor, type Sighting } from './sighting.js';

/** Enough for a scenario of twenty steps; the median one takes about ten. */
const USUAL_TRIES = 60;
/** A hang gets this many times fewer tries, as each takes the whole of --timeout. So does a job, which needs new processes. */
const SLOWNESS = 20;
/** How many known bugs a failure is tried against. */
const MOST_NARROWINGS = 3;
/** Past this many bugs with one symptom, further failures are not shrunk. */
const MOST_SHRUNK = 24;
const MOST_HANGS_SHRUNK = 2;

/** What an inquiry has found so far. It is plain data, so another lane can take the inquiry up. */
export interface KnownBugs {
  bugs: { model: Draft; proof: Proof; isLocated: boolean }[];
  /** How many failures have been shrunk. */
  shrunk: number;
}

export class Inquiry {
  constructor(
    private readonly tries = USUAL_TRIES,
    readonly known: KnownBugs = { bugs: [], shrunk: 0 },
  ) {}

  /** The proof of the bug behind a symptom of this draft, or undefined if none is found. */
  async explain(play: Play, draft: Draft, target: Symptom): Promise<Proof | undefined> {
    return (await this.recognise(play, draft, target)) ?? this.discover(play, draft, target);
  }

  /** The proof of a bug that is known already. */
  async recognise(play: Play, draft: Draft, target: Symptom): Promise<Proof | undefined> {
    const isHang = target.facet === 'hang';
    let narrowings = isHang ? 1 : MOST_NARROWINGS;
    for (const { model, proof, isLocated } of this.known.bugs) {
      if (isLocated) return proof;
      const narrowed = narrowedTo(model, draft);
      if (!narrowed || narrowings-- <= 0) continue;
      // What hangs with the ingredients of a known hang is not worth waiting for again.
      if (isHang || (await lookFor(target, play, narrowed))?.earlier.every((one) => !explains(one, target)))
        return proof;
    }
    return undefined;
  }

  private async discover(play: Play, draft: Draft, target: Symptom): Promise<Proof | undefined> {
    if (this.known.shrunk++ >= (target.facet === 'hang' ? MOST_HANGS_SHRUNK : MOST_SHRUNK)) return undefined;
    const best = await shortestSighting(play, draft, target, this.tries);
    if (!best) return undefined;
    const root = refusedCall(best) ?? (await wrongTimer(play, best)) ?? (await plainerRead(play, best));
    const proof =
      (root && (await new Inquiry(this.tries).explain(play, ...root))) ?? (await nameBug(play, best));
    const isLocated = !root && namesItsBug(best.symptom);
    this.known.bugs.push({ model: best.experiment.draft, proof, isLocated });
    return proof;
  }
}

async function shortestSighting(
  play: Play,
  draft: Draft,
  target: Symptom,
  tries: number,
): Promise<Sighting | undefined> {
  const isHang = target.facet === 'hang';
  // A job or a pipe needs new processes, which is slow, so the scenario is first tried without.
  const plain = { ...draft, setup: { ...draft.setup, starts: [] } };
  const without = needsSurroundings(draft.setup) ? await lookFor(target, play, plain) : undefined;
  let best = without?.earlier.length === 0 ? without : await lookFor(target, play, draft);
  if (!best) return undefined;
  const accepts = async (shorter: Draft) => {
    const next = await lookFor(target, play, shorter);
    const isNoWorse = next?.earlier.every((one) => best!.earlier.some(({ kind }) => kind === one.kind));
    if (isNoWorse) best = next;
    return Boolean(isNoWorse);
  };
  const isSlow = isHang || needsSurroundings(best.experiment.draft.setup);
  await shrink(best.experiment.draft, accepts, isSlow ? Math.ceil(tries / SLOWNESS) : tries);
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
function refusedCall({ experiment: { draft }, earlier }: Sighting): Root {
  const refusal = earlier.find(({ expected, got }) => expected === 'OK' && got === 'ERR');
  return refusal && [{ ...draft, actions: draft.actions.slice(0, refusal.index + 1) }, refusal];
}

/** A read that meets input at the edge of a wrong timer returns the wrong thing. Without that input, the timer shows. */
async function wrongTimer(play: Play, { experiment: { draft }, symptom }: Sighting): Promise<Root> {
  const last = draft.actions.findLastIndex((action) => action.type === 'event' && action.after > 0);
  if (symptom.facet !== 'returns' || last < 0) return undefined;
  const without = { ...draft, actions: draft.actions.toSpliced(last, 1) };
  const [first] = (await play(without, false))?.symptoms ?? [];
  return first?.facet === 'after' ? [without, first] : undefined;
}

/** A read needs something to end it. If it goes wrong in the same way when typing does that, the rest is no part of the bug. */
async function plainerRead(play: Play, { experiment: { draft }, symptom }: Sighting): Promise<Root> {
  for (const plain of endedByTyping(draft)) {
    const [first] = (await play(plain, false))?.symptoms ?? [];
    if (first && isSameAnswer(first, symptom)) return [plain, first];
  }
  return undefined;
}
