// Records what a real xterm sends when xdotool types at it.
import { execa } from 'execa';
import {
  ALL_KEYS,
  COLUMNS,
  MOUSE_EVENTS,
  partsOfKey,
  PASTES,
  QUERIES,
} from '../../engine/pty/recorded-inputs.js';
import { keyModeName, MOUSE_ENCODINGS, type Row, TRACKINGS } from '../../engine/pty/terminal-recordings.js';
import { formatWidths, type WidthClass } from '../../engine/screen/widths.js';
import { PALETTE, PROBES } from './probes.js';
import { versionOfXterm, withXterm, type Xterm } from './real-xterm.js';

// prettier-ignore
const KEYSYMS: Record<string, string> = {
  enter: 'Return', tab: 'Tab', backspace: 'BackSpace', escape: 'Escape', up: 'Up', home: 'Home', pagedown: 'Next',
  down: 'Down', left: 'Left', right: 'Right', end: 'End', pageup: 'Prior', insert: 'Insert', begin: 'KP_Begin',
  delete: 'Delete', '`': 'grave', '-': 'minus', '=': 'equal', '[': 'bracketleft',
  ']': 'bracketright', '\\': 'backslash', ';': 'semicolon', "'": 'apostrophe', ',': 'comma', '.': 'period', '/': 'slash',
};
const BUTTONS = [
  'none',
  'left',
  'middle',
  'right',
  'wheelup',
  'wheeldown',
  'wheelleft',
  'wheelright',
  'button8',
  'button9',
];
/** Alt sends ESC, as most users have it. xterm keeps no key or button for itself, and takes a selection from us. */
const RESOURCES = [
  'metaSendsEscape: true',
  'backarrowKey: false',
  'allowWindowOps: true',
  'omitTranslation: fullscreen,scroll-lock,shift-fonts,popup-menu,paging',
  // xterm's own bindings name SELECT, and xterm 379 can crash when a second such paste overtakes the first.
  'VT100.translations: #override Shift <KeyPress> Insert: insert-selection(PRIMARY) \\n ~Ctrl ~Meta <Btn2Up>: insert-selection(PRIMARY)',
];
/** The size of a character in the X server's own font. */
const CELL = { width: 6, height: 13 };
/** A key that is pressed between two inputs, and what it sends in every mode. */
const [SEPARATOR, SEPARATOR_BYTES] = [['key', 'Menu'], '\x1b[29~'];

/** Each action is words for xdotool. Returns what each sent. */
async function perform(xterm: Xterm, actions: string[][]): Promise<string[]> {
  const words = actions
    .flatMap((action) => [...action, ...SEPARATOR])
    .flatMap((word) => (word === 'key' ? [word, '--delay', '0'] : word));
  await execa('xdotool', words, { env: xterm.env });
  return xterm.parts(SEPARATOR_BYTES, actions.length);
}

const pointAt = (y: number, x: number) => ['mousemove', `${x * CELL.width + 3}`, `${y * CELL.height + 6}`];

async function recordKeys(xterm: Xterm, rows: Row[]) {
  const presses = ALL_KEYS.map(partsOfKey).map(({ modifiers, key }) => [
    'key',
    [...modifiers, KEYSYMS[key] ?? key.replace(/^f(?=\d)/, 'F')].join('+'),
  ]);
  for (const [keypad, level] of [0, 1, 2].flatMap((one) => [[false, one] as const, [true, one] as const])) {
    await xterm.tell(`${keypad ? '\x1b[?1h\x1b=' : '\x1b[?1l\x1b>'}\x1b[>4;${level}m`);
    const mode = keyModeName(keypad, level > 0 ? `other${level}` : undefined);
    // The terminal holds 4,096 bytes, so the keys go in parts.
    for (let from = 0; from < presses.length; from += 100)
      for (const [i, bytes] of (await perform(xterm, presses.slice(from, from + 100))).entries())
        rows.push([mode, ALL_KEYS[from + i]!, bytes]);
  }
  await xterm.tell('\x1b[?1l\x1b>\x1b[>4;0m');
}

/** Each event has two actions: the one that prepares it, and itself. */
function actionsOf(event: string): string[][] {
  const [, action, chord = '', y, x] = event.split(' ');
  const { modifiers, key } = partsOfKey(chord);
  const [place, button] = [pointAt(Number(y), Number(x)), String(BUTTONS.indexOf(key))];
  if (action === 'move') return [[], place];
  const click = [key.startsWith('wheel') ? 'click' : action === 'press' ? 'mousedown' : 'mouseup', button];
  return [
    place,
    [
      ...modifiers.flatMap((name) => ['keydown', name]),
      ...click,
      ...modifiers.flatMap((name) => ['keyup', name]),
    ],
  ];
}

async function recordMouse(xterm: Xterm, rows: Row[]) {
  const events = MOUSE_EVENTS;
  for (const tracking of TRACKINGS) {
    for (const [name, encoding] of Object.entries(MOUSE_ENCODINGS)) {
      await xterm.tell(`\x1b[?${tracking};${encoding}h`);
      const sent = await perform(xterm, events.flatMap(actionsOf));
      for (const [i, event] of events.entries())
        rows.push([`mouse${tracking}+${name}`, event, sent[2 * i + 1]!]);
      await xterm.tell(`\x1b[?${tracking};${encoding}l`);
    }
  }
}

async function recordRest(xterm: Xterm, rows: Row[]) {
  const { window, env } = xterm;
  for (const [name, query] of Object.entries(QUERIES)) rows.push(['reply', name, await xterm.tell(query)]);
  for (const [name, text] of Object.entries(PASTES)) {
    await xterm.tell(`\x1b[?2004h\x1b]52;p;${Buffer.from(text).toString('base64')}\x07`);
    await execa('xdotool', ['key', 'shift+Insert'], { env });
    rows.push(['paste', name, `${(await xterm.parts('\x1b[201~', 1)).join('')}\x1b[201~`]);
  }
  const root = (await execa('xdotool', ['search', '--maxdepth', '0', '--name', ''], { env })).stdout.split(
    '\n',
  )[0]!;
  await perform(xterm, [['windowfocus', '--sync', window]]);
  await xterm.tell('\x1b[?1004h');
  // With the pointer outside the window, keys reach it only while it has the focus.
  await execa('xdotool', [...pointAt(28, 0), 'windowfocus', '--sync', root], { env });
  const [sent = ''] = await perform(xterm, [['windowfocus', '--sync', window]]);
  const [lost = '', gained = ''] = sent.split(/(?=\x1b)/);
  rows.push(['focus', 'focusout', lost], ['focus', 'focusin', gained]);
}

/** Asks for the cursor's column after each character. Nothing is assigned in the planes that are left out. */
export const recordXtermWidths = (): Promise<string> =>
  withXterm({ rows: 2, columns: 10 }, [], async (xterm) => {
    const widths: [number, WidthClass][] = [];
    for (const [from, to] of [
      [0xa0, 0xd800],
      [0xe000, 0x40000],
      [0xe0000, 0xe0200],
    ] as const) {
      for (let first = from; first < to; first += 256) {
        const some = Array.from({ length: Math.min(256, to - first) }, (_, i) => first + i);
        const replies = await xterm.tell(
          some.map((one) => `\ra${String.fromCodePoint(one)}\x1b[6n`).join(''),
        );
        for (const [i, column] of replies.match(/\d+(?=R)/g)!.entries())
          widths.push([some[i]!, String(Number(column) - 2) as WidthClass]);
      }
      widths.push([to, '1']);
    }
    return formatWidths(await versionOfXterm(), widths);
  });

export const recordXterm = (): Promise<[version: string, Row[]]> =>
  withXterm({ rows: 24, columns: COLUMNS }, RESOURCES, async (xterm) => {
    const rows: Row[] = [];
    const shown = ['search', '--sync', '--onlyvisible', '--class', 'xterm', ...pointAt(10, 10)];
    await execa('xdotool', shown, { env: xterm.env });
    await recordKeys(xterm, rows);
    await recordMouse(xterm, rows);
    await recordRest(xterm, rows);
    for (const [mode, queries] of Object.entries({ palette: PALETTE, probe: PROBES }))
      for (const [name, query] of queries) rows.push([mode, name, await xterm.tell(query)]);
    return [await versionOfXterm(), rows];
  });
