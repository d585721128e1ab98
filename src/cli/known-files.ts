// The known-failure files that a command line names.
import { existsSync } from 'node:fs';
import { whileLocked, writeAtomically } from '../files/atomic.js';
import { readText } from '../files/text.js';
import type { Console } from '../report/console.js';
import { inOrder, type Report } from '../report/report.js';
import { parseKnownFailures, updateKnownFailures } from '../run/verdict/known-failures-text.js';
import type { Result } from '../run/verdict/result.js';
import type { Terms } from '../run/verdict/terms.js';
import { groupBy } from '../scenario/groups.js';
import type { Flags } from './flags.js';

/** Returns a test of whether an id has an entry in the known failures that are read or written. */
export function idsListed({ knownFailures, writeKnownFailures }: Flags): (id: string) => boolean {
  const paths = [knownFailures, writeKnownFailures].filter(
    (path) => path !== undefined && existsSync(path),
  ) as string[];
  const ids = new Set(paths.flatMap((path) => [...parseKnownFailures(readText(path), path).entries.keys()]));
  return (id) => ids.has(id);
}

/** A reason for each scenario that fails only by known changes of ncurses. */
export function upstreamReasonsIn({ causes }: Report): Map<string, string> {
  const byScenario = groupBy(causes, ({ scenarios, differences = [] }) => [
    ...new Set([...scenarios, ...differences.map(({ scenario }) => scenario)]),
  ]);
  const explained = [...byScenario].filter(([, own]) => own.every(({ upstream }) => upstream));
  return new Map(
    explained.map(([id, own]) => [
      id,
      `ncurses changed this in patch ${[...new Set(own.map(({ upstream }) => upstream))].sort().join(' and ')}`,
    ]),
  );
}

/** Refuses a malformed file at once, and returns the function that updates it. */
export function knownFailuresWriter(path: string | undefined, console: Console) {
  const read = () => (path && existsSync(path) ? readText(path) : '');
  if (path) parseKnownFailures(read(), path);
  return (
    results: Result[],
    terms: Terms | undefined,
    gone: (id: string) => boolean,
    reasons?: Map<string, string>,
  ): void => {
    if (!path) return;
    if (!terms)
      return console.line(`${path} is not written, as the subject never said what it can do.`, 'red');
    // Another shard may have written the file since this one began.
    whileLocked(path, () =>
      writeAtomically(
        path,
        updateKnownFailures(read(), path, { results: inOrder(results), terms, gone, reasons }),
      ),
    );
  };
}
