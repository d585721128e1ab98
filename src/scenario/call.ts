// Parses and formats a call as steps write it: C syntax, without output buffers.
import { InputError, unknown } from '../files/errors.js';
import { checkLimit, LIMITS } from '../files/limits.js';
import { parseTemplate, quote, type Template } from './bytes.js';
import { type ArgumentKind, FUNCTIONS, signatureOf } from './functions.js';
import { byObject, byText } from './memo.js';
import { formatValue, parseValue } from './values.js';

/** A number, a string, a window's variable, or NULL. */
export type Argument = number | Template | { window: string } | null;

export interface Call {
  readonly name: string;
  readonly args: readonly Argument[];
  /** The variable that takes a new window. */
  readonly assigns?: string;
}

export const STDSCR = 'stdscr';

export const isWindow = (argument: Argument | undefined): argument is { window: string } =>
  typeof argument === 'object' && argument !== null && 'window' in argument;

export const isTemplate = (argument: Argument): argument is Template => Array.isArray(argument);

/** The window whose cursor is reported after a call: the one that it makes or names, or else stdscr. */
export const windowOf = ({ assigns, args: [first] }: Call): string =>
  assigns ?? (isWindow(first) ? first.window : STDSCR);

/** Splits at a separator that is outside quotes. */
function split(text: string, separator: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let quoteMark = '';
  for (let i = 0; i < text.length; i++) {
    const character = text.charAt(i);
    if (quoteMark && character === '\\') i++;
    else if (quoteMark) quoteMark = character === quoteMark ? '' : quoteMark;
    else if (character === '"' || character === "'") quoteMark = character;
    else if (character === separator) {
      parts.push(text.slice(start, i));
      start = i + 1;
    }
  }
  if (quoteMark) throw new InputError(`the quote ${quoteMark} is never closed`);
  return [...parts, text.slice(start)].map((part) => part.trim());
}

export function parseCalls(text: string): Call[] {
  const calls = split(text, ';')
    .filter(Boolean)
    .map((part) => parseCall(part));
  if (calls.length === 0) throw new InputError('expected a call, as in cbreak()');
  return calls;
}

export const parseCall = byText((text): Call => {
  const match = /^(?:([A-Za-z_]\w*)\s*=\s*)?(\w+)\s*\(([^]*)\)$/.exec(text.trim());
  if (!match)
    throw new InputError(`expected a call, as in keypad(stdscr, TRUE), and found: ${text.slice(0, 200)}`);
  const [, assigns, name = '', list = ''] = match;
  const signature = FUNCTIONS.get(name);
  if (!signature) throw unknown('function', name, FUNCTIONS.keys());

  const written = list.trim() === '' ? [] : split(list, ',');
  if (written.length !== signature.args.length) {
    throw new InputError(
      `${name} takes ${signature.args.length} argument(s) and was given ${written.length}; write ${name}(${signature.args.join(', ')})`,
    );
  }
  if (signature.createsWindow && (!assigns || [STDSCR, 'NULL'].includes(assigns))) {
    throw new InputError(`${name} needs a variable of its own; write w = ${name}(…)`);
  }
  if (assigns && !signature.createsWindow)
    throw new InputError(`${name} gives no window to put in ${assigns}`);
  const args = signature.args.map((kind, i) => parseArgument(written[i]!, kind));
  return assigns ? { name, args, assigns } : { name, args };
});

function parseArgument(text: string, kind: ArgumentKind): Argument {
  if ((kind === 'window' || kind === 'string or NULL') && /^null$/i.test(text)) return null;
  if (kind === 'window') {
    if (!/^[A-Za-z_]\w*$/.test(text))
      throw new InputError(`expected a window such as stdscr, and found: ${text}`);
    return { window: text };
  }
  if (kind === 'string' || kind === 'string or NULL') {
    if (!/^"[^]*"$/.test(text))
      throw new InputError(`expected a string in double quotes, and found: ${text}`);
    return parseTemplate(text.slice(1, -1));
  }
  const value = parseValue(text);
  if (kind === 'size') checkLimit('window size or position', value, LIMITS.size);
  return value;
}

export const formatCall = byObject(({ name, args, assigns }: Call): string => {
  const kinds = signatureOf(name).args;
  const written = args.map((argument, i) => formatArgument(argument, kinds[i]!));
  return `${assigns ? `${assigns} = ` : ''}${name}(${written.join(', ')})`;
});

function formatArgument(argument: Argument, kind: ArgumentKind): string {
  if (argument === null) return 'NULL';
  if (isWindow(argument)) return argument.window;
  if (isTemplate(argument)) return quote(argument);
  return kind === 'key' || kind === 'boolean' || kind === 'mask' || kind === 'character'
    ? formatValue(argument, kind)
    : String(argument);
}
