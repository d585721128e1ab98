// The ways in which a program can break the protocol.
// Baselines and known-failure files hold these words, so changing them needs a new format.
import { printable } from '../scenario/bytes.js';

export class ProtocolError extends Error {}

type Words = Record<string, (...facts: never[]) => string>;

const EXPECTED = {
  string: () => 'a string such as x1b41',
  integer: () => 'a decimal integer',
  integers: (count: number) => `${count} integers with commas between`,
  line: (first: string) => `a "${first}" line`,
  exactly: (line: string) => `"${line}"`,
  fields: (first: string) => `name=value words after "${first}"`,
  field: (name: string) => `${name}=… in the answer`,
  termios: (count: number) => `termios=IFLAG,OFLAG,LFLAG,STRING with ${count} control characters`,
  form: (forms: readonly string[]) => `"terminfo" and one of ${forms.join(', ')}`,
  handshake: (lists: readonly string[]) => `name, ${lists.join(', ')}, terminfo or ready`,
  numberedName: (example: string) => `a name and a decimal number, as in ${example}`,
  silence: () => 'silence between calls',
  wait: () => 'a wait of 0 ms or more',
} satisfies Words;

const PROBLEMS = {
  longLine: (bytes: number) => `a line is longer than ${bytes} bytes`,
  longHandshakeLine: (bytes: number) => `a line of the handshake is longer than ${bytes} bytes`,
  neverReady: (lines: number) => `the handshake has no "ready" in its first ${lines} lines`,
  version: (own: string, ours: number) => `it speaks version ${own}, and this player speaks ${ours}`,
  noMark: () => 'it wrote no mark to its terminal',
  flood: () => 'it floods the socket',
} satisfies Words;

/** The program sent `text` where something else was due. */
export function unexpected<Name extends keyof typeof EXPECTED>(
  text: string,
  expected: Name,
  ...facts: Parameters<(typeof EXPECTED)[Name]>
): ProtocolError {
  const shown = text.length > 120 ? `${text.slice(0, 120)}…` : text;
  const words = (EXPECTED[expected] as (...all: unknown[]) => string)(...facts);
  return new ProtocolError(`expected ${words}, and got "${printable(shown)}"`);
}

export const protocolError = <Name extends keyof typeof PROBLEMS>(
  problem: Name,
  ...facts: Parameters<(typeof PROBLEMS)[Name]>
): ProtocolError => new ProtocolError((PROBLEMS[problem] as (...all: unknown[]) => string)(...facts));
