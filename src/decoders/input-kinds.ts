/** The kinds of input, each of which is a row in a decoder's report. */
// prettier-ignore
export const INPUT_KINDS = [
  'described keys', 'split keys', 'text and edges', 'legacy keys', 'modifyOtherKeys', 'kitty protocol',
  'repeats and releases', 'mouse', 'focus', 'paste', 'replies', 'unknown sequences',
] as const;
export type InputKind = (typeof INPUT_KINDS)[number];

/** A terminal sends these only to a program that asks. */
export const ASKED_FOR: readonly string[] = INPUT_KINDS.slice(
  INPUT_KINDS.indexOf('modifyOtherKeys'),
  INPUT_KINDS.indexOf('replies'),
);
