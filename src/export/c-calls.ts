// A scenario's call as a C expression, from the table that the oracle is built from.
import { readFileSync } from 'node:fs';
import { source } from '../binaries/compiler.js';
import type { Description } from '../player/pty/description.js';
import { fill } from '../script/bytes.js';
import { type Call, isTemplate, isWindow, STDSCR } from '../script/call.js';
import { signatureOf } from '../script/functions.js';
import { formatValue } from '../script/values.js';
import { cString, cValue } from './c-text.js';

export interface CCall {
  /** The macro of calls.def that says what the call gives back. */
  result: string;
  expression: string;
}

const TABLE = new Map(
  [...readFileSync(source('calls.def'), 'utf8').matchAll(/^CALL\((\w+), (\w+)\((.*)\)\)$/gm)].map(
    ([, name, result = '', expression = '']) => [name, { result, expression }],
  ),
);

/** A scenario's own name for a window might be a keyword or a macro in C. */
export const cWindow = (name: string): string => (name === STDSCR ? name : `win_${name}`);

export function cCall({ name, args, assigns }: Call, { stored }: Description): CCall {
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
  // The table counts the variable that takes a new window as the first argument.
  if (assigns) words.unshift(cWindow(assigns));
  const { result, expression } = TABLE.get(name)!;
  const filled = expression.replace(
    /\b(?:INT|BOOL|MASK|BYTES)\((\d)\)|\bWIN\b|\bPARENT\b/g,
    (word, index: string | undefined) =>
      words[index === undefined ? Number(word === 'PARENT') : Number(index)]!,
  );
  return { result, expression: filled };
}

export const isWideCall = (name: string): boolean => /wch|wstr|^key_name$/.test(name);

/** X/Open does not have these, or does not have them in curses.h. */
export const isExtension = (name: string): boolean =>
  /escdelay|mouse|_key$|key_defined|keyok|keybound|^is_|resize|wgetdelay|wenclose|getmax|nofilter|use_tioctl|use_extended|tigetstr|unctrl/.test(
    name,
  );
