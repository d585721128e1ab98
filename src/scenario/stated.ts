// Checks the values that a scenario states against one side's observations.
import { isKeyNumber } from '../calls/protocol/numbering.js';
import { type Bytes, fill, quote } from './bytes.js';
import type { Facet } from './facets.js';
import { formatRow, rowOf } from './results.js';
import type { Expectation } from './script.js';
import { applyStty, formatStty } from './stty.js';
import type { Facets } from './trace.js';
import { isExtendedKey } from './values.js';

/** Each value that a step allows, spelled as an observation would be. */
export function statedValues(
  { expected, others = [], row }: Expectation,
  lookUp: (capability: string) => Bytes,
): string[] {
  return [expected, ...others].map((value) =>
    typeof value === 'string' ? value : (row === undefined ? quote : formatRow)(fill(value, lookUp)),
  );
}

export function observedValue(facets: Facets, facet: Facet, row?: number): string {
  const value = facets[facet] ?? '';
  return row === undefined || value === '' ? value : rowOf(value, row);
}

export function sameValue(facet: Facet, a: string, b: string, tolerance: number): boolean {
  return (
    a === b || (facet === 'after' && a !== '' && b !== '' && Math.abs(Number(a) - Number(b)) <= tolerance)
  );
}

/** A step about modes names only some of them. */
export function holds(facet: Facet, stated: string, observed: string, tolerance: number): boolean {
  if (isExtendedKey(stated)) return isKeyNumber(Number(observed));
  if (facet === 'modes') return observed.split(' ').includes(stated);
  if (facet === 'screen' && stated.startsWith('cursor at')) return observed.startsWith(`${stated},`);
  if (facet !== 'termios') return sameValue(facet, stated, observed, tolerance);
  if (observed === '' || observed === 'hung up') return false;
  const termios = applyStty(observed === 'fresh' ? '' : observed);
  return formatStty(applyStty(stated, termios)) === formatStty(termios);
}
