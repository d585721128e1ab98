// fast-check generators that shrink to default values.
import fc from 'fast-check';

/** Picks by weight, and shrinks to the first choice. */
export function weighted<Value>(...choices: [number, fc.Arbitrary<Value>][]): fc.Arbitrary<Value> {
  return fc.oneof(
    { withCrossShrink: true },
    ...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })),
  );
}

export const oneOf = fc.constantFrom;
export const mostly = <Value>(usual: Value, weight: number, ...others: Value[]) =>
  weighted([weight, fc.constant(usual)], [1, oneOf(...others)]);
export const few = <Value>(item: fc.Arbitrary<Value>, maxLength: number, minLength = 0) =>
  fc.array(item, { minLength, maxLength, size: 'max' });
