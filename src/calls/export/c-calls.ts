// A scenario's call as a C expression.
import type { Description } from '../../engine/pty/description.js';
import { fill } from '../../scenario/bytes.js';
import { type Call, isTemplate, isWindow, STDSCR } from '../../scenario/call.js';
import { expressionOf, signatureOf } from '../../scenario/functions.js';
import { formatValue } from '../../scenario/values.js';
import { cString, cValue } from './c-text.js';

/** A scenario's own name for a window might be a keyword or a macro in C. */
export const cWindow = (name: string): string => (name === STDSCR ? name : `win_${name}`);

export function cCall({ name, args }: Call, { stored }: Description): string {
  const kinds = signatureOf(name).args;
  const words = args.map((argument, i) => {
    const kind = kinds[i]!;
    if (argument === null) return kind === 'window' ? 'no_window' : 'NULL';
    if (isWindow(argument)) return cWindow(argument.window);
    if (isTemplate(argument)) return cString(fill(argument, stored));
    if (kind === 'boolean') return argument ? 'TRUE' : 'FALSE';
    return kind === 'key' || kind === 'mask' || kind === 'character'
      ? cValue(formatValue(argument, kind), kind === 'key')
      : String(argument);
  });
  return expressionOf(name, words);
}
