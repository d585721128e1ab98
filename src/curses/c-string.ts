/** Cuts a string at its first NUL, as C would. */
export function upToNul(characters: readonly number[]): number[] {
  const end = characters.indexOf(0);
  return characters.slice(0, end < 0 ? undefined : end);
}

/** A byte as C's plain `char` holds it: signed on x64, and unsigned on arm64. */
export const asChar = (byte: number): number => (process.arch === 'arm64' ? byte & 0xff : (byte << 24) >> 24);
