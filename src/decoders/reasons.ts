// Why a decoder's case is not judged. Known-failure files and JSON reports hold the words, so changing them needs a new format.
import { OBSTRUCTED, type ReasonTable, SKIPPED, UNSUPPORTED, verdictsFrom } from '../run/verdict/reasons.js';

export const DECODER_REASONS = {
  noScreen: [SKIPPED, () => 'the terminal is a printer or a generic line'],
  failsWhole: [SKIPPED, () => 'the character fails whole too, so its split is not to blame'],
  splitNeedsVirtualClock: [SKIPPED, () => 'a key can be split only on the virtual clock'],
  kittySpelling: [SKIPPED, () => 'under the kitty protocol the terminal spells its keys otherwise'],
  clashingKey: [SKIPPED, () => "its bytes start like another key's, so ncurses never returns it"],
  keypadModeOff: [
    OBSTRUCTED,
    () => 'the decoder never switches keypad mode on, and without it this is no key, or an unknown one',
  ],
  takenByKernel: [OBSTRUCTED, () => "in the decoder's modes the kernel takes one of its bytes"],
  unknownTimeout: [
    OBSTRUCTED,
    () => "the decoder reports nothing for a key's first byte, so its timeout is not known",
  ],
  noTimeout: [OBSTRUCTED, () => 'the decoder does not wait for the rest of a key'],
  unnamed: [{ ...UNSUPPORTED, unnamed: true }, () => 'the decoder has no name for it'],
} as const satisfies ReasonTable;

declare module '../run/verdict/reasons.js' {
  interface ReasonsByKind {
    decoders: keyof typeof DECODER_REASONS;
  }
}

export const becauseOfDecoder = verdictsFrom(DECODER_REASONS);
