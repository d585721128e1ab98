// Fills in a parameterised capability, in the stack language of terminfo(5). Numbers only.

const BINARY: Record<string, (a: number, b: number) => number | boolean> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b ? Math.trunc(a / b) : 0),
  m: (a, b) => (b ? a % b : 0),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '=': (a, b) => a === b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  A: (a, b) => Boolean(a && b),
  O: (a, b) => Boolean(a || b),
};

const RADIX: Record<string, number> = { d: 10, s: 10, o: 8, x: 16, X: 16 };
const FORMAT = /^%(?::([-+# ]*)|[# ]*)(\d{0,3})(?:\.(\d{1,2}))?([doxXs])$/;
const TOKEN = /%(?:p\d|[Pg][a-zA-Z]|'[^]'|\{\d+\}|(?::[-+# ]*|[# ]*)\d*(?:\.\d+)?[doxXs]|[^])|[^%]+/g;

export function tparm(capability: string, ...given: number[]): string {
  const tokens = capability.match(TOKEN) ?? [];
  const parameters = [...given];
  const stack: number[] = [];
  const variables = new Map<string, number>();
  // Entries converted from termcap never push: they take their parameters in order.
  const implicit = !capability.includes('%p');
  const pop = () => stack.pop() ?? (implicit ? parameters.shift() : 0) ?? 0;
  let output = '';

  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i]!;
    const operator = token.charAt(1);
    const binary = BINARY[operator];
    if (!token.startsWith('%')) output += token;
    else if (FORMAT.test(token)) output += format(token, pop());
    else if (operator === '%') output += '%';
    else if (operator === 'c') output += String.fromCharCode(pop() & 0xff || 0x80);
    else if (operator === 'p') stack.push(parameters[Number(token[2]) - 1] ?? 0);
    else if (operator === 'P') variables.set(token.charAt(2), pop());
    else if (operator === 'g') stack.push(variables.get(token.charAt(2)) ?? 0);
    else if (operator === "'") stack.push(token.charCodeAt(2));
    else if (operator === '{') stack.push(Number(token.slice(2, -1)));
    else if (operator === '!') stack.push(Number(!pop()));
    else if (operator === '~') stack.push(~pop());
    else if (operator === 'i') parameters.splice(0, 2, ...parameters.slice(0, 2).map((value) => value + 1));
    else if (operator === 't') i = pop() ? i : skipBranch(tokens, i, true);
    else if (operator === 'e') i = skipBranch(tokens, i, false);
    else if (binary) {
      const right = pop();
      stack.push(Number(binary(pop(), right)));
    }
  }
  return output;
}

function format(token: string, value: number): string {
  const [, flags = '', width = '', precision = '', type = 'd'] = FORMAT.exec(token) ?? [];
  const digits = value.toString(RADIX[type]).padStart(Number(precision), '0');
  const text = type === 'X' ? digits.toUpperCase() : digits;
  if (flags.includes('-')) return text.padEnd(Number(width));
  return text.padStart(Number(width), width.startsWith('0') ? '0' : ' ');
}

/** The index of the token that ends the branch which starts after `from`. */
function skipBranch(tokens: string[], from: number, stopAtElse: boolean): number {
  let depth = 0;
  for (let i = from + 1; i < tokens.length; i++) {
    if (tokens[i] === '%?') depth++;
    else if (tokens[i] === '%;' && depth-- === 0) return i;
    else if (tokens[i] === '%e' && depth === 0 && stopAtElse) return i;
  }
  return tokens.length;
}
