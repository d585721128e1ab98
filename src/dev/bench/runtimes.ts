// Benchmarks whole programs that read the clock often, under the supervisor against a bare PTY.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { spawn } from 'node-pty';
import { supervisorPath } from '../../engine/binaries/clocks.js';
import { startStandalone } from '../../engine/launch.js';
import { scratchFolder } from '../../engine/processes/scratch.js';
import { pathOfProgram } from '../../engine/processes/shell.js';
import { Supervisor } from '../../engine/processes/supervisor.js';
import { Terminals } from '../../run/terminals.js';
import { defaultSetup } from '../../scenario/script.js';
import { interleave, median, row, time } from './figures.js';

const FILES = {
  'H.java': 'class H { public static void main(String[] words) { System.out.println("hello"); } }',
  lines: Array.from({ length: 600_000 }, (_, i) => `src/folder${i % 977}/file${i}.txt\n`).join(''),
  'ink.mjs': "import 'ink';",
};
const COMMANDS = ['java H.java', 'fzf --filter f12t <lines >/dev/null', 'node ink.mjs'];

export async function benchRuntimes(): Promise<void> {
  const folder = mkdtempSync(join(scratchFolder(), 'runtimes-'));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  await execa('npm', ['install', '--prefix', folder, '--no-audit', '--no-fund', 'ink@5', 'react@18']);
  const [setup, supervisor] = [defaultSetup(), new Supervisor(await supervisorPath())];
  const description = await new Terminals().describe(setup.terminal);

  for (const command of COMMANDS.filter((one) => pathOfProgram(one.split(' ')[0]!))) {
    const bare = async () => {
      const began = performance.now();
      await new Promise((resolve) => spawn('/bin/sh', ['-c', command], { cwd: folder }).onExit(resolve));
      return performance.now() - began;
    };
    const supervised = async () => {
      const began = performance.now();
      const playback = startStandalone({
        command,
        setup,
        description,
        folder,
        timeout: 60_000,
        time: 1e9,
        supervisor,
      });
      await playback.clock.pass(60_000);
      if (playback.program.exit?.status !== 0) throw new Error(`${command} failed`);
      await playback.close();
      return performance.now() - began;
    };
    const [plain = 0, ours = 0] = (await interleave(7, [bare, supervised])).map(median);
    row(`\`${command}\`, supervised: ${time(ours)}`, `bare: ${time(plain)}`, ours / plain);
  }
  await supervisor.stop();
}
