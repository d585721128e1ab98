// npm run kernel [COUNT [SEED]]: plays generated programs on a plain PTY and under the supervisor, and compares the two.
import { join } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { spawn } from 'node-pty';
import pLimit from 'p-limit';
import { supervisorPath } from '../../engine/binaries/clocks.js';
import { startStandalone } from '../../engine/launch.js';
import { scratchFolder } from '../../engine/processes/scratch.js';
import { Supervisor } from '../../engine/processes/supervisor.js';
import { packagePath } from '../../files/package-root.js';
import { Terminals } from '../../run/terminals.js';
import { defaultSetup } from '../../scenario/script.js';
import { type Program, programs, UNIT_MS } from './generated-programs.js';

const [count = 2000, seed = 1] = process.argv.slice(2).map(Number);
const MOST_REFUSED = 0.02;
/** Times that are this many units apart count as the same. The kernel's own timers are that coarse. */
const TOLERANCE = 0.2;
/** A real play can be late, so the supervisor's result differs only if none of so many real plays gives it. */
const MOST_PLAYS = 8;
const AT_ONCE = 6;
const TIME = /\d+\.\d\d/g;

const path = join(scratchFolder(), 'waits');
await execa('cc', [
  '-Wall',
  '-Wextra',
  '-Werror',
  '-pthread',
  packagePath('src/dev/kernel/waits.c'),
  '-o',
  path,
]);
const setup = defaultSetup();
const description = await new Terminals().describe(setup.terminal);

function onPlainTerminal({ words, keys }: Program): Promise<string> {
  const child = spawn(path, words, {});
  const timers: NodeJS.Timeout[] = [];
  let output = '';
  child.onData((text) => {
    if (output === '')
      for (const time of keys) timers.push(setTimeout(() => child.write('k'), time * UNIT_MS));
    output += text;
  });
  return new Promise((resolve) => child.onExit(() => (timers.forEach(clearTimeout), resolve(output))));
}

function areAlike(a: string, b: string): boolean {
  const [ofA = [], ofB = []] = [a, b].map((text) => text.match(TIME)?.map(Number) ?? []);
  return (
    a.replace(TIME, '') === b.replace(TIME, '') &&
    ofA.every((time, i) => Math.abs(time - ofB[i]!) <= TOLERANCE)
  );
}

/** `refusal` is set if the supervisor said that it could not keep exact time. */
async function underSupervisor({ words, keys }: Program, supervisor: Supervisor) {
  const command = [path, ...words].join(' ');
  const playback = startStandalone({ command, setup, description, timeout: 30_000, time: 1e9, supervisor });
  const { terminal, clock, program } = playback;
  let output = '';
  terminal.onOutput = (bytes) => (output += bytes);
  try {
    for (const time of keys)
      terminal.schedule({ type: 'send', bytes: ['k'] }, Math.round(time * UNIT_MS) - terminal.lastDue);
    await clock.pass(10 * UNIT_MS);
    return {
      output,
      refusal: program.host.inbox.notes.deviations?.find(({ how }) => how === 'realTimer')?.how,
    };
  } catch (error) {
    const { kind, cause } = program.failureFrom(error);
    return { output: output + cause, refusal: kind === 'unseen' ? cause : undefined };
  } finally {
    await playback.close();
  }
}

const supervisor = new Supervisor(await supervisorPath());
const played = [];
for (const program of fc.sample(programs, { seed, numRuns: count }))
  played.push({ program, ...(await underSupervisor(program, supervisor)) });
await supervisor.stop();

async function agrees({ program, output }: { program: Program; output: string }): Promise<boolean> {
  let real = '';
  for (let play = 0; play < MOST_PLAYS; play++)
    if (areAlike((real = await onPlainTerminal(program)), output)) return true;
  console.log(
    `${program.words.join(' ')}\n  kernel:     ${JSON.stringify(real)}\n  supervisor: ${JSON.stringify(output)}`,
  );
  return false;
}

// A program that spins would make the others late, so those are played one at a time.
const [together, alone] = [pLimit(AT_ONCE), pLimit(1)];
const accepted = played.filter(({ refusal }) => !refusal);
const outcomes = await Promise.all(
  accepted.map((one) => (one.program.words[0] === 'spin' ? alone : together)(agrees, one)),
);
const [agreeing, refused] = [outcomes.filter(Boolean).length, count - accepted.length];
console.log(
  `Of ${count} programs with seed ${seed}, ${agreeing} agree with the kernel, ${refused} are refused, and ${accepted.length - agreeing} differ.`,
);
if (agreeing < accepted.length || refused > Math.ceil(MOST_REFUSED * count)) process.exitCode = 1;
