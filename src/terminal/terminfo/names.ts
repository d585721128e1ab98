/** Whether a terminal's name is safe to use as a file name in a terminfo folder. */
export function isTerminalName(name: string): boolean {
  return /^\w[\w.+-]{0,127}$/.test(name);
}
