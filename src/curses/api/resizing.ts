// Resizing functions, for a program that tracks the terminal's size itself.
import { KEY_RESIZE } from '../../terminal/key-codes.js';
import { currentSession, withScreen } from './session.js';

export function is_term_resized(rows: number, columns: number): boolean {
  const size = currentSession()?.screen.display.size;
  return size !== undefined && rows > 0 && columns > 0 && (rows !== size.rows || columns !== size.columns);
}

/** Resizes the screen, and the windows that fill it. */
export const resize_term = (rows: number, columns: number): number =>
  withScreen((screen) => rows > 0 && columns > 0 && screen.resize({ rows, columns }));

/** Like `resize_term`, and the next read gives KEY_RESIZE, even if the size has not changed. */
export function resizeterm(rows: number, columns: number): number {
  return withScreen((screen) => {
    if (!(rows > 0 && columns > 0)) return false;
    const resized = screen.resizeAndRestage({ rows, columns });
    screen.queue.pushBack(KEY_RESIZE);
    return resized;
  });
}
