// Plays a script to the reference with some changes, and gives what was observed at each of the script's own actions.
import type { Call } from '../../scenario/call.js';
import type { Facets } from '../../scenario/observations.js';
import type { Action, Script } from '../../scenario/script.js';
import { isRead } from '../../scenario/shrink/drafts.js';
import type { Trace } from '../../scenario/trace.js';
import type { Change } from './changes.js';
import { isNothing } from './symptom-kinds.js';

/** A delay depends on which reads return input, which depends on the delay. This many plays are enough to agree. */
const MOST_PLAYS = 3;
/** Each call that is added behind a read takes another play, as it changes what later reads return. */
const MOST_ADDED = 8;

const hasInput = ({ returns }: Facets) => returns !== undefined && !isNothing(returns);

function recoded(facets: Facets, action: Action, changes: Change[]): Facets {
  const name = action.type === 'call' && action.call.name;
  return changes.reduce(
    (now, { recode }) =>
      recode?.name === name && now[recode.facet]
        ? { ...now, [recode.facet]: recode.map(now[recode.facet]!) }
        : now,
    facets,
  );
}

/** The first read that is due a call behind it and has none yet. A key that such a call pushed back is due none. */
function nextAddition(
  { actions }: Script,
  observed: Facets[],
  added: Map<number, Call>,
  changes: Change[],
): [number, Call] | undefined {
  let isPushedBack = false;
  for (const [i, action] of actions.entries()) {
    if (!isRead(action)) continue;
    const { call } =
      changes.find(
        ({ afterRead }) => afterRead?.name === action.call.name && afterRead.value === observed[i]!.returns,
      )?.afterRead ?? {};
    if (call && !added.has(i) && !isPushedBack) return [i, call === 'again' ? action.call : call];
    isPushedBack = added.get(i)?.name === 'ungetch';
  }
  return undefined;
}

/** `ask` plays a script to the reference. Undefined if the changed script cannot be played. */
export async function imitate(
  script: Script,
  changes: Change[],
  ask: (changed: Script) => Promise<Trace | undefined>,
): Promise<Facets[] | undefined> {
  const setup = changes.reduce((now, change) => change.setup?.(now) ?? now, script.setup);
  const changers = script.actions.map((action) => changes.find((change) => change.action?.(action)));
  const delays = script.actions.map((action) =>
    changes.reduce((sum, { delay }) => sum + (isRead(action) && delay?.reads(action.call) ? delay.ms : 0), 0),
  );
  const added = new Map<number, Call>();
  let late = delays;
  for (let play = 1; ; play++) {
    const actions = changes.flatMap(({ first }): Action[] => (first ? [{ type: 'call', call: first }] : []));
    const places = script.actions.map((action, i) => {
      const place = actions.push(changers[i]?.action!(action) ?? action) - 1;
      if (added.has(i)) actions.push({ type: 'call', call: added.get(i)! });
      if (late[i]) actions.push({ type: 'pass', ms: late[i] });
      return place;
    });
    const trace = await ask({ setup, actions, steps: [], stated: actions.length, expectations: [] });
    if (!trace) return undefined;
    const observed = places.map((place, i): Facets => {
      const [own = {}, next = {}] = trace.observations.slice(place, place + 2).map(({ facets }) => facets);
      return added.has(i) && isRead(actions[place + 1]!)
        ? { ...next, after: own.after! + (next.after ?? 0) }
        : own;
    });
    const due = delays.map((ms, i) => (hasInput(observed[i]!) ? ms : 0));
    const addition = added.size < MOST_ADDED && nextAddition(script, observed, added, changes);
    if (addition) added.set(...addition);
    else if (
      play >= MOST_PLAYS + added.size ||
      due.every((ms, i) => ms === late[i] || i === places.length - 1)
    )
      return observed.map((facets, i) =>
        facets.returns === undefined
          ? facets
          : {
              ...recoded(facets, script.actions[i]!, changes),
              ...changers[i]?.answer,
              after: (facets.after ?? 0) + due[i]!,
            },
      );
    late = due;
  }
}
