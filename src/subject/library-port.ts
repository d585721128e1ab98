// Our own library as a port. It goes through the public exports, as any program would.
import * as curses from '../curses/index.js';
import { FUNCTIONS, type Signature } from '../script/functions.js';
import { DIALECTS } from '../terminal/dialects.js';
import type { Answer, Port, PortCall } from './port.js';

const { ERR, OK } = curses;

function readAnswer(result: number | curses.WideResult | curses.LineResult): Answer {
  const { errno } = curses;
  if (typeof result === 'number') return { value: result, errno };
  return { value: result.status, stored: 'bytes' in result ? result.bytes : result.value, errno };
}

const nameAnswer = (name: Uint8Array | string | null): Answer =>
  name === null ? ERR : { value: OK, stored: name };

/** The functions whose JavaScript shape is not C's. */
const RESHAPED: Record<string, PortCall> = {
  keyname(code: number) {
    const name = curses.keyname(code);
    return nameAnswer(name === null ? null : Buffer.from(name, 'latin1'));
  },
  key_name: (character: number) => nameAnswer(curses.key_name(character)),
  mousemask(mask: number): Answer {
    const old = { mask: 0 };
    return { value: curses.mousemask(mask, old), stored: old.mask };
  },
  getmouse(): Answer {
    const event = curses.getmouse();
    return event ? { value: OK, stored: [event.y, event.x, event.bstate] } : ERR;
  },
  ungetmouse: (bstate: number, y: number, x: number) => curses.ungetmouse({ y, x, bstate }),
};

function callFor(name: string, { reads }: Signature): PortCall {
  const call = RESHAPED[name] ?? (curses[name as keyof typeof curses] as PortCall);
  return reads
    ? async (...args) => readAnswer((await call(...args)) as Parameters<typeof readAnswer>[0])
    : call;
}

export const libraryPort: Port<curses.WINDOW> = {
  name: 'curses-conformance/curses',
  virtualClock: true,
  dialects: DIALECTS,
  observes: ['errno', 'signals', 'termios', 'modes', 'bells', 'screen'],
  start: ({ dialect, ...options }) => curses.initscr({ ...options, dialect: dialect as curses.Dialect }),
  end: curses.delscreen,
  calls: Object.fromEntries([...FUNCTIONS].map(([name, signature]) => [name, callFor(name, signature)])),
  cursor: curses.getyx,
  text: (window) => Array.from({ length: curses.getmaxyx(window)[0] }, (_, y) => curses.rowText(window, y)),
};
