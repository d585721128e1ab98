// Cases for the keys of a terminal's description, whole and split, and the edge cases of every terminal.
import { type Description, keysOf } from '../engine/pty/description.js';
import { cutShort } from '../run/verdict/difference-text.js';
import type { Verdict } from '../run/verdict/result.js';
import { type Bytes, quote, utf8 } from '../scenario/bytes.js';
import { KEY_CAPABILITIES } from '../terminal/key-capabilities.js';
import { nameOfCharacter, namesOfKey } from '../terminal/key-names.js';
import { withoutKeypadMode } from '../terminal/keypad-mode.js';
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
import { eventsOf, UNKNOWN } from './events.js';
import { becauseOfDecoder } from './reasons.js';
import type { DecoderModes } from './running.js';

export interface Key {
  /** A capability, or the name of a recorded key. */
  title: string;
  bytes: Bytes;
  /** The key's accepted names. */
  names: string[];
  /** The names that are accepted only since edition 4. */
  laterNames?: string[];
  obstacle?: Verdict | undefined;
}

const FOCUS_MODE = 1004;
const PF_KEYS = ['\x1bOP', '\x1bOQ', '\x1bOR', '\x1bOS'];
const APPLICATION_ARROWS: Record<string, string> = {
  '\x1bOA': 'up',
  '\x1bOB': 'down',
  '\x1bOC': 'right',
  '\x1bOD': 'left',
};
/** On DEC's keyboards Help and Do stand in the row of function keys, and have their numbers too. */
const NUMBERED_KEYS: Record<string, string> = { '\x1b[28~': 'f15', '\x1b[29~': 'f16' };

/** Other accepted names for a key's bytes, which the description does not give. '' stands for no event. */
function otherNamesOf(
  capability: string,
  bytes: Bytes,
  sequences: Bytes[],
  { keypadOn, modes }: DecoderModes,
): string[] {
  // A terminal whose keys are control sequences sends Alt as ESC.
  if (/^\x1b[^[O\x1b]$/.test(bytes) && sequences.some((one) => /^\x1b[[O]./.test(one)))
    return eventsOf(`alt+${nameOfCharacter(bytes.charAt(1))}`);
  // Outside keypad mode, PuTTY's top row of the keypad sends its signs, and these bytes can only be F1 to F4.
  if (!keypadOn && /^kp[A-Z]/.test(capability) && PF_KEYS.includes(bytes))
    return [`f${PF_KEYS.indexOf(bytes) + 1}`];
  // rxvt's description lists the arrows of application mode as those with Ctrl and Shift. Its manual does not.
  if (/^k(?:UP|DN|RIT|LFT)6$/.test(capability) && APPLICATION_ARROWS[bytes])
    return [APPLICATION_ARROWS[bytes]];
  if (capability === 'kbs' && bytes === '\b') return ['ctrl+h'];
  // A terminal sends focus reports only to a program that asks for them.
  if (capability === 'kxIN' || capability === 'kxOUT') return modes.isOn(FOCUS_MODE) ? [] : [''];
  return (capability === 'khlp' || capability === 'krdo') && NUMBERED_KEYS[bytes]
    ? [NUMBERED_KEYS[bytes]]
    : [];
}

/** Every key of a terminal, as it is sent to a decoder with these modes. */
export function describedKeys(description: Description, asked: DecoderModes): Key[] {
  const { keypadOn, termios, modes } = asked;
  const { terminfo, lookUp } = description;
  const capabilities = keysOf(description);
  const sequences = capabilities.map(lookUp);
  const sent = sequences.map((one) => (keypadOn ? one : withoutKeypadMode(one, terminfo)));
  return capabilities.flatMap((capability, index): Key | [] => {
    if (capability === 'kmous') return [];
    const described = sequences[index]!;
    const bytes = sent[index];
    // Where several capabilities have the same string, any of their names is accepted.
    const twins = capabilities.filter((_, i) => sequences[i] === described);
    const namesOf = (some: string[]) => some.flatMap((twin) => namesOfKey(twin, terminfo));
    const own = namesOf([capability, ...twins]);
    const sentAlike = capabilities.filter((_, i) => bytes && sent[i] === bytes);
    const laterNames = [
      ...namesOf(sentAlike),
      ...otherNamesOf(capability, described, sequences, asked),
    ].filter((name) => !own.includes(name));
    const names = [...new Set([...own, ...laterNames])];
    const clashes = (other: Bytes) =>
      other !== described &&
      (described.startsWith(other) || (other.startsWith(described) && !KEY_CAPABILITIES.has(capability)));
    const obstacles = [
      modes.kittyFlags > 0 && becauseOfDecoder('kittySpelling'),
      bytes === undefined && becauseOfDecoder('keypadModeOff'),
      (sequences.some(clashes) || [...twins, ...sentAlike].includes('kmous')) &&
        becauseOfDecoder('clashingKey'),
      kernelObstacle(bytes ?? '', termios),
    ];
    return {
      title: capability,
      bytes: bytes ?? described,
      names,
      laterNames,
      obstacle: obstacles.find((one) => typeof one === 'object'),
    };
  });
}

export function wholeCase({ title, bytes, names, laterNames = [], obstacle }: Key): Case {
  const what = `${title} ${quote(bytes)}`;
  return {
    title,
    input: 'described keys',
    edition: 1,
    what,
    relaxedIn: laterNames.length > 0 ? 4 : undefined,
    obstacle,
    actions: [sends(bytes), reports(anyOf(names))],
    explain([wrong]) {
      const { events } = wrong!;
      const details = [`${what} is ${names[0]}, and it gave ${describeEvents(events)}`];
      return String(events) === UNKNOWN
        ? unnamed(details)
        : mismatch(`a key ${faultIn(events, names)}`, details);
    },
  };
}

/**
 * A case that types a key in parts. `cuts` are the offsets at which the decoder waits for more, each with a pause
 * shorter than its wait.
 */
export function splitCase({ title, bytes, names }: Key, cuts: [at: number, gap: number][]): Case {
  const what = `${title} ${quote(bytes)}`;
  const ACTIONS_A_CUT = 3;
  return {
    title: `${title} split`,
    input: 'split keys',
    edition: 1,
    what: `${what}, split`,
    actions: cuts.flatMap(([at, gap]) => [
      sends(bytes.slice(0, at)),
      sends(bytes.slice(at), gap),
      reports(anyOf(names)),
    ]),
    explain: (wrong) =>
      mismatch(
        `a key that is split within the decoder's own timeout ${faultIn(wrong[0]!.events, names)}`,
        wrong.map(({ index, events }) => {
          const [at] = cuts[Math.floor(index / ACTIONS_A_CUT)]!;
          return `${what} is ${names[0]}; split after ${quote(bytes.slice(0, at))} it gave ${describeEvents(events)}`;
        }),
      ),
  };
}

export interface Edge {
  title: string;
  /** The input's parts, typed with a pause between them. */
  parts: Bytes[];
  /** The accepted lists of events. */
  right: string[][];
  /** Only the last events that the decoder reports are checked. */
  tailOnly?: true;
  /** The input starts with an ESC that is no part of a key's sequence. */
  hasEscape?: true;
  /** The title of an edge case that this one depends on. If that fails, this one is not judged. */
  follows?: string;
  edition?: number;
}

export function edgeCase({ title, parts, right, tailOnly, follows, edition = 1 }: Edge, gap: number): Case {
  return {
    title,
    input: 'text and edges',
    edition,
    what: title,
    relaxedIn: follows || right.flat().includes(ESCAPES[1]!) ? 4 : undefined,
    isThorough: true,
    actions: [
      ...parts.map((part, i) => sends(part, i > 0 ? gap : 0)),
      tailOnly ? reports('anything', either(...right)) : reports(either(...right)),
    ],
    explain([wrong]) {
      const { events } = wrong!;
      const wanted = `${tailOnly ? 'end in' : 'give'} ${right.map(describeEvents).join(' or ')}`;
      const details = [
        `${cutShort(quote(parts.join('')), 50)} should ${wanted}, and it gave ${describeEvents(events)}`,
      ];
      return String(events) === UNKNOWN && !tailOnly && parts.length === 1 && right[0]!.length < 3
        ? unnamed(details)
        : mismatch(`${title.replace(/^\S split/u, 'a character split')} goes wrong`, details);
    },
  };
}

export const holdsNoKey = (bytes: Bytes, sequences: Bytes[]): boolean =>
  !sequences.some((key) => bytes.includes(key));

/** The names of the two keys that send ESC. */
const ESCAPES = ['escape', 'ctrl+['];

const PASTE = 'The-quick-brown-fox.'.repeat(250);

/** The edge cases for a decoder. `good` is the keys that it named correctly; `sequences` is all the terminal's keys. */
export function edgesOf(good: [bytes: Bytes, name: string][], sequences: Bytes[], pastes: boolean): Edge[] {
  const some = good.filter(([bytes]) => bytes.length > 1).slice(0, 5);
  const [run, names] = [some.map(([bytes]) => bytes).join(''), some.map(([, name]) => name)];
  const [first = 'a', firstName = 'a'] = some[0] ?? [];
  const edges: (Edge | false)[] = [
    { title: 'a lone ESC', parts: ['\x1b'], right: ESCAPES.map((name) => [name]), hasEscape: true },
    {
      title: 'ESC ESC',
      parts: ['\x1b\x1b'],
      right: ESCAPES.flatMap((name) => [[name, name], eventsOf(`alt+${name}`)]),
      hasEscape: true,
    },
    { title: 'Alt with a letter', parts: ['\x1bx'], right: [['alt+x'], ['escape', 'x']], hasEscape: true },
    ...['é', '€', '😀'].map((text) => ({
      title: `${text} split across reads`,
      parts: [...utf8(text)],
      right: [[text]],
      follows: `${text} whole`,
    })),
    { title: 'keys back to back', parts: [`a${run}b`], right: [['a', ...names, 'b']] },
    {
      title: 'a key behind an unknown sequence',
      parts: [`\x1b[987;6z${first}`],
      right: [[firstName]],
      tailOnly: true,
    },
    { title: 'text behind an unknown sequence', parts: ['\x1b[987~a'], right: [['a']], tailOnly: true },
    pastes && { title: 'a long paste', parts: [PASTE + first], right: [[...PASTE, firstName]] },
    /^\x1b[[O]/.test(first) &&
      !sequences.some((key) => key.startsWith('\x1b\x1b')) && {
        title: 'ESC before a key',
        parts: [`\x1b${first}`],
        right: [[`alt+${firstName}`], ['escape', firstName]],
        hasEscape: true,
        edition: 3,
      },
  ];
  const withoutGood = (bytes: Bytes) =>
    bytes.replace(run || '\0', '').replace(first.length > 1 ? first : '\0', '');
  return edges.flatMap((edge) =>
    edge && holdsNoKey(withoutGood(edge.parts.join('')), sequences) ? edge : [],
  );
}
