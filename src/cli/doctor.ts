import { compile, compilerCommand } from '../binaries/compiler.js';
import { findNcurses, installLine } from '../binaries/oracle.js';
import { testTerminalFolder } from '../binaries/test-terminals.js';
import { Pty } from '../player/pty.js';
import { Console } from '../report/console.js';
import { startOracle } from '../run/oracle.js';
import { subjectFor } from '../run/session.js';
import type { Settings } from '../run/settings.js';
import { Terminals } from '../run/terminals.js';
import { messageOf } from '../script/errors.js';
import { FUNCTIONS } from '../script/functions.js';
import { defaultSetup, EFFECT_FACETS } from '../script/script.js';
import { localeFrom } from '../terminal/system/locale.js';
import { type Flags, settingsOf } from './flags.js';

/** `look` returns what it found, or throws. */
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
  terminal.close();
  return 'node-pty opens one';
}

async function oracle(settings: Settings) {
  const { contestant, version } = await startOracle(settings);
  await contestant.close();
  return `ncurses ${version}; its virtual clock is sound`;
}

async function handshake(settings: Settings) {
  const subject = await subjectFor(settings);
  const answer = await subject.declaration().finally(() => subject.close());
  if ('cause' in answer) throw new Error(`it ${answer.cause}; its last output: ${answer.output}`);
  const { name, calls, clocks, observes } = answer;
  const strangers = [
    ...calls.filter((call) => !FUNCTIONS.has(call)),
    ...observes.filter((effect) => !(EFFECT_FACETS as readonly string[]).includes(effect)),
    ...clocks.filter((clock) => clock !== 'virtual' && clock !== 'real'),
  ];
  if (strangers.length > 0)
    throw new Error(`it declares what this release does not know: ${strangers.join(', ')}`);
  if (calls.length === 0) throw new Error('it declares no calls');
  return `${name || 'unnamed'}: ${calls.length} of ${FUNCTIONS.size} calls; clocks: ${clocks.join(', ')}; observes: ${observes.join(', ') || 'nothing else'}`;
}

const CHECKS: Check[] = [
  ['compiler', compiler, `${installLine()}   (replay works without it)`],
  ['headers', async () => `curses.h, linked with ${(await findNcurses()).libs.join(' ')}`],
  ['locale', locale, 'sudo localedef -i POSIX -f UTF-8 C.UTF-8'],
  ['terminfo', terminfo, 'sudo apt-get install ncurses-base ncurses-bin   (replay works without them)'],
  ['PTY', pty, 'see that /dev/pts is mounted, and run "npm rebuild node-pty"'],
  ['oracle', oracle],
  ['subject', handshake, 'docs/porting.md describes the handshake'],
];

export async function doctor(_: string[], flags: Flags): Promise<number> {
  const console = new Console();
  const failed: string[] = [];
  for (const [name, look, remedy] of CHECKS) {
    try {
      console.line(`ok      ${name.padEnd(9)}${await look(settingsOf('run', flags))}`);
    } catch (error) {
      failed.push(name);
      console.line(`FAILED  ${name.padEnd(9)}${messageOf(error)}`, 'red');
      if (remedy) console.line(`        To mend it: ${remedy}`);
    }
  }
  console.totals({ passed: CHECKS.length - failed.length, failed: failed.length, skipped: 0 });
  return failed.some((name) => name !== 'subject') ? 2 : failed.length;
}
