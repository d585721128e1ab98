// Scenarios for a port that leaves the terminal's keypad mode alone, and so is sent other bytes for some keys.
import { type Bytes, fill } from '../scenario/bytes.js';
import { type Action, functionsCalled, type Script, templatesOf } from '../scenario/script.js';
import type { Trace } from '../scenario/trace.js';
import { withoutKeypadMode } from '../terminal/keypad-mode.js';
import type { Terminfo } from '../terminal/terminfo/entry.js';

/** Rewrites a script's keys for normal keypad mode. Returns undefined if no terminal would send such keys in that mode. */
export function forNormalKeypad(
  script: Script,
  terminfo: Terminfo,
  lookUp: (name: string) => Bytes,
): Script | undefined {
  if (!functionsCalled(script).includes('keypad')) return script;
  const bytesOf = (action: Action) =>
    templatesOf(action)
      .map((template) => fill(template, lookUp))
      .join('');
  const changes = (bytes: Bytes) => withoutKeypadMode(bytes, terminfo) !== bytes;
  if (script.actions.some((action) => action.type === 'call' && changes(bytesOf(action)))) return undefined;

  const typed = script.actions.map((action) => (action.type === 'event' ? bytesOf(action) : ''));
  const sent = withoutKeypadMode(typed.join(''), terminfo);
  if (sent === undefined || sent === typed.join('')) return sent === undefined ? undefined : script;
  let end = 0;
  const actions = script.actions.map((action, i): Action => {
    const bytes = sent.slice(end, (end += typed[i]!.length));
    return bytes && action.type === 'event' ? { ...action, event: { type: 'send', bytes: [bytes] } } : action;
  });
  return { ...script, actions };
}

/** Whether the byte that was changed reached the program as itself. */
export const showsChangedByte = ({ observations }: Trace): boolean =>
  observations.some(({ facets }) => facets.returns === "'O'" || /^["'].*O/.test(facets.with ?? ''));
