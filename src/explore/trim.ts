// Takes single actions out of a failing script. A move holds several, so shrinking the sketch leaves some to spare.
import { ScriptBuilder } from '../script/builder.js';
import { InputError } from '../script/errors.js';
import { type Action, defaultSetup, type Script, type Setup } from '../script/script.js';

/** Undefined if the actions make no script, as when a window is used and never made. */
function rebuilt(setup: Setup, actions: readonly Action[], withScreen: boolean): Script | undefined {
  const builder = new ScriptBuilder();
  try {
    builder.setUp(setup);
    for (const action of actions) {
      if (action.type === 'call') builder.call(action.call);
      else if (action.type === 'event') builder.event(action.event, action.after);
      else if (action.type === 'pass') builder.pass(action.ms);
    }
    return builder.finish(withScreen);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function* simplerThan({ setup, actions: all, stated }: Script): Generator<Script | undefined> {
  const actions = all.slice(0, stated);
  const scriptOf = (start: Setup, some: Action[]) => rebuilt(start, some, all.at(-1)?.type === 'screen');
  for (let i = actions.length - 1; i >= 0 && actions.length > 1; i--)
    yield scriptOf(setup, actions.toSpliced(i, 1));
  for (const [i, action] of actions.entries()) {
    if (action.type === 'event' && action.after > 0)
      yield scriptOf(setup, actions.with(i, { ...action, after: 0 }));
  }
  for (const [field, value] of Object.entries(defaultSetup())) {
    if (JSON.stringify(setup[field as keyof Setup]) !== JSON.stringify(value))
      yield scriptOf({ ...setup, [field]: value }, actions);
  }
}

export async function trim(script: Script, fails: (script: Script) => Promise<boolean>): Promise<Script> {
  for (const simpler of simplerThan(script)) {
    if (simpler && (await fails(simpler))) return trim(simpler, fails);
  }
  return script;
}
