import { closest } from 'fastest-levenshtein';

/** Something that the user gave, or that the machine lacks, stops the run: exit status 2. */
export class InputError extends Error {}

/** A valid step that needs an earlier step which is missing. */
export class OutOfPlaceError extends InputError {}

/** An error for a name that is not one of `known`, which offers the nearest that is. */
export function unknown(kind: string, name: string, known: Iterable<string>): InputError {
  const names = [...known];
  const shown = name.length > 200 ? `${name.slice(0, 200)}…` : name;
  const sameButForCase = names.find((other) => other.toLowerCase() === name.toLowerCase());
  const advice = names.length > 0 ? `; the nearest is "${sameButForCase ?? closest(shown, names)}"` : '';
  return new InputError(`unknown ${kind} "${shown}"${advice}`);
}

/** Runs `work`, and puts `place` in front of any InputError that it throws. */
export function at<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
