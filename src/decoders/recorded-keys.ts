// Keys as a real terminal was recorded to send them, in the mode that the decoder asked for.
import { HELD_KEYS, partsOfKey, SHIFTED, TYPED_KEYS } from '../engine/pty/recorded-inputs.js';
import { type Emulator, sentBy } from '../engine/pty/terminal-recordings.js';
import { type Bytes, quote } from '../scenario/bytes.js';
import { templatesOf } from '../scenario/script.js';
import { nameOfCharacter } from '../terminal/key-names.js';
import {
  anyOf,
  type Case,
  describeEvents,
  either,
  faultIn,
  kernelObstacle,
  mismatch,
  reports,
  sends,
  unnamed,
} from './case.js';
import { type Key, wholeCase } from './described-keys.js';
import { eventsOf, UNKNOWN } from './events.js';
import type { InputKind } from './input-kinds.js';
import type { DecoderModes } from './running.js';

type Keyboard = Map<string, Bytes>;

export interface RecordedKey extends Key {
  whole: Case;
  /** Cases for key repeat and key release. */
  repeatAndRelease: Case[];
}

/** Terminals send these for Enter and Backspace under settings that a decoder cannot see. */
const ALSO_SENT_FOR: Record<Bytes, string[]> = { '\n': ['enter'], '\b': ['backspace'] };

/** A chord with Shift may be named by the character that it makes, as in `A` and `ctrl+@`. */
function spellingsOf(name: string): string[] {
  const { action, modifiers, key } = partsOfKey(name);
  const shifted = modifiers.includes('shift') && SHIFTED.get(key);
  const chords = shifted
    ? [modifiers.filter((one) => one !== 'shift'), modifiers].map((held) => [...held, shifted].join('+'))
    : [];
  return [name, ...chords.map((chord) => (action === 'press' ? chord : `${action} ${chord}`))].flatMap(
    eventsOf,
  );
}

/** Every key that the terminal sends as these bytes is a right name for them. */
export function namesFor(bytes: Bytes, keyboard: Keyboard, described: Key[]): string[] {
  const twins = [...keyboard].flatMap(([name, other]) =>
    other === bytes && !name.startsWith('re') ? spellingsOf(name) : [],
  );
  const withAlt =
    bytes.length === 2 && bytes.startsWith('\x1b') ? namesFor(bytes.slice(1), keyboard, described) : [];
  return [
    ...twins,
    ...(bytes.length === 1 ? [nameOfCharacter(bytes), ...(ALSO_SENT_FOR[bytes] ?? [])] : []),
    ...withAlt.flatMap((name) => eventsOf(`alt+${name}`)),
    ...described.flatMap((key) => (key.bytes === bytes ? key.names : [])),
  ];
}

function repeatOrReleaseCase(key: Key, action: string, bytes: Bytes, keyboard: Keyboard, name: string): Case {
  const twins = [...keyboard].flatMap(([other, sent]) =>
    sent === bytes && other.startsWith(action) ? spellingsOf(other) : [],
  );
  const names = [`${action} ${name}`, ...twins, ...key.names.map((one) => `${action} ${one}`)];
  const what = `${action} ${key.title} ${quote(bytes)}`;
  return {
    title: `${action} ${key.title}`,
    input: 'repeats and releases',
    edition: 3,
    what,
    actions: [sends(key.bytes + bytes), reports(anyOf(key.names), anyOf(names))],
    explain([wrong]) {
      const events = wrong!.events.slice(1);
      const details = [
        `${quote(key.bytes + bytes)} is ${name}, ${names[0]}, and it gave ${describeEvents(wrong!.events)}`,
      ];
      if (String(events) === UNKNOWN) return unnamed(details);
      return mismatch(
        `a ${action} ${key.names.includes(String(events)) ? 'is taken for a press' : faultIn(events, names)}`,
        details,
      );
    },
  };
}

function kindOf(mode: string, bytes: Bytes): InputKind {
  if (mode.includes('kitty')) return 'kitty protocol';
  return /^\x1b\[(?:27;|[\d;]+u)/.test(bytes) ? 'modifyOtherKeys' : 'legacy keys';
}

function keysOn(
  keyboard: Keyboard,
  mode: string,
  asked: DecoderModes,
  described: Key[],
  suffix = '',
): RecordedKey[] {
  return TYPED_KEYS.flatMap((name) => {
    const bytes = keyboard.get(name);
    const input = kindOf(mode, bytes ?? '');
    // In its legacy mode kitty spells some chords in a protocol that the decoder has not asked for.
    if (!bytes || (input === 'modifyOtherKeys' && !mode.includes('other'))) return [];
    const names = [...new Set([name, ...namesFor(bytes, keyboard, described)])];
    const key = {
      title: name + suffix,
      bytes,
      names,
      obstacle: bytes === '\r' ? undefined : kernelObstacle(bytes, asked.termios),
    };
    const rest = /^\x1b(?:.|\x1b[[O].+)$/s.test(bytes) ? namesFor(bytes.slice(1), keyboard, described) : [];
    const actions = [
      sends(bytes),
      reports(either(...names.map((one) => [one]), ...rest.map((one) => ['escape', one]))),
    ];
    const repeatAndRelease = (
      HELD_KEYS.includes(name) && asked.modes.kittyFlags & 2 ? ['repeat', 'release'] : []
    ).flatMap((action) => {
      const sent = keyboard.get(`${action} ${name}`);
      return sent && sent !== bytes && bytes.length + Number(bytes !== '\x1b') > 1
        ? repeatOrReleaseCase(key, action, sent, keyboard, name)
        : [];
    });
    return { ...key, whole: { ...wholeCase(key), input, edition: 3, actions }, repeatAndRelease };
  });
}

/** Bytes that a described key or an earlier one already has are not typed again. */
export function recordedKeys(emulator: Emulator, asked: DecoderModes, described: Key[]): RecordedKey[] {
  const { keyMode, kittyFlags } = asked.modes;
  const own = sentBy(emulator).get(keyMode)!;
  const ghostty = sentBy('ghostty').get(`kitty${kittyFlags}`);
  const keys = [
    ...keysOn(own, keyMode, asked, described),
    ...(ghostty ? keysOn(new Map([...own, ...ghostty]), keyMode, asked, described, ' from Ghostty') : []),
  ];
  const seen = new Set(described.flatMap(({ bytes, obstacle }) => (obstacle ? [] : bytes)));
  const isNew = ({ actions }: Case) => {
    const typed = templatesOf(actions[0]!).join();
    return !seen.has(typed) && seen.add(typed);
  };
  return keys.flatMap((key) => {
    const repeatAndRelease = key.repeatAndRelease.filter(isNew);
    return isNew(key.whole) || repeatAndRelease.length > 0 ? { ...key, repeatAndRelease } : [];
  });
}
