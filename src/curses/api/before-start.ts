// The calls that shape the next `initscr`. As in C, each holds until it is called again.
import type { StartChoices } from '../environment.js';

/** @internal */
export const choices: StartChoices = { filter: false, useEnv: true, useTioctl: false, extendedNames: true };

/** The screen is one row, the one that the cursor is in. */
export const filter = (): void => void (choices.filter = true);
export const nofilter = (): void => void (choices.filter = false);

/** With it off the size is the description's, unless `use_tioctl` is on. */
export const use_env = (on: boolean): void => void (choices.useEnv = on);

/** With it on the terminal's own size wins over LINES and COLUMNS. */
export const use_tioctl = (on: boolean): void => void (choices.useTioctl = on);

/** With it off the description's extended capabilities, and their keys, are unknown. Returns what it was. */
export function use_extended_names(on: boolean): boolean {
  const before = choices.extendedNames;
  choices.extendedNames = on;
  return before;
}
