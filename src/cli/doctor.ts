import { compile as compileSteps } from '../../steps/compile.js';
import { findNcurses, installLine } from '../calls/build/oracle.js';
import { startOracle } from '../calls/oracle.js';
import { type Diagnosis, examine } from '../calls/probe/examination.js';
import { compile, compilerCommand } from '../engine/binaries/compiler.js';
import { testTerminalFolder } from '../engine/binaries/test-terminals.js';
import { Keyboard } from '../engine/pty/keyboard.js';
import { Pty } from '../engine/pty/pty.js';
import { supervision } from '../engine/supervision.js';
import { messageOf } from '../files/errors.js';
import { Console } from '../report/console.js';
import type { Settings } from '../run/settings.js';
import { Terminals } from '../run/terminals.js';
import { defaultSetup } from '../scenario/script.js';
import { localeFrom } from '../terminal/system/locale.js';
import { type Flags, settingsOf } from './flags.js';

/** A named check. `look` returns what it found, or throws. */
type Check = [name: string, look: (settings: Settings) => Promise<string> | string, remedy?: string];

async function compiler() {
  const { ok, output } = await compile(['-xc', '-', '-o', '/dev/null'], 'int main(void) { return 0; }');
  if (!ok) throw new Error(output.split('\n')[0]);
  return compilerCommand().join(' ');
}

function locale() {
  if (localeFrom({ LC_ALL: 'C.UTF-8' }).isPlain) throw new Error('C.UTF-8 is not installed');
  return 'C.UTF-8';
}

async function terminfo() {
  const terminals = new Terminals();
  const names = ['xterm-256color', 'linux', 'vt100', 'screen'];
  for (const name of names) await terminals.describe(name);
  await testTerminalFolder();
  return `${names.join(', ')} and tic`;
}

function pty() {
  const terminal = Pty.open(defaultSetup());
  const hasFlowControl = new Keyboard(terminal, () => undefined).hasFlowControl();
  terminal.close();
  if (!hasFlowControl)
    throw new Error(
      "this kernel's terminals have no IXON, by which the player knows that typed bytes have landed",
    );
  return 'node-pty opens one, and it has flow control';
}

async function oracle(settings: Settings) {
  const { implementation, version } = await startOracle(settings);
  await implementation.close();
  return `ncurses ${version}; its virtual clock is sound`;
}

async function supervisor() {
  const found = await supervision();
  if ('cause' in found) throw new Error(found.cause);
  return 'it has passed its own check';
}

const CHECKS: Check[] = [
  ['compiler', compiler, `${installLine()}   (replay works without it)`],
  ['headers', async () => `curses.h, linked with ${(await findNcurses()).libs.join(' ')}`],
  ['locale', locale, 'sudo localedef -i POSIX -f UTF-8 C.UTF-8'],
  ['terminfo', terminfo, 'sudo apt-get install ncurses-base ncurses-bin   (replay works without them)'],
  ['PTY', pty, 'use a real Linux kernel with /dev/pts mounted, and run "npm rebuild node-pty"'],
  ['oracle', oracle],
  [
    'supervisor',
    supervisor,
    'allow ptrace and seccomp, and install a C compiler; until then times are less exact',
  ],
];

export async function doctor(_: string[], flags: Flags): Promise<number> {
  const console = new Console();
  const settings = settingsOf('run', flags);
  const totals = { passed: 0, failed: 0, skipped: 0 };
  const show = ({ name, text, remedy, status }: Diagnosis) => {
    totals[status]++;
    const word = { passed: 'ok', failed: 'FAILED', skipped: 'note' }[status];
    console.line(`${word.padEnd(8)}${name.padEnd(12)}${text}`, status === 'failed' ? 'red' : undefined);
    if (remedy) console.line(`        To mend it: ${remedy}`);
  };
  for (const [name, look, remedy] of CHECKS) {
    try {
      show({ name, text: await look(settings), status: 'passed' });
    } catch (error) {
      // A missing supervisor is only a warning, as other clocks still work.
      show({ name, text: messageOf(error), remedy, status: name === 'supervisor' ? 'skipped' : 'failed' });
    }
  }
  const ofMachine = totals.failed;
  for await (const finding of examine(settings, compileSteps)) show(finding);
  console.totals(totals);
  return ofMachine > 0 ? 2 : Math.min(totals.failed, 1);
}
