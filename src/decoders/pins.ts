// The terms that a decoder's known-failures file stores, and which of its entries a run has played.
import { type KnownFailures, unnamedWord } from '../run/verdict/known-failures.js';
import type { Result } from '../run/verdict/result.js';
import { type TerminalTerms, wordFor } from '../run/verdict/terms.js';
import { ASKED_FOR } from './input-kinds.js';
import { KEYS } from './results.js';

/** `timeouts` has each terminal on which the decoder started. */
export function termsOfDecoder(
  results: Result[],
  timeouts: Map<string, number | null | undefined>,
  judged: Pick<TerminalTerms, 'clock' | 'unsupported'>,
): TerminalTerms {
  const asks = results.flatMap(({ topic, input = '' }) =>
    ASKED_FOR.includes(input) ? wordFor(topic, input) : [],
  );
  return {
    ...judged,
    timeouts: [...timeouts]
      .map(([terminal, ms]) => wordFor(terminal, ms === null ? 'never' : String(ms ?? 'unmeasured')))
      .sort(),
    asks: [...new Set(asks)].sort(),
    unnamed: results
      .filter(({ unnamed }) => unnamed)
      .map(unnamedWord)
      .sort(),
  };
}

/**
 * Tells whether an entry's case exists. Entries are kept for terminals that this run did not play, and for splits that
 * an earlier release made in another mode.
 */
export function existenceOfCases(
  results: Result[],
  known: KnownFailures | undefined,
): (id: string) => boolean {
  const ids = new Set(results.map(({ id }) => id));
  const played = new Set(results.flatMap(({ uri, topic }) => (uri === KEYS ? topic : [])));
  const isEarlier = known !== undefined && known.edition < 3;
  return (id) =>
    ids.has(id) ||
    (id.startsWith(`${KEYS}: `) && (!played.has(id.split(' ')[1]!) || (isEarlier && / split/.test(id))));
}
