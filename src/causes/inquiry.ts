// Sorts failures that look alike into bugs. The first is shrunk. Each of the others is narrowed to what a known
// bug needs; if it then still fails as it did, it is that bug, and if not it is shrunk in its turn.
import { needsSurroundings } from '../player/processes/surroundings.js';
import { parseCall } from '../script/call.js';
import { BLOCKS } from '../script/script.js';
import { type Draft, isRead, isUsualMode } from '../shrink/drafts.js';
import { ingredientsOf, narrowedTo } from '../shrink/ingredients.js';
import { shrink } from '../shrink/shrink.js';
import type { Symptom } from '../verdict/result.js';
import { explains, familyOf, isFatal, isLocated, NULL_WINDOW } from '../verdict/symptom-kinds.js';
import { classOf } from '../verdict/symptoms.js';
import type { Experiment, Play } from './experiments.js';
import { type Proof, proofOf } from './proof.js';

/** Enough for a scenario of twenty steps; the median one takes about ten. */
const MOST_TRIES = 60;
/** Each try of a hang takes the whole of --timeout, and each of a job needs new processes on both sides. */
const MOST_SLOW_TRIES = 3;
/** How many known bugs a failure is tried against. */
const MOST_NARROWINGS = 3;
/** Past this many bugs with one symptom, further failures are not shrunk. */
const MOST_SHRUNK = 24;

/** A crash, a wrong mode or a wrong time may come of any call. */
const isOfItsCall = (symptom: Symptom) =>
  !isFatal(symptom) &&
  symptom.facet !== 'modes' &&
  symptom.facet !== 'after' &&
  (classOf(symptom.facet) !== 'display' || symptom.call.includes('get'));

/** Stricter than having one kind, or the shrinker would slip from one bug to another, as from one timer to the next. */
function isSame(a: Symptom, b: Symptom): boolean {
  const lagOf = ({ facet, expected, got }: Symptom) =>
    facet === 'after' ? Number(got) - Number(expected) : 0;
  // A read may wait for one timer many times.
  const addsUp = lagOf(a) === lagOf(b) || lagOf(b) % lagOf(a) === 0;
  const endsAlike = a.facet === b.facet && (a.got === BLOCKS) === (b.got === BLOCKS) && addsUp;
  return a.kind === b.kind && endsAlike && (!isOfItsCall(a) || familyOf(a.call) === familyOf(b.call));
}

export interface Sighting {
  experiment: Experiment;
  symptom: Symptom;
  /** What differs before it. */
  earlier: Symptom[];
}

/** Plays a draft, if it could show the target at all, and looks for the target in what differs. */
export async function lookFor(target: Symptom, play: Play, draft: Draft): Promise<Sighting | undefined> {
  const hasCall = draft.actions.some(
    (action) => action.type === 'call' && familyOf(`${action.call.name}(`) === familyOf(target.call),
  );
  if (!hasCall && isOfItsCall(target)) return undefined;
  const experiment = await play(draft, target.expected === BLOCKS);
  const symptom = experiment?.symptoms.find((one) => isSame(one, target));
  if (!experiment || !symptom) return undefined;
  const earlier = experiment.symptoms
    .slice(0, experiment.symptoms.indexOf(symptom))
    .filter(({ index, facet }) => index !== symptom.index || facet !== symptom.facet);
  return { experiment, symptom, earlier };
}

/** The ingredients, less the differences between two ways of making the same event. */
function essenceOf({ kind }: Symptom, all: Set<string>): Set<string> {
  const essence = new Set(all);
  // A control character that ncurses reads as a key is one, on whichever terminal has it.
  if (kind.includes(' for a key') && essence.delete('typed a control character'))
    essence.add('typed a key').delete('terminal');
  // A resize needs a size to start from that is not its own.
  if (essence.has('resize')) essence.delete('size');
  return essence;
}

function keyOf(symptom: Symptom, ingredients: Set<string>): string {
  if (symptom.kind === NULL_WINDOW || isLocated(symptom)) return symptom.kind;
  // The terminal's modes are seen at any read.
  if (symptom.facet === 'modes')
    return `${symptom.kind}: ${[...ingredients]
      .filter((one) => !/get|send|typed/.test(one))
      .sort()
      .join(' ')}`;
  // The wrong value tells bugs apart only where it comes of what was typed.
  const isOfInput = [...ingredients].some((one) => one.startsWith('typed'));
  const kind = isOfInput
    ? symptom.kind
    : symptom.kind.replace(/^returns a (?:byte|key) for .*/, 'returns another value');
  return `${kind}: ${[...ingredients].sort().join(' ')}`;
}

/** What an inquiry has found so far. It is plain data, so another lane can take the inquiry up. */
export interface KnownBugs {
  bugs: { model: Draft; proof: Proof; isLocated: boolean }[];
  /** How many failures have been shrunk. */
  shrunk: number;
}

export class Inquiry {
  constructor(readonly known: KnownBugs = { bugs: [], shrunk: 0 }) {}

  /** The proof of the bug behind a symptom of this draft, or undefined if none is found. */
  async explain(play: Play, draft: Draft, target: Symptom): Promise<Proof | undefined> {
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
    if (this.known.shrunk++ >= (isHang ? 2 : MOST_SHRUNK)) return undefined;

    // A start that needs new processes is dear to play, so it is the first thing to go.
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
    await shrink(best.experiment.draft, accepts, isSlow ? MOST_SLOW_TRIES : MOST_TRIES);
    const { actions, setup } = best.experiment.draft;
    // A read that waits may do so only because the usual modes are gone.
    if (
      actions.some(isUsualMode) &&
      !isHang &&
      (!actions.some(isRead) || (target.got !== BLOCKS && target.facet !== 'after'))
    )
      await accepts({ setup, actions: actions.filter((action) => !isUsualMode(action)) });
    const proof = (await asWrongTime(play, best)) ?? (await proofFor(play, best));
    const isLocated = isFatal(best.symptom) && proof.key === best.symptom.kind;
    this.known.bugs.push({ model: best.experiment.draft, proof, isLocated });
    return proof;
  }
}

/** A read that meets input at the edge of a wrong timer returns the wrong thing. Without that input, the timer shows. */
async function asWrongTime(play: Play, { experiment: { draft }, symptom }: Sighting) {
  const last = draft.actions.findLastIndex((action) => action.type === 'event' && action.after > 0);
  if (symptom.facet !== 'returns' || last < 0) return undefined;
  const without = { ...draft, actions: draft.actions.toSpliced(last, 1) };
  const [first] = (await play(without, false))?.symptoms ?? [];
  return first?.facet === 'after' ? new Inquiry().explain(play, without, first) : undefined;
}

async function proofFor(play: Play, { experiment, symptom: seen }: Sighting): Promise<Proof> {
  const { draft, symptoms } = experiment;
  const symptom = symptoms.find((one) => one === seen || explains(one, seen))!;
  const ingredients = ingredientsOf(draft);
  const refresh = { type: 'call', call: parseCall('refresh()') } as const;
  const onlyEchoes = [...ingredients].every((one) => /^(?:get|send|typed|keypad)/.test(one));
  const refreshed =
    symptom.facet === 'screen' &&
    onlyEchoes &&
    (await play({ ...draft, actions: [...draft.actions, refresh] }, false));
  const isMendedByRefresh = Boolean(refreshed && refreshed.symptoms.length === 0);
  const key = isMendedByRefresh
    ? `unshown ${familyOf(symptom.call)}`
    : keyOf(symptom, essenceOf(symptom, ingredients));
  return proofOf(key, experiment, symptom, isMendedByRefresh);
}
