// A subject from `adapter` carries how it was linked, so that it can be found out of date and linked again.
import { readFileSync, statSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { shellWord } from '../../engine/processes/shell.js';
import { InputError } from '../../files/errors.js';
import { printable } from '../../scenario/bytes.js';
import type { Declaration } from '../protocol/declaration.js';
import type { CursesLibrary, Traits } from './interpreter.js';

interface Recipe {
  /** Where `adapter` ran. The flags may hold paths from there. */
  folder: string;
  library: CursesLibrary;
  /** The subject's traits. Existing subjects store them under this name. */
  manner: Traits;
  /** When each file of the library had last been changed. */
  ages: Record<string, number | undefined>;
}

const ageOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs;

export function encodeRecipe(library: CursesLibrary, manner: Traits, inputs: string[]): string {
  const ages = Object.fromEntries(inputs.map((path) => [resolve(path), ageOf(path)]));
  return `x${Buffer.from(JSON.stringify({ folder: process.cwd(), library, manner, ages } satisfies Recipe)).toString('hex')}`;
}

const decodeRecipe = (word: string) => JSON.parse(Buffer.from(word.slice(1), 'hex').toString()) as Recipe;

/** How a subject was linked, or undefined if `adapter` did not build it. */
export function recipeOf({ linked }: Pick<Declaration, 'linked'>): Recipe | undefined {
  try {
    return linked ? decodeRecipe(linked) : undefined;
  } catch {
    return undefined;
  }
}

/** The name by which C includes the subject's header. */
export const headerOf = (declaration: Pick<Declaration, 'linked'>): string =>
  basename(recipeOf(declaration)?.library?.header ?? 'curses.h');

/** Reads the recipe from the subject's file, as the subject may no longer start. */
export function recipeIn(path: string): Recipe {
  const word = /\nlinked (x7b[\da-f]+)/.exec(readFileSync(path, 'latin1'))?.[1];
  if (!word)
    throw new InputError(`${path} does not say how it was linked; build it with adapter --libs once more`);
  return decodeRecipe(word);
}

/** What to tell the user, if the library has been rebuilt since the subject was linked. */
export function stalenessOf(word: string, command = ''): string | undefined {
  const [newer] =
    Object.entries(recipeOf({ linked: word })?.ages ?? {}).find(
      ([path, age = 0]) => (ageOf(path) ?? 0) > age,
    ) ?? [];
  const subject = /^\S+$/.test(command) ? command : 'SUBJECT';
  return (
    newer &&
    printable(
      `The subject is older than its library (${shellWord(relative('', newer))}), so it lacks your latest changes. Relink it: npx curses-conformance adapter --relink ${subject}`,
    )
  );
}
