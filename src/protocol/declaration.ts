// The handshake, in which a subject says what it can do.
import { printable } from '../script/bytes.js';
import { PROTOCOL_VERSION, ProtocolError, unexpected, wordsOf } from './words.js';

export type ClockName = 'virtual' | 'real';

export interface Declaration {
  name: string;
  calls: string[];
  observes: string[];
  clocks: string[];
  /** `reuse`: one process plays many scenarios. `sync`: it wants a `sync` request after each signal. */
  features: string[];
  dialects: string[];
}

const LISTS = ['calls', 'observes', 'clocks', 'features', 'dialects'] as const;
const MOST_LINES = 200;

export function encodeDeclaration(declaration: Declaration): string[] {
  const lists = LISTS.map((list) => [list, ...declaration[list]].join(' '));
  return [`hello ${PROTOCOL_VERSION}`, `name ${declaration.name}`, ...lists, 'ready'];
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
  };
  for (let count = 0; count < MOST_LINES; count++) {
    const line = await nextLine();
    const [head, ...words] = wordsOf(line);
    const list = LISTS.find((name) => name === head);
    if (list) declaration[list] = declaration[list].concat(words.map(printable));
    else if (head === 'name') declaration.name = printable(words.join(' ').slice(0, 100));
    else if (head === 'ready')
      return declaration.clocks.length > 0 ? declaration : { ...declaration, clocks: ['real'] };
    else throw unexpected(`name, ${LISTS.join(', ')} or ready`, line);
  }
  throw new ProtocolError(`the handshake has no "ready" in its first ${MOST_LINES} lines`);
}
