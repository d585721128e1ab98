// Finds the change to ncurses that a subject lacks, or has and the reference has not. Our library plays each version.
import type { Draft } from '../../scenario/shrink/drafts.js';
import type { Trace } from '../../scenario/trace.js';
import { NEWEST_PATCH } from '../../terminal/dialects.js';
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
  draft: Draft,
  fits: (trace: Trace | undefined) => boolean,
): Promise<VersionChange | undefined> {
  const own = await experiments.patch();
  for (let fitting of [OLDEST_PATCH, NEWEST_PATCH]) {
    if (!fits(await experiments.askVersion(draft, fitting))) continue;
    let unfitting = own;
    // Our library may itself differ from a live oracle, and then says nothing of versions.
    if (fits(await experiments.askVersion(draft, unfitting))) return undefined;
    while (Math.abs(fitting - unfitting) > 1) {
      const middle = Math.floor((fitting + unfitting) / 2);
      if (fits(await experiments.askVersion(draft, middle))) fitting = middle;
      else unfitting = middle;
    }
    return { patch: Math.max(fitting, unfitting), side: fitting < unfitting ? 'before' : 'since' };
  }
  return undefined;
}
