// Records a real xterm on a display of its own, typed at by xdotool.
import { once } from 'node:events';
import { closeSync, constants, existsSync, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { scratchFolder } from '../../engine/processes/scratch.js';
import {
  ALL_KEYS,
  COLUMNS,
  MOUSE_EVENTS,
  partsOfKey,
  PASTES,
  QUERIES,
} from '../../engine/pty/recorded-inputs.js';
import { keyModeName, MOUSE_ENCODINGS, type Row, TRACKINGS } from '../../engine/pty/terminal-recordings.js';
import { PALETTE, PROBES } from './probes.js';

// prettier-ignore
const KEYSYMS: Record<string, string> = {
  enter: 'Return', tab: 'Tab', backspace: 'BackSpace', escape: 'Escape', up: 'Up', home: 'Home', pagedown: 'Next',
  delete: 'Delete', f1: 'F1', f3: 'F3', f5: 'F5', '`': 'grave', '-': 'minus', '=': 'equal', '[': 'bracketleft',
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
];
/** The size of a character in the X server's own font. */
const CELL = { width: 6, height: 13 };
/** A key that is pressed between two inputs, and what it sends in every mode. */
const [SEPARATOR, SEPARATOR_BYTES] = [['key', 'F12'], '\x1b[24~'];
const STATUS_REPLY = '\x1b[0n';

async function until(what: string, isDone: () => boolean) {
  for (const deadline = Date.now() + 60_000; !isDone(); await sleep(2))
    if (Date.now() > deadline) throw new Error(`xterm gave no ${what}`);
}

class Xterm {
  private unread = '';

  constructor(
    private readonly tty: number,
    private readonly env: Record<string, string>,
  ) {}

  /** Writes to the terminal, and returns the reply if there is one. */
  async tell(text: string): Promise<string> {
    writeSync(this.tty, `${text}\x1b[5n`);
    const count = text.split('\x1b[5n').length;
    return (await this.parts(STATUS_REPLY, count)).join(STATUS_REPLY);
  }

  /** Each action is words for xdotool. Returns what each sent. */
  async perform(actions: string[][]): Promise<string[]> {
    await execa(
      'xdotool',
      actions
        .flatMap((action) => [...action, ...SEPARATOR])
        .flatMap((word) => (word === 'key' ? [word, '--delay', '0'] : word)),
      { env: this.env },
    );
    return this.parts(SEPARATOR_BYTES, actions.length);
  }

  async parts(separator: string, count: number): Promise<string[]> {
    const chunk = Buffer.alloc(4096);
    await until('answer', () => {
      try {
        this.unread += chunk.toString('latin1', 0, readSync(this.tty, chunk));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      }
      return this.unread.split(separator).length > count;
    });
    const parts = this.unread.split(separator);
    this.unread = parts.splice(count).join(separator);
    return parts;
  }
}

const pointAt = (y: number, x: number) => ['mousemove', `${x * CELL.width + 3}`, `${y * CELL.height + 6}`];

async function recordKeys(xterm: Xterm, rows: Row[]) {
  const presses = ALL_KEYS.map(partsOfKey).map(({ modifiers, key }) => [
    'key',
    [...modifiers, KEYSYMS[key] ?? key].join('+'),
  ]);
  for (const [keypad, level] of [0, 1, 2].flatMap((one) => [[false, one] as const, [true, one] as const])) {
    await xterm.tell(`${keypad ? '\x1b[?1h\x1b=' : '\x1b[?1l\x1b>'}\x1b[>4;${level}m`);
    const mode = keyModeName(keypad, level > 0 ? `other${level}` : undefined);
    // The terminal holds 4,096 bytes, so the keys go in parts.
    for (let from = 0; from < presses.length; from += 100)
      for (const [i, bytes] of (await xterm.perform(presses.slice(from, from + 100))).entries())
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
      const sent = await xterm.perform(events.flatMap(actionsOf));
      for (const [i, event] of events.entries())
        rows.push([`mouse${tracking}+${name}`, event, sent[2 * i + 1]!]);
      await xterm.tell(`\x1b[?${tracking};${encoding}l`);
    }
  }
}

async function recordRest(xterm: Xterm, rows: Row[], window: string, env: Record<string, string>) {
  for (const [name, query] of Object.entries(QUERIES)) rows.push(['reply', name, await xterm.tell(query)]);
  for (const [name, text] of Object.entries(PASTES)) {
    await xterm.tell(`\x1b[?2004h\x1b]52;p;${Buffer.from(text).toString('base64')}\x07`);
    await execa('xdotool', ['key', 'shift+Insert'], { env });
    rows.push(['paste', name, `${(await xterm.parts('\x1b[201~', 1)).join('')}\x1b[201~`]);
  }
  const root = (await execa('xdotool', ['search', '--maxdepth', '0', '--name', ''], { env })).stdout.split(
    '\n',
  )[0]!;
  await xterm.perform([['windowfocus', '--sync', window]]);
  await xterm.tell('\x1b[?1004h');
  // With the pointer outside the window, keys reach it only while it has the focus.
  await execa('xdotool', [...pointAt(28, 0), 'windowfocus', '--sync', root], { env });
  const [sent = ''] = await xterm.perform([['windowfocus', '--sync', window]]);
  const [lost = '', gained = ''] = sent.split(/(?=\x1b)/);
  rows.push(['focus', 'focusout', lost], ['focus', 'focusin', gained]);
}

export async function recordXterm(): Promise<[version: string, Row[]]> {
  const server = execa('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '2000x400x24'], {
    reject: false,
  });
  const env = {
    DISPLAY: `:${String(await once(server.stdout, 'data')).trim()}`,
    LC_ALL: 'C.UTF-8',
    HOME: scratchFolder(),
  };
  const found = join(scratchFolder(), 'xterm');
  const options = [
    '-fn',
    'fixed',
    '-b',
    '0',
    '-bw',
    '0',
    '-geometry',
    `${COLUMNS}x24+0+0`,
    ...RESOURCES.flatMap((line) => ['-xrm', `XTerm*${line}`]),
  ];
  const inside = 'stty raw -echo; echo "$(tty) $WINDOWID" >"$0.part"; mv "$0.part" "$0"; exec sleep 3600';
  const terminal = execa('xterm', [...options, '-e', 'sh', '-c', inside, found], { env, reject: false });
  try {
    await until('terminal', () => existsSync(found));
    const [path = '', window = ''] = readFileSync(found, 'utf8').trim().split(' ');
    const tty = openSync(path, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
    const [xterm, rows] = [new Xterm(tty, env), [] as Row[]];
    await execa('xdotool', ['search', '--sync', '--onlyvisible', '--class', 'xterm', ...pointAt(10, 10)], {
      env,
    });
    await recordKeys(xterm, rows);
    await recordMouse(xterm, rows);
    await recordRest(xterm, rows, window, env);
    for (const [mode, queries] of Object.entries({ palette: PALETTE, probe: PROBES }))
      for (const [name, query] of queries) rows.push([mode, name, await xterm.tell(query)]);
    closeSync(tty);
    return [(await execa('xterm', ['-version'])).stdout, rows];
  } finally {
    terminal.kill();
    server.kill();
    await Promise.all([terminal, server]);
  }
}
