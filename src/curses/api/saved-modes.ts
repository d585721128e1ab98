// Saving and restoring the terminal's modes. None of these functions changes curses' own record of the mode.
import { withScreen } from './session.js';

export const def_prog_mode = (): number => withScreen(({ modes }) => modes.keep('program'));
export const def_shell_mode = (): number => withScreen(({ modes }) => modes.keep('shell'));
export const savetty = (): number => withScreen(({ modes }) => modes.keep('saved'));
export const resetty = (): number => withScreen(({ modes }) => modes.restoreSaved());
export const reset_prog_mode = (): number => withScreen((screen) => screen.restoreProgramMode());

export function reset_shell_mode(): number {
  return withScreen((screen) => {
    screen.switchKeypad(false);
    screen.display.flush();
    return screen.modes.restoreShell();
  });
}
