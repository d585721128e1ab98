// Makes a failing scenario as short as it can, in a bounded number of tries.
import { type Draft, textOf } from './drafts.js';

/** An edit gives the drafts that it can make, those that remove the most first. */
export type Edit = (draft: Draft) => Draft[];

/** `accepts` says whether a draft still fails as it should. The same draft is never offered twice. */
export async function shrink(
  start: Draft,
  accepts: (draft: Draft) => Promise<boolean>,
  mostTries: number,
  edits: Edit[],
): Promise<Draft> {
  let best = start;
  const tried = new Set([textOf(start)]);
  for (let before; before !== best;) {
    before = best;
    for (const edit of edits) {
      // After a success the next draft has moved up into the same place.
      for (let [drafts, at] = [edit(best), 0]; at < drafts.length && tried.size <= mostTries; at++) {
        const draft = drafts[at]!;
        const text = textOf(draft);
        if (tried.has(text)) continue;
        tried.add(text);
        if (await accepts(draft)) [drafts, at] = [edit((best = draft)), at - 1];
      }
    }
  }
  return best;
}
