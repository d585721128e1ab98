// What exported C must know of the library that it is for.
import type { Description } from '../../engine/pty/description.js';
import type { Effect } from '../../scenario/facets.js';
import type { Traits } from '../build/interpreter.js';
import { headerOf, recipeOf } from '../build/recipe.js';
import type { Declaration } from '../protocol/declaration.js';

export interface Target {
  header: string;
  /** Headers that declare the calls which `header` does not. */
  companions: string[];
  /** What a subject has declared. Without one, the exported file asks the library. */
  traits?: Traits & { starts: string[] };
  /** The usual terminal, on which the library is probed. */
  xterm: Description;
}

/** The target for a subject's declaration. One from `adapter` also says how it was linked. */
export function targetOf(declaration: Declaration | undefined, xterm: Description, header?: string): Target {
  const recipe = recipeOf(declaration ?? {});
  const traits = declaration && {
    ...recipe?.manner,
    observes: declaration.observes as Effect[],
    starts: declaration.starts,
    normalKeypad: declaration.features.includes('normal-keypad'),
  };
  return {
    header: header ?? headerOf(declaration ?? {}),
    traits,
    companions: recipe?.manner.companions ?? [],
    xterm,
  };
}
