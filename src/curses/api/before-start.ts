// The calls that configure the next `initscr`. As in C, each stays in effect until it is called again.
import { ERR, OK } from '../../terminal/keys.js';
import type { StartChoices } from '../environment.js';
import type { WINDOW } from './types.js';

const choices: StartChoices = { filter: false, useEnv: true, useTioctl: false, extendedNames: true };

type LineTaker = (window: WINDOW, columns: number) => unknown;
const MOST_RIPPED = 5;

/** @internal The lines that ripoffline has asked for. The next `initscr` clears the list. */
export const rippedLines: { isAtTop: boolean; take?: LineTaker; choices: StartChoices }[] = [];

/** @internal ncurses creates its screen at the first ripoffline, so a later `filter` or `use_env(FALSE)` has no effect. */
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

/** When off, the screen's size comes from the terminal's description, unless `use_tioctl` is on. */
export const use_env = (on: boolean): void => void (choices.useEnv = on);

/** When on, the terminal's own size overrides LINES and COLUMNS. */
export const use_tioctl = (on: boolean): void => void (choices.useTioctl = on);

/** When off, the description's extended capabilities and their keys are unknown. Returns the previous setting. */
export function use_extended_names(on: boolean): boolean {
  const before = choices.extendedNames;
  choices.extendedNames = on;
  return before;
}
