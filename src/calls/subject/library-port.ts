// Our own library as a port. It goes through the public exports, as any program would.
import { closeSync, openSync } from 'node:fs';
import * as curses from '../../curses/index.js';
import { FUNCTIONS, type Signature } from '../../scenario/functions.js';
import { STARTS } from '../../scenario/script.js';
import { DIALECTS } from '../../terminal/dialects.js';
import { localeFrom } from '../../terminal/system/locale.js';
import type { Answer, Port, PortCall } from './port.js';

const { ERR, OK } = curses;

function readAnswer(result: number | curses.WideResult | curses.LineResult): Answer {
  const { errno } = curses;
  if (typeof result === 'number') return { value: result, errno };
  return { value: result.status, stored: 'bytes' in result ? result.bytes : result.value, errno };
}

const nameAnswer = (name: Uint8Array | string | null): Answer =>
  name === null ? ERR : { value: OK, stored: name };

const characterAnswer = (character: number | null): Answer =>
  character === null ? ERR : { value: OK, stored: character };

let locale = localeFrom({});

/** Encodes wide text as the oracle does, with "?" for a character that the locale lacks. */
const inLocale = (text: string): Uint8Array | string =>
  locale.isUtf8 || /^[ -~]*$/.test(text)
    ? text
    : Uint8Array.from(
        [...text].flatMap((letter) => locale.encode(letter.codePointAt(0)!) ?? '?'.charCodeAt(0)),
      );

let tty: number | undefined;

function start({ dialect, starts, ...rest }: Parameters<Port['start']>[0]): curses.WINDOW {
  locale = localeFrom(rest.env);
  const options: curses.Options = {
    dialect: dialect as curses.Dialect,
    jobControl: 'ncurses',
    followResize: !starts.includes('winch'),
    pipedInput: true,
    ...rest,
  };
  if (!starts.includes('newterm')) return curses.initscr(options);
  tty = openSync('/dev/tty', 'r+');
  return curses.newterm(null, tty, tty, options);
}

function end() {
  curses.delscreen();
  curses.nofilter();
  curses.use_env(true);
  curses.use_tioctl(false);
  curses.use_extended_names(true);
  if (tty !== undefined) closeSync(tty);
  tty = undefined;
}

/** The functions whose JavaScript arguments or results differ from C's. */
const RESHAPED: Record<string, PortCall> = {
  LINES: () => curses.LINES,
  COLS: () => curses.COLS,
  ripoffline: (line: number) =>
    curses.ripoffline(line, (window) => {
      curses.waddstr(window, '-');
      curses.wnoutrefresh(window);
    }),
  keyname(code: number) {
    const name = curses.keyname(code);
    return nameAnswer(name === null ? null : Buffer.from(name, 'latin1'));
  },
  key_name(character: number) {
    const name = curses.key_name(character);
    return nameAnswer(name === null ? null : inLocale(name));
  },
  tigetstr(name: Uint8Array): Answer {
    const value = curses.tigetstr(Buffer.from(name).toString('latin1'));
    return value === -1 ? { value: -2 } : nameAnswer(value);
  },
  keybound: (code: number, count: number) => nameAnswer(curses.keybound(code, count)),
  unctrl: (character: number) => nameAnswer(Buffer.from(curses.unctrl(character), 'latin1')),
  wmouse_trafo(window: curses.WINDOW | null, y: number, x: number, toScreen: boolean): Answer {
    const converted = curses.wmouse_trafo(window, y, x, toScreen);
    return { value: Number(converted !== null), stored: converted ?? [y, x] };
  },
  erasewchar: () => characterAnswer(curses.erasewchar()),
  killwchar: () => characterAnswer(curses.killwchar()),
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
  batches: true,
  dialects: DIALECTS,
  observes: ['errno', 'signals', 'termios', 'modes', 'bells', 'screen'],
  starts: Object.keys(STARTS),
  start,
  end,
  calls: Object.fromEntries([...FUNCTIONS].map(([name, signature]) => [name, callFor(name, signature)])),
  cursor: curses.getyx,
  text: (window) =>
    Array.from({ length: curses.getmaxyx(window)[0] }, (_, y) => inLocale(curses.rowText(window, y))),
};
