// A script taken apart for editing, and put together again.
import { InputError } from '../../files/errors.js';
import { ScriptBuilder } from '../builder.js';
import type { Template } from '../bytes.js';
import { signatureOf } from '../functions.js';
import { type Action, describeAction, describeSetup, type Script, type Setup } from '../script.js';

/** A script without looks or stated values, for editing. */
export interface Draft {
  setup: Setup;
  actions: Action[];
}

/** The draft of a script, up to and including action `last`. */
export function draftOf({ setup, actions }: Script, last = Infinity): Draft {
  const kept = actions.filter(({ type }, index) => index <= last && type !== 'look' && type !== 'screen');
  return { setup, actions: kept };
}

/** Undefined if the actions make no script, as when a window is used and never made. */
export function scriptOf({ setup, actions }: Draft, withScreen = true): Script | undefined {
  const builder = new ScriptBuilder();
  try {
    builder.setUp(setup);
    for (const action of actions) {
      if (action.type === 'call') builder.call(action.call);
      else if (action.type === 'event') builder.event(action.event, action.after);
      else if (action.type === 'pass') builder.pass(action.ms);
      else if (action.type === 'poll') builder.poll();
      else if (action.type === 'exit') builder.lookAtProgram();
    }
    return builder.finish(withScreen);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export const textOf = ({ setup, actions }: Draft): string =>
  [...describeSetup(setup), ...actions.map(describeAction)].join('\n');

export const isCallOf = (name: string, action: Action): boolean =>
  action.type === 'call' && action.call.name === name;

export const isRead = (action: Action): action is Action & { type: 'call' } =>
  action.type === 'call' && signatureOf(action.call.name).reads !== undefined;

export const typedBy = (action: Action): Template | undefined =>
  action.type === 'event' && action.event.type === 'send' ? action.event.bytes : undefined;

/** The same event with other bytes, or no event if `bytes` is empty. */
export const typing = (action: Action, bytes: Template): Action[] =>
  action.type === 'event' && bytes.length > 0 ? [{ ...action, event: { type: 'send', bytes } }] : [];

/** Nearly every program makes these calls. Without them a scenario may fail in the same way for another reason. */
export const isUsualMode = (action: Action): boolean =>
  action.type === 'call' && ['cbreak', 'noecho'].includes(action.call.name);
