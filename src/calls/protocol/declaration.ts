// The handshake, in which a subject says what it can do.
import { protocolError, unexpected } from '../../engine/protocol-errors.js';
import { TERMINAL_FORMS, type TerminalForm } from '../../engine/pty/description.js';
import { PROTOCOL_VERSION, wordsOf } from '../../engine/wire.js';
import { printable } from '../../scenario/bytes.js';
import { numbersOf } from './numbering.js';

export interface Declaration {
  name: string;
  calls: string[];
  /** The calls whose return value a binding does not pass on. */
  hides: string[];
  observes: string[];
  clocks: string[];
  /** Optional features of the protocol; see docs/protocol.md. */
  features: string[];
  dialects: string[];
  /** The startup modes that the subject supports, besides the default. */
  starts: string[];
  /** The subject's key codes, each as NAME=NUMBER. If there are none, it uses ncurses' codes. */
  keys: string[];
  buttons: string[];
  terminfo: TerminalForm;
  /** From `adapter`: how it was linked. */
  linked?: string;
}

const LISTS = ['calls', 'observes', 'clocks', 'features', 'dialects', 'starts', 'keys', 'buttons'] as const;
/** It is not among LISTS, as known failures hold the error that names those. */
const HIDES = 'hides' as const;
const MOST_LINES = 200;
const LONGEST_LINE = 200_000;

export function encodeDeclaration(declaration: Declaration): string[] {
  const lists = [...LISTS, ...(declaration.hides.length > 0 ? [HIDES] : [])].map((list) =>
    [list, ...declaration[list]].join(' '),
  );
  const { name, terminfo } = declaration;
  return [`hello ${PROTOCOL_VERSION}`, `name ${name}`, ...lists, `terminfo ${terminfo}`, 'ready'];
}

export async function readDeclaration(nextLine: () => Promise<string>): Promise<Declaration> {
  const hello = await nextLine();
  const version = /^hello (\d+)\s*$/.exec(hello)?.[1];
  if (!version) throw unexpected(hello, 'exactly', `hello ${PROTOCOL_VERSION}`);
  if (Number(version) !== PROTOCOL_VERSION) {
    throw protocolError('version', version.slice(0, 20), PROTOCOL_VERSION);
  }

  const declaration: Declaration = {
    name: '',
    calls: [],
    hides: [],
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
    if (line.length > LONGEST_LINE) throw protocolError('longHandshakeLine', LONGEST_LINE);
    const [head, ...words] = wordsOf(line);
    const list = [...LISTS, HIDES].find((name) => name === head);
    if (list) declaration[list] = declaration[list].concat(words.map(printable));
    else if (head === 'name') declaration.name = printable(words.join(' ').slice(0, 100));
    else if (head === 'linked') declaration.linked = words[0];
    else if (head === 'terminfo') {
      const form = TERMINAL_FORMS.find((name) => name === words[0]);
      if (!form) throw unexpected(line, 'form', TERMINAL_FORMS);
      declaration.terminfo = form;
    } else if (head === 'ready') {
      // Throws if the declared numbers are malformed.
      numbersOf(declaration);
      return declaration.clocks.length > 0 ? declaration : { ...declaration, clocks: ['real'] };
    } else throw unexpected(line, 'handshake', LISTS);
  }
  throw protocolError('neverReady', MOST_LINES);
}
