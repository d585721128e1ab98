/** As much of a string as C would see. */
export function upToNul(characters: readonly number[]): number[] {
  const end = characters.indexOf(0);
  return characters.slice(0, end < 0 ? undefined : end);
}
