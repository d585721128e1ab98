// Builds the supervisor, and checks it on a program of known behaviour before it is used.
import { quote } from '../scenario/bytes.js';
import { defaultSetup } from '../scenario/script.js';
import { compileEntry } from '../terminal/terminfo/writing.js';
import { supervisorPath } from './binaries/clocks.js';
import { NoToolchainError } from './binaries/compiler.js';
import { startStandalone } from './launch.js';
import { shellWord } from './processes/shell.js';
import { Supervisor } from './processes/supervisor.js';
import { Description } from './pty/description.js';

/** The supervisor's path, or why it cannot be used. */
export type Supervision = { path: string } | { cause: string };

/** What oracle/supervisor/check.c must print: each result with the millisecond at which it came. */
const EXPECTED = '-1@300 97@430 0@70430 ';
const TYPED_AT_MS = 430;
const CHECK_MS = 200_000;

/** Runs the test program under the supervisor. Returns what went wrong, if anything did. */
async function check(path: string): Promise<string | undefined> {
  const supervisor = new Supervisor(path);
  const playback = startStandalone({
    command: `${shellWord(path)} --check`,
    setup: defaultSetup(),
    description: new Description('blank', compileEntry('blank')),
    timeout: 10_000,
    supervisor,
  });
  const { terminal, clock, program } = playback;
  let output = '';
  terminal.onOutput = (bytes) => (output += bytes);
  try {
    terminal.schedule({ type: 'send', bytes: ['a'] }, TYPED_AT_MS);
    await clock.pass(CHECK_MS);
    return output === EXPECTED && !program.exit
      ? undefined
      : `it failed its own check, which gave ${quote(output)} and not ${quote(EXPECTED)}`;
  } catch (error) {
    const failure = program.failureFrom(error);
    return failure.type === 'noSupervisor' ? failure.facts[0] : `its own check ${failure.cause}`;
  } finally {
    await playback.close();
    await supervisor.stop();
  }
}

async function establish(): Promise<Supervision> {
  try {
    const path = await supervisorPath();
    const cause = await check(path);
    return cause ? { cause } : { path };
  } catch (error) {
    if (error instanceof NoToolchainError) return { cause: error.message };
    throw error;
  }
}

let established: Promise<Supervision> | undefined;

export const supervision = (): Promise<Supervision> => (established ??= establish());
