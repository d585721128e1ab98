// Records kitty and Ghostty through their own encoders, which need no display.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { execa } from 'execa';
import {
  ALL_KEYS,
  COLUMNS,
  HELD_KEYS,
  MOUSE_EVENTS,
  partsOfKey,
  PASTES,
  QUERIES,
  SHIFTED,
  TYPED_KEYS,
} from '../../engine/pty/recorded-inputs.js';
import { keyModeName, MOUSE_ENCODINGS, type Row, TRACKINGS } from '../../engine/pty/terminal-recordings.js';
import { formatWidths, type WidthClass } from '../../engine/screen/widths.js';
import { packagePath } from '../../files/package-root.js';
import { PALETTE, PROBES } from './probes.js';

const FLAG_SETS = Array.from({ length: 32 }, (_, flags) => flags);
const HELD = HELD_KEYS.flatMap((name) => [`repeat ${name}`, `release ${name}`]);

/** What a window system tells a terminal of a key. */
function describeKey(name: string) {
  const { action, modifiers, key } = partsOfKey(name);
  const character = key === 'space' ? ' ' : SHIFTED.has(key) ? key : '';
  const shifted = (modifiers.includes('shift') && SHIFTED.get(key)) || '';
  const types = action !== 'release' && modifiers.every((one) => one === 'shift');
  return { name, action, modifiers, key, character, shifted, text: types ? shifted || character : '' };
}

export async function recordKitty(): Promise<[version: string, Row[]]> {
  const wanted = {
    columns: COLUMNS,
    keys: [...new Set([...ALL_KEYS, ...HELD, ...ALL_KEYS.map((name) => `release ${name}`)])].map(describeKey),
    keyModes: FLAG_SETS.flatMap((flags) =>
      [false, true].map((keypad) => [
        keyModeName(keypad, flags ? `kitty${flags}` : undefined),
        flags,
        keypad,
      ]),
    ),
    mouseModes: TRACKINGS.flatMap((tracking) =>
      Object.entries(MOUSE_ENCODINGS).map(([name, encoding]) => [
        `mouse${tracking}+${name}`,
        `\x1b[?${tracking}h${encoding ? `\x1b[?${encoding}h` : ''}`,
      ]),
    ),
    mouseEvents: MOUSE_EVENTS,
    queries: { reply: QUERIES, palette: Object.fromEntries(PALETTE), probe: Object.fromEntries(PROBES) },
    pastes: PASTES,
  };
  return askKitty<Row>(wanted);
}

export const recordKittyWidths = async (): Promise<string> =>
  formatWidths(...(await askKitty<[number, WidthClass]>('widths')));

async function askKitty<Found>(wanted: unknown): Promise<[version: string, Found[]]> {
  const { stdout } = await execa('kitty', ['+launch', packagePath('src/dev/terminals/kitty.py')], {
    input: JSON.stringify(wanted),
  });
  return JSON.parse(stdout) as [string, Found[]];
}

/** The numbers of Ghostty's interface. The other letters follow `a`. */
// prettier-ignore
const GHOSTTY_KEYS: Record<string, number> = {
  '\\': 2, '[': 3, ']': 4, 1: 7, 6: 12, a: 20, '/': 50, backspace: 53, enter: 58, space: 63, tab: 64, delete: 68,
  home: 71, pagedown: 74, up: 78, escape: 120, f1: 121, f3: 123, f5: 125,
};
const GHOSTTY_MODIFIERS: Record<string, number> = { shift: 1, ctrl: 2, alt: 4 };
const KITTY_FLAGS_OPTION = 5;

type Exports = Record<string, (...args: number[]) => number>;
/** Node has it, and TypeScript declares it only for browsers. */
declare const WebAssembly: {
  instantiate(
    bytes: Buffer,
    imports: object,
  ): Promise<{ instance: { exports: Exports & { memory: { buffer: ArrayBuffer } } } }>;
};

/**
 * Records Ghostty's keys under the kitty protocol. It calls the WebAssembly directly, as the package's wrapper cannot
 * pass consumed modifiers.
 */
export async function recordGhostty(): Promise<[version: string, Row[]]> {
  const path = createRequire(import.meta.url).resolve('ghostty-web/ghostty-vt.wasm');
  const { exports } = (await WebAssembly.instantiate(readFileSync(path), { env: { log() {} } })).instance;
  const call = (name: string, ...args: number[]) => exports[`ghostty_${name}`]!(...args);
  const memory = () => Buffer.from(exports.memory.buffer);
  const [word, text, output] = [4, 8, 64].map((size) => call('wasm_alloc_u8_array', size)) as [
    number,
    number,
    number,
  ];
  const create = (name: string) => (call(`${name}_new`, 0, word), memory().readUInt32LE(word));
  const [encoder, event] = [create('key_encoder'), create('key_event')];

  const encode = (
    flags: number,
    { action, modifiers, key, character, shifted }: ReturnType<typeof describeKey>,
  ) => {
    memory()[word] = flags;
    call('key_encoder_setopt', encoder, KITTY_FLAGS_OPTION, word);
    call('key_event_set_action', event, ['release', 'press', 'repeat'].indexOf(action));
    call('key_event_set_key', event, GHOSTTY_KEYS[key] ?? GHOSTTY_KEYS.a! + parseInt(key, 36) - 10);
    call(
      'key_event_set_mods',
      event,
      modifiers.reduce((sum, name) => sum + GHOSTTY_MODIFIERS[name]!, 0),
    );
    call('key_event_set_consumed_mods', event, shifted ? GHOSTTY_MODIFIERS.shift! : 0);
    call('key_event_set_unshifted_codepoint', event, character.codePointAt(0) ?? 0);
    call('key_event_set_utf8', event, text, memory().write(shifted || character, text));
    call('key_encoder_encode', encoder, event, output, 64, word);
    return memory().toString('latin1', output, output + memory().readUInt32LE(word));
  };
  const keys = [...TYPED_KEYS, ...HELD].map(describeKey);
  const { version } = JSON.parse(
    readFileSync(path.replace(/ghostty-web\/.*/, 'ghostty-web/package.json'), 'utf8'),
  ) as { version: string };
  return [
    `ghostty-web ${version}`,
    FLAG_SETS.slice(1).flatMap((flags) =>
      keys.map((key): Row => [`kitty${flags}`, key.name, encode(flags, key)]),
    ),
  ];
}
