// What a locale says about characters.

export const INCOMPLETE = -2;
export const INVALID = -1;

export interface Locale {
  readonly name: string;
  readonly isUtf8: boolean;
  /** The C or POSIX locale. */
  readonly isPlain: boolean;
  /** The character that these bytes start with and its length, or a length of INCOMPLETE or INVALID. */
  decode(bytes: readonly number[]): { character: number; length: number };
  encode(character: number): number[] | undefined;
  /** Columns, or -1 for a character that cannot be shown. */
  width(character: number): number;
}
