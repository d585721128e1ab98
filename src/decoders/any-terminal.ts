// Input that any terminal can send, whichever modes a decoder has asked for: a paste brings control bytes even
// under the kitty protocol, and a multiplexer may grant no mode at all.
import { sentBy } from '../engine/pty/terminal-recordings.js';
import { type Bytes, quote, utf8 } from '../scenario/bytes.js';
import { nameOfCharacter } from '../terminal/key-names.js';
import { type Case, kernelObstacle } from './case.js';
import { type Edge, type Key, wholeCase } from './described-keys.js';
import { namesFor } from './recorded-keys.js';
import type { DecoderModes } from './running.js';

const CONTROL_BYTES = [...Array(32).keys(), 127].map((code) => String.fromCharCode(code));

/**
 * A case for each control byte that has not been typed and starts no key. Its right names come from xterm's recorded
 * keyboard.
 */
export function controlCases(typed: Set<Bytes>, described: Key[], { termios }: DecoderModes): Case[] {
  const keyboard = sentBy('xterm').get('legacy')!;
  const isFree = (byte: Bytes) =>
    byte !== '\x1b' && !typed.has(byte) && !described.some(({ bytes }) => bytes.startsWith(byte));
  return CONTROL_BYTES.filter(isFree).map((bytes) => {
    const names = [...new Set([nameOfCharacter(bytes), ...namesFor(bytes, keyboard, [])])];
    const key = { title: `the byte ${quote(bytes).slice(1, -1)}`, bytes, names };
    const obstacle = bytes === '\r' ? undefined : kernelObstacle(bytes, termios);
    return { ...wholeCase({ ...key, obstacle }), input: 'legacy keys', edition: 4 };
  });
}

export const CHARACTERS = ['é', '€', '😀'];

export const WHOLE_CHARACTERS: Edge[] = [
  ...CHARACTERS.map((text) => ({ title: `${text} whole`, parts: [utf8(text)], right: [[text]] })),
  { title: 'characters in one read', parts: [utf8(CHARACTERS.join(''))], right: [CHARACTERS] },
  {
    title: 'Alt with é',
    parts: [`\x1b${utf8('é')}`],
    right: [['alt+é'], ['escape', 'é']],
    hasEscape: true as const,
  },
].map((edge) => ({ ...edge, edition: 4 }));
