// What is typed at a decoder, and what it may call it.
import { Description, keysOf } from '../player/description.js';
import { type Bytes, toBuffer, utf8 } from '../script/bytes.js';
import { KEY_CAPABILITIES } from '../terminal/key-capabilities.js';
import { namesOfKey } from '../terminal/key-names.js';
import { withoutKeypadMode } from '../terminal/keypad-mode.js';
import { CONTROL, DISABLED, INPUT, LOCAL, type Termios } from '../terminal/termios.js';

export interface KeyCase {
  capability: string;
  bytes: Bytes;
  /** Each is right. */
  names: string[];
  /** Why it cannot be judged. */
  obstacle?: string;
}

/** The bytes that the kernel would swallow, change or hold back in the decoder's modes. */
function takenBy({ iflag, lflag, cc }: Termios): (byte: number) => boolean {
  const special = [
    ...(lflag & LOCAL.isig ? [cc[CONTROL.intr], cc[CONTROL.quit], cc[CONTROL.susp]] : []),
    ...(iflag & INPUT.ixon ? [cc[CONTROL.start], cc[CONTROL.stop]] : []),
    ...(iflag & (INPUT.icrnl | INPUT.igncr) ? [13] : []),
    ...(iflag & INPUT.inlcr ? [10] : []),
  ];
  return (byte) =>
    (byte !== DISABLED && special.includes(byte)) || (byte > 127 && (iflag & INPUT.istrip) !== 0);
}

/** Every key of a terminal, as it is sent to a decoder with these modes. */
export function keyCases(description: Description, keypadOn: boolean, modes: Termios): KeyCase[] {
  const { terminfo, lookUp } = description;
  const capabilities = keysOf(description);
  const isTaken = takenBy(modes);
  const sequences = capabilities.map(lookUp);
  return capabilities.flatMap((capability, index): KeyCase | [] => {
    if (capability === 'kmous') return [];
    const described = sequences[index]!;
    const bytes = keypadOn ? described : withoutKeypadMode(described, terminfo);
    // Of capabilities with one string ncurses gives one, and each is as right as the other.
    const twins = [capability, ...capabilities.filter((_, i) => sequences[i] === described)];
    const names = [...new Set(twins.flatMap((twin) => namesOfKey(twin, terminfo)))];
    const clashes = (other: Bytes) =>
      other !== described &&
      (described.startsWith(other) || (other.startsWith(described) && !KEY_CAPABILITIES.has(capability)));
    const obstacle =
      bytes === undefined
        ? 'the decoder never switches keypad mode on, and without it this is no key, or an unknown one'
        : sequences.some(clashes) || twins.includes('kmous')
          ? "its bytes start like another key's, so ncurses never returns it"
          : [...toBuffer(bytes)].some(isTaken)
            ? "in the decoder's modes the kernel takes one of its bytes"
            : undefined;
    return { capability, bytes: bytes ?? described, names, ...(obstacle && { obstacle }) };
  });
}

export interface EdgeCase {
  title: string;
  /** With a gap between them. */
  parts: Bytes[];
  /** Each list of events is right. */
  right: string[][];
  /** Only the end of what it reports counts. */
  tailOnly?: true;
}

const PASTE = 'The-quick-brown-fox.'.repeat(250);

/** `good` is keys that the decoder names, each with the name that it gave. */
export function edgeCases(
  good: [bytes: Bytes, name: string][],
  isFree: (bytes: Bytes) => boolean,
  pastes: boolean,
): EdgeCase[] {
  const some = good.filter(([bytes]) => bytes.length > 1).slice(0, 5);
  const [run, names] = [some.map(([bytes]) => bytes).join(''), some.map(([, name]) => name)];
  const [first = 'a', firstName = 'a'] = some[0] ?? [];
  const split = (text: string) => [...utf8(text)];
  const cases: EdgeCase[] = [
    { title: 'a lone ESC', parts: ['\x1b'], right: [['escape']] },
    { title: 'ESC ESC', parts: ['\x1b\x1b'], right: [['escape', 'escape'], ['alt+escape']] },
    { title: 'Alt with a letter', parts: ['\x1bx'], right: [['alt+x'], ['escape', 'x']] },
    ...['é', '€', '😀'].map((text) => ({
      title: `${text} split across reads`,
      parts: split(text),
      right: [[text]],
    })),
    { title: 'keys back to back', parts: [`a${run}b`], right: [['a', ...names, 'b']] },
    {
      title: 'a key behind an unknown sequence',
      parts: [`\x1b[987;6z${first}`],
      right: [[firstName]],
      tailOnly: true,
    },
    { title: 'text behind an unknown sequence', parts: ['\x1b[987~a'], right: [['a']], tailOnly: true },
    ...(pastes ? [{ title: 'a long paste', parts: [PASTE + first], right: [[...PASTE, firstName]] }] : []),
  ];
  // On some terminals these bytes are keys.
  return cases.filter(({ parts }) =>
    isFree(
      parts
        .join('')
        .replace(run || '\0', '')
        .replace(first.length > 1 ? first : '\0', ''),
    ),
  );
}
