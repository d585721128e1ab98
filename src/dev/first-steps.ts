// Runs the worked examples of docs/first-steps.md in the current folder, where the package must be installed.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { packagePath } from '../files/package-root.js';

const patternOf = (line: string) =>
  new RegExp(`^${line.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('…', '.*')}$`, 'm');

for (const [index, section] of readFileSync(packagePath('docs/first-steps.md'), 'utf8')
  .split(/^## /m)
  .entries()) {
  const cwd = `example-${index}`;
  mkdirSync(cwd);
  for (const [, name, text] of section.matchAll(/`(\S+\.feature)`:\n\n```gherkin\n([^]*?)```/g))
    writeFileSync(`${cwd}/${name}`, text!);
  const steps = [...section.matchAll(/^\$ (.*)\n((?:(?!\$ |```).*\n)*)/gm)];
  for (const [at, [, command, shown]] of steps.entries()) {
    const { all, exitCode } = await execa('sh', ['-c', command!], {
      cwd,
      all: true,
      reject: false,
      stdin: 'ignore',
    });
    const missing = shown!.split('\n').find((line) => line && !patternOf(line).test(all));
    // Only a run that finds failures may exit with 1, and each example ends green.
    const mayFail =
      at < steps.length - 1 &&
      /^\d+ passed, [1-9]\d* failed/m.test(all) &&
      !command!.includes(' --known-failures');
    if (missing !== undefined || (exitCode !== 0 && !(exitCode === 1 && mayFail)))
      throw new Error(
        `${command} exited with ${exitCode}${missing ? `, and did not print: ${missing}` : ''}\n${all}`,
      );
  }
  if (steps.length > 0)
    console.log(`${section.split('\n')[0]}: ${steps.length} commands did as the page says`);
}
