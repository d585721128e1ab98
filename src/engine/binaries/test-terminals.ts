// Compiles the terminals that the suite brings with it.
import { readdirSync, readFileSync } from 'node:fs';
import { InputError } from '../../files/errors.js';
import { packagePath } from '../../files/package-root.js';
import { cached } from './cache.js';
import { runTool } from './compiler.js';

const sourceFolder = () => packagePath('features', 'terminals');

/** Each source file holds the terminal that it is named for. */
export function testTerminalNames(): string[] {
  return readdirSync(sourceFolder()).flatMap((file) => /^(.*)\.ti$/.exec(file)?.[1] ?? []);
}

/** A terminfo folder that holds them all. */
export function testTerminalFolder(): Promise<string> {
  const text = testTerminalNames()
    .map((name) => readFileSync(`${sourceFolder()}/${name}.ti`, 'utf8'))
    .join('\n');
  return cached('terminfo', [text], async (work) => {
    const { ok, output } = await runTool(['tic', '-x', '-o', work, '-'], text);
    if (!ok)
      throw new InputError(`the suite's test terminals need tic, from the package ncurses-bin: ${output}`);
  });
}
