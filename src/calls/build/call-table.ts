// Writes the table of calls that oracle/calls.c includes.
import { readFileSync } from 'node:fs';
import { source } from '../../engine/binaries/compiler.js';
import { type ArgumentKind, expressionOf, FUNCTIONS, type Signature } from '../../scenario/functions.js';

/** The macros of calls.c that read an argument of a request. */
const READERS: Partial<Record<ArgumentKind, string>> = {
  window: 'WINDOW_AT',
  boolean: 'BOOL',
  mask: 'MASK',
  string: 'BYTES',
  'string or NULL': 'BYTES',
};

function entryOf(name: string, { args, macro, createsWindow, since }: Signature): string {
  // A request names the variable for a new window ahead of the arguments.
  const words = args.map((kind, i) => `${READERS[kind] ?? 'INT'}(${i + Number(createsWindow ?? 0)})`);
  const namesWindow = Number(createsWindow ?? args[0] === 'window');
  const line = `CALL(${name}, ${namesWindow}, ${macro}(${expressionOf(name, words)}))`;
  return since
    ? `#if !defined NCURSES_VERSION_PATCH || NCURSES_VERSION_PATCH >= ${since}\n${line}\n#endif`
    : line;
}

/** The C of each function and of each line of extras.def, by name. A build leaves out those that a library lacks. */
export function callTable(): Map<string, string> {
  const extras = readFileSync(source('extras.def'), 'utf8').matchAll(/^EXTRA\((\w+),.*/gm);
  return new Map([
    ...[...FUNCTIONS].map(([name, signature]) => [name, entryOf(name, signature)] as const),
    ...[...extras].map(([line, name]) => [name!, line] as const),
  ]);
}
