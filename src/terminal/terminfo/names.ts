/** A name that could not lead out of a terminfo folder. */
export function isTerminalName(name: string): boolean {
  return /^\w[\w.+-]{0,127}$/.test(name);
}
