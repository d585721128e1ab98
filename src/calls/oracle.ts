// Starts the oracle, and checks its version and its clock before anything is compared with it.
import { shellWord } from '../engine/processes/shell.js';
import { Description } from '../engine/pty/description.js';
import { InputError } from '../files/errors.js';
import type { Settings } from '../run/settings.js';
import { ScriptBuilder } from '../scenario/builder.js';
import { describeFailure } from '../scenario/failure.js';
import type { Script } from '../scenario/script.js';
import { compileEntry } from '../terminal/terminfo/writing.js';
import { oraclePath } from './build/oracle.js';
import { compare } from './compare.js';
import { Implementation } from './implementation.js';
import type { Declaration } from './protocol/declaration.js';

export interface Oracle {
  implementation: Implementation;
  declaration: Declaration;
  /** The version of ncurses, such as 6.4.20221231. */
  version: string;
}

export const patchOf = (version: string): number => Number(version.slice(-8));

export async function startOracle(settings: Settings): Promise<Oracle> {
  const implementation = new Implementation(
    'oracle',
    settings.oracle ?? shellWord(await oraclePath()),
    settings,
  );
  try {
    const declaration = await implementation.declaration();
    if ('cause' in declaration) throw new InputError(`the oracle ${describeFailure(declaration)}`);
    const version = /^ncurses (\d+\.\d+\.\d{8})$/.exec(declaration.name)?.[1];
    if (!version)
      throw new InputError(`an oracle must be ncurses, and this one calls itself "${declaration.name}"`);
    await checkClock(implementation, patchOf(version));
    return { implementation, declaration, version };
  } catch (error) {
    await implementation.close();
    throw error;
  }
}

/** A timer, a wait cut short, a wait for the rest of a key, and a read with no timer. */
function clockCheck(): Script {
  const script = new ScriptBuilder();
  script.terminal('blank');
  script.calls('cbreak(); noecho(); timeout(300)');
  script.expectKey('ERR', 300);
  script.send('a', 130);
  script.expectKey("'a'", 130);
  script.calls('timeout(-1); keypad(stdscr, TRUE); set_escdelay(250); define_key("bc", 600)');
  script.send('b', 70_000);
  script.expectKey("'b'", 70_250);
  return script.finish();
}

/** Which libc functions ncurses waits in depends on its build, and missing one would give wrong times in silence. */
async function checkClock(implementation: Implementation, patch: number) {
  // A terminal with no capabilities, so that the check needs no terminfo database.
  const [script, description] = [clockCheck(), new Description('blank', compileEntry('blank'))];
  const side = await implementation.play(script, { description, patch, dialect: 'ncurses' });
  const { outcome, reason, details = [] } = compare(script, [side], description.lookUp);
  if (outcome === 'match') return;
  const cause =
    'The oracle failed the check of its virtual clock. It must be linked dynamically, to an ncurses that waits in poll, select or read.';
  throw new InputError([cause, reason, ...details].join('\n  '));
}
