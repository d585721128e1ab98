// Shrinks a whole program's failing scenario by removing keys and other events.
import type { Action, Script } from '../scenario/script.js';
import { type Draft, typedBy, typing } from '../scenario/shrink/drafts.js';
import { type Edit, shrink } from '../scenario/shrink/shrink.js';
import { unitsOf } from '../scenario/shrink/typed-units.js';
import { closingLooks } from './command.js';

const MOST_TRIES = 40;

/** The lists that lack one run of a list: first its halves, then its quarters, and so on. */
function withoutRuns<Item>(items: Item[]): Item[][] {
  const lists: Item[][] = [];
  for (
    let size = items.length;
    size > 0 && lists.length < MOST_TRIES;
    size = size > 1 ? Math.ceil(size / 2) : 0
  )
    for (let at = 0; at < items.length; at += size) lists.push(items.toSpliced(at, size));
  return lists;
}

const fewerActions: Edit = ({ setup, actions }) =>
  withoutRuns(actions).map((some) => ({ setup, actions: some }));

const fewerKeys: Edit = ({ setup, actions }) =>
  actions.flatMap((action, i) =>
    withoutRuns(unitsOf(typedBy(action) ?? [])).map((units) => ({
      setup,
      actions: actions.toSpliced(i, 1, ...typing(action, units)),
    })),
  );

/** A draft as a script that states nothing, and looks at the screen only at its end. */
function scriptOf({ setup, actions }: Draft): Script {
  const all = [...actions, ...closingLooks(setup, [])];
  return { setup, actions: all, steps: all.map(() => 0), stated: actions.length, expectations: [] };
}

/**
 * The shortest script found for which `stillDiffers` holds, from the actions up to the step at fault. Undefined if it
 * does not hold even for all of them. Each look becomes a pause of `drawingMs`.
 */
export async function fewestKeys(
  { setup, actions, steps }: Script,
  step: number,
  drawingMs: number,
  stillDiffers: (script: Script) => Promise<boolean>,
): Promise<Script | undefined> {
  const played = actions.filter((_, index) => steps[index]! <= step);
  const kept = played.flatMap((action, i): Action[] => {
    if (action.type === 'event' || action.type === 'pass') return [action];
    const isLast = !played.slice(i).some(({ type }) => type === 'event' || type === 'pass');
    return played[i - 1]?.type === 'event' && !isLast ? [{ type: 'pass', ms: drawingMs }] : [];
  });
  const accepts = (draft: Draft) => stillDiffers(scriptOf(draft));
  const whole = { setup, actions: kept };
  return (await accepts(whole))
    ? scriptOf(await shrink(whole, accepts, MOST_TRIES, [fewerActions, fewerKeys]))
    : undefined;
}
