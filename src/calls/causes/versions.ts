// Finds the change to ncurses that a subject lacks, or has and the reference has not. Our library plays each version.
import type { Script } from '../../scenario/script.js';
import type { Trace } from '../../scenario/trace.js';
import { KNOWN_CHANGES, NEWEST_PATCH } from '../../terminal/dialects.js';
import type { Experiments } from './experiments.js';

/** Our library knows of no change before this. */
const OLDEST_PATCH = 20200101;

export interface VersionChange {
  /** The date of the patch that made it. */
  patch: number;
  /** On which side of it the subject stands. */
  side: 'before' | 'since';
}

/** `fits` says whether a trace has the subject's answer. */
export async function changeBehind(
  experiments: Experiments,
  script: Script,
  fits: (trace: Trace | undefined) => boolean,
): Promise<VersionChange | undefined> {
  const own = await experiments.patch();
  const fitsAt = async (patch: number) => fits(await experiments.askVersion(script, patch));
  const [fitsOld, fitsNew] = await Promise.all([fitsAt(OLDEST_PATCH), fitsAt(NEWEST_PATCH)]);
  // An answer that older and newer versions share tells no version. Nor does one that our library gives for the reference's.
  if (fitsOld === fitsNew || (await fitsAt(own))) return undefined;
  const side = fitsOld ? 'before' : 'since';
  const between = KNOWN_CHANGES.filter((date) => date > own !== fitsOld);
  for (const patch of fitsOld ? between.toReversed() : between)
    if (await fitsAt(fitsOld ? patch - 1 : patch)) return { patch, side };
  return undefined;
}
