// The handshake, in which a subject says what it can do.
import { printable } from '../../scenario/bytes.js';
import { numbersOf } from './numbering.js';
import { PROTOCOL_VERSION, ProtocolError, unexpected, wordsOf } from '../../engine/wire.js';

export type ClockName = 'virtual' | 'real';

/** `compiled16` is the compiled form with 16-bit numbers. `none` is for a port that knows xterm by heart. */
export const TERMINAL_FORMS = ['compiled', 'compiled16', 'source', 'termcap', 'none'] as const;
export type TerminalForm = (typeof TERMINAL_FORMS)[number];

export interface Declaration {
  name: string;
  calls: string[];
  observes: string[];
  clocks: string[];
  /** docs/protocol.md describes them. */
  features: string[];
  dialects: string[];
  /** The ways of starting that it knows, besides the plain one. */
  starts: string[];
  /** Its own numbers, each as NAME=NUMBER. With none, they are ncurses'. */
  keys: string[];
  buttons: string[];
  terminfo: TerminalForm;
  /** From `adapter`: how it was linked. */
  linked?: string;
}

const LISTS = ['calls', 'observes', 'clocks', 'features', 'dialects', 'starts', 'keys', 'buttons'] as const;
const MOST_LINES = 200;
const LONGEST_LINE = 200_000;

export function encodeDeclaration(declaration: Declaration): string[] {
  const lists = LISTS.map((list) => [list, ...declaration[list]].join(' '));
  const { name, terminfo } = declaration;
  return [`hello ${PROTOCOL_VERSION}`, `name ${name}`, ...lists, `terminfo ${terminfo}`, 'ready'];
}

export async function readDeclaration(nextLine: () => Promise<string>): Promise<Declaration> {
  const hello = await nextLine();
  const version = /^hello (\d+)\s*$/.exec(hello)?.[1];
  if (!version) throw unexpected(`"hello ${PROTOCOL_VERSION}"`, hello);
  if (Number(version) !== PROTOCOL_VERSION) {
    throw new ProtocolError(
      `it speaks version ${version.slice(0, 20)}, and this player speaks ${PROTOCOL_VERSION}`,
    );
  }

  const declaration: Declaration = {
    name: '',
    calls: [],
    observes: [],
    clocks: [],
    features: [],
    dialects: [],
    starts: [],
    keys: [],
    buttons: [],
    terminfo: 'compiled',
  };
  for (let count = 0; count < MOST_LINES; count++) {
    const line = await nextLine();
    if (line.length > LONGEST_LINE)
      throw new ProtocolError(`a line of the handshake is longer than ${LONGEST_LINE} bytes`);
    const [head, ...words] = wordsOf(line);
    const list = LISTS.find((name) => name === head);
    if (list) declaration[list] = declaration[list].concat(words.map(printable));
    else if (head === 'name') declaration.name = printable(words.join(' ').slice(0, 100));
    else if (head === 'linked') declaration.linked = words[0];
    else if (head === 'terminfo') {
      const form = TERMINAL_FORMS.find((name) => name === words[0]);
      if (!form) throw unexpected(`"terminfo" and one of ${TERMINAL_FORMS.join(', ')}`, line);
      declaration.terminfo = form;
    } else if (head === 'ready') {
      // Refuses numbers that cannot be read.
      numbersOf(declaration);
      return declaration.clocks.length > 0 ? declaration : { ...declaration, clocks: ['real'] };
    } else throw unexpected(`name, ${LISTS.join(', ')}, terminfo or ready`, line);
  }
  throw new ProtocolError(`the handshake has no "ready" in its first ${MOST_LINES} lines`);
}
