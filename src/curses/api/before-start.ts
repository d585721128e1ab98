// The calls that shape the next `initscr`. As in C, each holds until it is called again.
import { ERR, OK } from '../../terminal/keys.js';
import type { StartChoices } from '../environment.js';
import type { WINDOW } from './types.js';

const choices: StartChoices = { filter: false, useEnv: true, useTioctl: false, extendedNames: true };

type LineTaker = (window: WINDOW, columns: number) => unknown;
const MOST_RIPPED = 5;

/** @internal The next `initscr` uses these up. */
export const rippedLines: { isAtTop: boolean; take?: LineTaker; choices: StartChoices }[] = [];

/** @internal ncurses makes its screen at the first ripoffline, and a later `filter` or `use_env(FALSE)` does not reach it. */
export function choicesInForce(): StartChoices {
  const early = rippedLines[0]?.choices ?? choices;
  return {
    ...choices,
    filter: early.filter,
    useEnv: early.useEnv || choices.useEnv,
    useTioctl: early.useTioctl || choices.useTioctl,
  };
}

/** Keeps a row out of stdscr: at the bottom if `line` is negative, else at the top. `initscr` gives `take` its window. */
export function ripoffline(line: number, take?: LineTaker): number {
  if (rippedLines.length >= MOST_RIPPED) return ERR;
  rippedLines.push({ isAtTop: line >= 0, take, choices: { ...choices } });
  return OK;
}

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
