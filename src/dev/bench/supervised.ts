// Benchmarks a scenario under the supervisor against a bare start of the same subject.
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { execa } from 'execa';
import { spawn } from 'node-pty';
import { scratchFolder } from '../../engine/processes/scratch.js';
import { shellWord } from '../../engine/processes/shell.js';
import { SOCKET_VARIABLE } from '../../engine/wire.js';
import { packagePath } from '../../files/package-root.js';
import { interleave, median, row, time } from './figures.js';

const SCENARIOS = 100;
const STEPS = `    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); set_escdelay(100); timeout(500)
    When the terminal sends "\\e" after 50ms
    And the terminal sends "OA" after 60ms
    Then getch() returns KEY_UP after 110ms
    And getch() returns ERR after 500ms
`;

/** Starts the subject on a PTY, lets it shake hands, and waits for it to go. */
async function bareStarts([file = '', ...args]: string[]): Promise<number> {
  const path = join(scratchFolder(), 'bare');
  const server = createServer((socket) =>
    socket.on('error', () => {}).once('data', () => socket.end('end\n')),
  ).listen(path);
  const began = performance.now();
  for (let i = 0; i < SCENARIOS; i++) {
    const child = spawn(file, args, { env: { ...process.env, [SOCKET_VARIABLE]: path } });
    await new Promise((resolve) => child.onExit(resolve));
  }
  server.close();
  return (performance.now() - began) / SCENARIOS;
}

export async function benchSupervised(): Promise<void> {
  const port = (name: string) => packagePath('src/dev/testing/ports', name);
  const built = (name: string) => join(scratchFolder(), name);
  await execa('cc', ['-O1', '-static', port('port.c'), '-o', built('c-port')]);
  await execa('go', ['build', '-o', built('go-port'), port('port.go')]);
  const conformance = (...args: string[]) =>
    execa(process.execPath, [
      packagePath('dist/src/cli/main.js'),
      ...args,
      '--recordings',
      built('recordings'),
    ]);
  const [one, many] = [1, SCENARIOS + 1].map((count) => {
    const scenarios = Array.from({ length: count }, (_, i) => `  Scenario: ${i}\n${STEPS}`);
    writeFileSync(built(`${count}.feature`), `Feature: Timers\n${scenarios.join('')}`);
    return built(`${count}.feature`);
  }) as [string, string];
  await conformance('record', one, many);

  const subjects = {
    'static C': [built('c-port'), 'poll'],
    Go: [built('go-port')],
    Python: ['/usr/bin/python3', port('port.py')],
    Node: [process.execPath, port('port.js')],
  };
  for (const [name, words] of Object.entries(subjects)) {
    const replay = async (path: string) => {
      const began = performance.now();
      await conformance('replay', path, '--tolerance', '0', '--subject', words.map(shellWord).join(' '));
      return performance.now() - began;
    };
    const each = async () => ((await replay(many)) - (await replay(one))) / SCENARIOS;
    const [bare = 0, supervised = 0] = (await interleave(3, [() => bareStarts(words), each])).map(median);
    row(
      `a supervised scenario, ${name}: ${time(supervised)}`,
      `its bare start: ${time(bare)}`,
      supervised / bare,
    );
  }
}
