// Splits an observation into the parts that can go wrong independently: a screen's text and cursor, a window's text and height,
// and each terminal mode.
import { cutShort } from '../../run/verdict/difference-text.js';
import { partsOfScreen, partsOfWindow, spell } from '../../scenario/facets.js';
import type { Facet, Facets } from '../../scenario/observations.js';
import { sttyWordsOf } from '../../scenario/stty.js';
import type { Symptom } from '../results.js';

/** Each part's stored text by its name. Most facets have one part, named ''. */
export function partsOf(facets: Facets, facet: Facet): Map<string, string> {
  const { termios, modes, screen, text } = facets;
  if (facet === 'termios' && termios && termios !== 'hungUp') return sttyWordsOf(termios);
  if (facet === 'modes' && modes)
    return new Map(Object.entries(modes).map(([name, state]) => [name, `${name}=${state}`]));
  if (facet === 'screen' && screen) return new Map(Object.entries(partsOfScreen(spell(facets, facet))));
  if (facet === 'text' && text) return new Map(Object.entries(partsOfWindow(spell(facets, facet))));
  return new Map([['', spell(facets, facet)]]);
}

/** The text of the part or parts that a symptom is about, cut as a report cuts it. `part` has spaces between its names. */
export function textOfPart(facets: Facets, { facet, part }: Pick<Symptom, 'facet' | 'part'>): string {
  const parts = partsOf(facets, facet as Facet);
  const values = part?.split(' ').map((name) => parts.get(name));
  return cutShort(values?.every(Boolean) ? values.join(' ') : spell(facets, facet as Facet));
}

/** A symptom's `expected` or `got` in the form that `textOfPart` gives. That of a screen or a window holds all its parts. */
export function partIn(text: string, { facet, part }: Pick<Symptom, 'facet' | 'part'>): string {
  if (facet === 'screen' && part) return partsOfScreen(text)[part as 'text' | 'cursor'];
  return facet === 'text' && part ? partsOfWindow(text)[part as 'text' | 'height'] : text;
}

/** Whether an observation has the value that a symptom gives as `expected` or `got`. */
export function hasValue(facets: Facets, symptom: Pick<Symptom, 'facet' | 'part'>, text: string): boolean {
  return (
    cutShort(spell(facets, symptom.facet as Facet)) === text ||
    textOfPart(facets, symptom) === partIn(text, symptom)
  );
}
