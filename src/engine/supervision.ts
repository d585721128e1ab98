// Builds the supervisor, and checks it on a program of known behaviour before it is used.
import { supervisorPath } from './binaries/clocks.js';
import { NoToolchainError } from './binaries/compiler.js';
import { Description } from './pty/description.js';
import { Player } from '../calls/player/player.js';
import { shellWord } from './processes/shell.js';
import { ScriptBuilder } from '../scenario/builder.js';
import { BLOCKS, type Script } from '../scenario/script.js';
import { DEFAULT_PATCH } from '../terminal/dialects.js';
import { compileEntry } from '../terminal/terminfo/writing.js';
import { compare } from '../calls/compare.js';

/** The supervisor's path, or why there is none to trust. */
export type Supervision = { path: string } | { cause: string };

/** A read under VTIME, a wait cut short, a sleep in a child, and a read that never ends. */
function check(): Script {
  const script = new ScriptBuilder();
  script.terminal('blank');
  script.expectKey('ERR', 300);
  script.send('a', 130);
  script.expectKey("'a'", 130);
  script.expectKey('70000', 70_000);
  script.expectKey(BLOCKS);
  return script.finish();
}

async function establish(): Promise<Supervision> {
  let path;
  try {
    path = await supervisorPath();
  } catch (error) {
    if (error instanceof NoToolchainError) return { cause: error.message };
    throw error;
  }
  const player = new Player({
    command: `${shellWord(path)} --check`,
    clock: { supervisor: path },
    timeout: 10_000,
  });
  const [script, description] = [check(), new Description('blank', compileEntry('blank'))];
  const trace = await player
    .play(script, { description, patch: DEFAULT_PATCH, dialect: 'ncurses' })
    .finally(() => player.close());
  if (trace.failure?.kind === 'unseen')
    return { cause: trace.failure.type === 'noSupervisor' ? trace.failure.facts[0] : trace.failure.cause };
  const side = { name: 'check', trace, observes: [], tolerance: 0, isReference: false };
  const { outcome, reason, details = [] } = compare(script, [side], description.lookUp);
  return outcome === 'match'
    ? { path }
    : { cause: `it failed its own check (${[reason, ...details].join('; ')})` };
}

let established: Promise<Supervision> | undefined;

export const supervision = (): Promise<Supervision> => (established ??= establish());
