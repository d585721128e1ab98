// Cases for what a terminal sends besides keys: the mouse, the focus, pastes, replies, and sequences that mean nothing.
import {
  GESTURES,
  LAST_X10_COLUMN,
  OTHER_DRAGS,
  PASTES,
  RARE_GESTURES,
} from '../engine/pty/recorded-inputs.js';
import { type Emulator, sentBy } from '../engine/pty/terminal-recordings.js';
import { cutShort } from '../run/verdict/difference-text.js';
import { type Bytes, quote, toText } from '../scenario/bytes.js';
import { anyOf, type Case, describeEvents, mismatch, reports, sends, unnamed } from './case.js';
import { quoteEvent, UNKNOWN } from './events.js';
import type { InputKind } from './input-kinds.js';
import type { DecoderModes } from './running.js';

/** Input that is typed whole, and again in two parts. */
export interface Input {
  title: string;
  input: InputKind;
  bytes: Bytes;
  /** For each event, its accepted names; '' stands for no event. */
  right: string[][];
  /** What a cause's title calls this input. */
  subject: string;
  /** The edition that added the case. Default: 3. */
  edition?: number;
}

export function inputCase(
  { title, input, bytes, right, subject, edition = 3 }: Input,
  cuts: [at: number, gap: number][] = [],
): Case {
  const expected = reports(...right.map((names) => anyOf(names)));
  const wanted = describeEvents(right.flatMap(([name]) => name || []));
  const what = cutShort(quote(bytes), 70);
  return {
    title: cuts.length > 0 ? `${title} split` : title,
    input,
    edition,
    what,
    isThorough: cuts.length === 0,
    actions:
      cuts.length > 0
        ? cuts.flatMap(([at, gap]) => [sends(bytes.slice(0, at)), sends(bytes.slice(at), gap), expected])
        : [sends(bytes), expected],
    explain([wrong]) {
      const { events, index } = wrong!;
      const cut =
        cuts.length > 0 ? `; split after ${quote(bytes.slice(0, cuts[Math.floor(index / 3)]![0]))}` : ', and';
      const details = [`${what} is ${wanted}${cut} it gave ${describeEvents(events)}`];
      const isUnnamed =
        events.length === right.length &&
        events.every((event, i) => event === UNKNOWN || right[i]!.includes(event));
      if (isUnnamed && cuts.length === 0) return unnamed(details);
      const fault =
        events.length > right.length
          ? 'leaks as keys or text'
          : events.length < right.length
            ? 'loses input'
            : 'is misread';
      return mismatch(`${subject}${cuts.length > 0 ? ' that is split' : ''} ${fault}`, details);
    },
  };
}

function mouseInputs(emulator: Emulator, mode: string | undefined): Input[] {
  const sent = sentBy(emulator).get(mode ?? '');
  // An X10 report of a release does not say of which button, and one in mode 9 has no modifiers.
  const namesOf = (event: string) => {
    const twins = [...sent!].flatMap(([other, bytes]) => (bytes === sent!.get(event) ? other : []));
    const isBare = event.includes('release') && !mode!.endsWith('sgr');
    return [
      event,
      ...twins,
      ...(isBare
        ? ['none', 'left', 'middle', 'right'].map((button) => event.replace(/\w+(?= \d+ \d+$)/, button))
        : []),
    ];
  };
  // xterm follows a sideways turn of the wheel with a release.
  const placesOfRare = (event: string) =>
    [event, ...(event.includes('wheel') ? [event.replace('press', 'release')] : [])].map((one) => [
      ...namesOf(one),
      '',
      UNKNOWN,
    ]);
  return Object.entries(sent ? { ...GESTURES, ...OTHER_DRAGS, ...RARE_GESTURES } : {}).flatMap(
    ([title, all]) => {
      const events = all.filter((event) => sent!.has(event));
      const column = Number(all[0]!.split(' ').at(-1));
      if (events.length === 0 || (mode!.endsWith('x10') && column > LAST_X10_COLUMN)) return [];
      // kitty does not encode the byte of a further button in UTF-8.
      if (title in RARE_GESTURES && mode!.endsWith('utf8')) return [];
      const subject = column > 94 ? 'a mouse report from a far column' : 'a mouse report';
      return {
        title,
        input: 'mouse',
        subject,
        bytes: events.map((event) => sent!.get(event)).join(''),
        right: title in RARE_GESTURES ? events.flatMap(placesOfRare) : events.map(namesOf),
        edition: title in GESTURES ? 3 : 4,
      };
    },
  );
}

/** A drag that leaves the window gives a column of 0, or below. Any one mouse event will do, or none; text will not. */
const OUTSIDE: Input[] = [0, -3].map((column) => ({
  title: `a drag to column ${column}`,
  input: 'mouse',
  subject: 'a mouse report from outside the window',
  bytes: `\x1b[<32;${column};5Mz`,
  right: [
    [...new Set([0, column, column - 1])].map((x) => `mouse move left 4 ${x}`).concat('', UNKNOWN),
    ['z'],
  ],
  edition: 4,
}));

/** kitty adds 64 to the modifiers for Caps Lock and 128 for Num Lock, once any of its flags is set. */
const LOCKED: Input[] = [
  ['down with Num Lock', '\x1b[1;129B', 'down'],
  ['up with Caps Lock', '\x1b[1;65A', 'up'],
  ['ctrl+a with both locks', '\x1b[97;197u', 'ctrl+a'],
].map(([title, bytes, name]) => ({
  title: title!,
  input: 'kitty protocol',
  subject: 'a key with a lock on',
  bytes: bytes!,
  right: [[name!]],
  edition: 4,
}));

const [PASTE_START, PASTE_END] = ['\x1b[200~', '\x1b[201~'];

function pasteInputs(emulator: Emulator): Input[] {
  return Object.keys(PASTES).map((title) => {
    const bytes = sentBy(emulator).get('paste')!.get(title)!;
    const text = toText(bytes.slice(PASTE_START.length, -PASTE_END.length));
    // A line may end in CR or in LF.
    const names = [text, text.replaceAll('\r', '\n'), text.replaceAll('\n', '\r')].map(
      (one) => `paste ${JSON.stringify(one)}`,
    );
    return { title, input: 'paste', subject: title, bytes: `${bytes}z`, right: [names, ['z']] };
  });
}

export const ENDLESS_PASTE: Case = {
  title: 'a paste that never ends',
  input: 'paste',
  edition: 3,
  what: 'a paste that never ends',
  isThorough: true,
  actions: [
    sends(`${PASTE_START}ab`),
    sends('y', 60_000),
    sends('z', 60_000),
    reports('anything', anyOf(['z'])),
  ],
  explain: ([wrong]) =>
    mismatch('a paste that never ends swallows all later keys', [
      `${quote(`${PASTE_START}ab`)}, and y and z a minute apart, should end in ${quoteEvent('z')}, and it gave ${describeEvents(wrong!.events)}`,
    ]),
};

/** A case for a meaningless sequence. It is typed between two letters, which must be reported unchanged. */
const meaningless = (input: InputKind, subject: string, title: string, bytes: Bytes): Input => ({
  title,
  input,
  subject,
  bytes: `a${bytes}b`,
  right: [['a'], ['', UNKNOWN], ['b']],
});

const isString = (bytes: Bytes) => !/^\x1b[[O]/.test(bytes);

/** One sequence of each form in ECMA-48. No terminal gives these a meaning. */
const UNKNOWN_SEQUENCES = {
  'an unknown sequence': '\x1b[987;6z',
  'an unknown sequence with a tilde': '\x1b[987~',
  'an unknown private sequence': '\x1b[?987;1z',
  'an unknown sequence with an intermediate': '\x1b[987 z',
  'an unknown sequence with colons': '\x1b[987:1;2:3z',
  'a long unknown sequence': `\x1b[${'987;'.repeat(12)}6z`,
  'an unknown SS3 sequence': '\x1bOz',
  'an unknown OSC string': '\x1b]987;text\x1b\\',
  'an unknown DCS string': '\x1bP9$ztext\x1b\\',
  'an unknown APC string': '\x1b_Gi=1;OK\x1b\\',
};

/** A terminal that has not been recorded is sent only the plainest of the unknown sequences. */
export function otherInputs(
  emulator: Emulator | undefined,
  { modes }: DecoderModes,
  isFree: (bytes: Bytes) => boolean,
): Input[] {
  const unknown = Object.entries(UNKNOWN_SEQUENCES)
    .slice(0, emulator ? Infinity : 2)
    .filter(([, bytes]) => isFree(bytes))
    .map(([title, bytes]) =>
      meaningless('unknown sequences', `an unknown ${isString(bytes) ? 'string' : 'sequence'}`, title, bytes),
    );
  if (!emulator) return unknown;
  const recorded = (mode: string) => [...sentBy(emulator).get(mode)!];
  return [
    ...mouseInputs(emulator, modes.mouseMode),
    ...(/^mouse100[23]\+sgr/.test(modes.mouseMode ?? '') ? OUTSIDE : []),
    ...(modes.kittyFlags & 9 ? LOCKED : []),
    ...(modes.isOn(1004) ? recorded('focus') : []).map(([title, bytes]): Input => ({
      title,
      input: 'focus',
      subject: 'a focus report',
      bytes,
      right: [[title]],
    })),
    ...(modes.isOn(2004) ? pasteInputs(emulator) : []),
    ...recorded('reply').map(([name, bytes]) =>
      meaningless(
        'replies',
        `a reply${isString(bytes) ? ' in a string' : ''}`,
        `the reply about ${name}`,
        bytes,
      ),
    ),
    ...unknown,
  ];
}
