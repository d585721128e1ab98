// Translates between a subject's own KEY_ and BUTTON numbers and the names that scenarios use.
import { unexpected } from '../../engine/protocol-errors.js';
import { decodeInteger } from '../../engine/wire.js';
import type { ArgumentKind } from '../../scenario/functions.js';
import { byObject } from '../../scenario/memo.js';
import { formatValue, isKeyNumber, type ValueKind } from '../../scenario/values.js';
import { KEY_CODE_YES, KEY_MAX, KEY_NAMES } from '../../terminal/keys.js';
import * as masks from '../../terminal/mouse-masks.js';

/** The names that a subject may give numbers to. */
export const KEY_CONSTANTS: readonly string[] = [...KEY_NAMES.values(), 'KEY_CODE_YES', 'KEY_MAX'];
export const BUTTON_CONSTANTS: readonly string[] = Object.keys(masks);

const UNNAMED_BITS = 0xe0000000n;
const MOST_EXTENDED_KEYS = 1024;
const { ALL_MOUSE_EVENTS: ALL, ...BITS } = masks;

/** A subject's key and button numbers by name. An empty map means that it uses ncurses' numbers. */
export interface Numbers {
  keys: Map<string, number>;
  buttons: Map<string, bigint>;
  keyNames: Map<number, string>;
}

function pairsOf(words: readonly string[], example: string): [string, string][] {
  return words.map((word) => {
    const [, name, number] = /^([\w()]+)=(-?\d{1,20})$/.exec(word) ?? [];
    if (!name || !number) throw unexpected(word, 'numberedName', example);
    return [name, number];
  });
}

export const numbersOf = byObject((declaration: Record<'keys' | 'buttons', string[]>): Numbers => {
  const keys = new Map(
    pairsOf(declaration.keys, 'KEY_UP=259').map(([name, number]) => [name, Number(number)]),
  );
  const first = keys.get('KEY_F0');
  for (let n = 0; first !== undefined && n < 64; n++)
    if (!keys.has(`KEY_F(${n})`)) keys.set(`KEY_F(${n})`, first + n);
  const buttons = pairsOf(declaration.buttons, 'BUTTON1_PRESSED=2').map(
    ([name, bits]) => [name, BigInt.asUintN(64, BigInt(bits))] as const,
  );
  // If two names share a number, the first wins. Numbers below 256 always stay bytes.
  const named = [...KEY_NAMES.values()].reverse().filter((name) => isKeyNumber(keys.get(name) ?? 0));
  return {
    keys,
    buttons: new Map(buttons),
    keyNames: new Map(named.map((name) => [keys.get(name)!, name])),
  };
});

/** The names among these that the subject has no number for. */
export function undeclaredNames({ keys, buttons }: Numbers, names: readonly string[]): string[] {
  return names.filter((name) =>
    name.startsWith('KEY_')
      ? keys.size > 0 && name !== 'KEY_CODE_YES' && !keys.has(name)
      : buttons.size > 0 && name in BITS && !buttons.has(name),
  );
}

/** Translates the numbers of one scenario. */
export class Numbering {
  /** The codes with no name that the scenario has passed, by the number that the subject got for each. */
  private readonly passed = new Map<number, number>();

  constructor(private readonly numbers: Numbers) {}

  encode(value: number, kind: ArgumentKind): number | bigint {
    if (kind === 'mask' && this.numbers.buttons.size > 0) return this.encodeMask(value);
    const { keys, keyNames } = this.numbers;
    if (kind !== 'key' || keys.size === 0) return value;
    const named = keys.get(KEY_NAMES.get(value) ?? '');
    if (named !== undefined) return named;
    // A code that the scenario defines itself must not collide with one of the subject's key codes.
    let free = value;
    while (keyNames.has(free) || (this.passed.get(free) ?? value) !== value) free += value < -1 ? -1 : 1;
    this.passed.set(free, value);
    return free;
  }

  /** `mayBeCharacter` is for getwch, whose numbers are characters as well as keys. */
  format(word: string, kind: ValueKind, mayBeCharacter = false): string {
    if (kind === 'mask') return this.formatMask(word);
    const value = decodeInteger(word);
    const { keys, keyNames } = this.numbers;
    if (keys.size === 0 || (kind !== 'key' && kind !== 'status') || !isKeyNumber(value))
      return formatValue(value, kind);
    if (kind === 'status' && value === (keys.get('KEY_CODE_YES') ?? KEY_CODE_YES)) return 'KEY_CODE_YES';
    const name = keyNames.get(value);
    if (name) return name;
    // Codes with no name are counted from KEY_MAX, wherever that is.
    const most = keys.get('KEY_MAX') ?? Infinity;
    const past = most < 0 ? most - value : value - most;
    const isMoved = (past >= 0 && past < MOST_EXTENDED_KEYS) || this.passed.has(KEY_MAX + past);
    const code = this.passed.get(value) ?? (isMoved ? KEY_MAX + past : value);
    return formatValue(code, mayBeCharacter ? kind : 'number');
  }

  private encodeMask(value: number): bigint {
    const { buttons } = this.numbers;
    let mask = (value & ALL) === ALL ? (buttons.get('ALL_MOUSE_EVENTS') ?? 0n) : 0n;
    for (const [name, bit] of Object.entries(BITS)) if (value & bit) mask |= buttons.get(name) ?? 0n;
    return mask | this.spareBits(BigInt(value >>> 0));
  }

  /** The bits of a mouse mask that neither side names. They are passed unchanged. */
  private spareBits(mask: bigint): bigint {
    return [...this.numbers.buttons.values()].reduce((spare, bits) => spare & ~bits, mask & UNNAMED_BITS);
  }

  private formatMask(word: string): string {
    const { buttons } = this.numbers;
    if (buttons.size === 0) return formatValue(decodeInteger(word), 'mask');
    if (!/^-?\d{1,20}$/.test(word)) throw unexpected(word, 'integer');
    const mask = word.startsWith('-') ? BigInt.asUintN(32, BigInt(word)) : BigInt(word);
    const spare = this.spareBits(mask);
    let [value, rest] = [Number(spare) | 0, mask & ~spare];
    for (const [name, bits] of buttons) {
      if (bits === 0n || (mask & bits) !== bits || !(name in masks)) continue;
      value |= masks[name as keyof typeof masks];
      rest &= ~bits;
    }
    // If the mask has every event that this library defines, it counts as ncurses' ALL_MOUSE_EVENTS.
    const own = Object.entries(BITS).filter(([name, bit]) => bit & ALL && buttons.has(name));
    if (buttons.has('ALL_MOUSE_EVENTS') && own.length > 0 && own.every(([, bit]) => value & bit))
      value |= ALL;
    return formatValue(value, 'mask') + (rest === 0n ? '' : ` and its own bits ${rest}`);
  }
}
