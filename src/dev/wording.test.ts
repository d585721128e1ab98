// Nothing is decided by the words of a report.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import ts from 'typescript';
import { packagePath } from '../files/package-root.js';
import { folderWith, OBSERVED, slowTest } from './testing/helpers/cli.js';

/** Puts each literal that holds two words in capitals, unless it is compared or is a key: then it is a typed value. */
function reworded(source) {
  const letters = [...source.split('')];
  const visit = (node) => {
    const isText = ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
    const isValue =
      ts.isBinaryExpression(node.parent ?? node) && /==/.test(node.parent.operatorToken.getText());
    if (isText && !isValue && node.parent.name !== node && /[a-z] [a-z]/.test(node.text))
      letters.splice(
        node.getStart(),
        node.getWidth(),
        ...node
          .getText()
          .replace(/(?<!\\)[a-z]/g, (one) => one.toUpperCase())
          .split(''),
      );
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('a.js', source, ts.ScriptTarget.Latest, true));
  return letters.join('');
}

slowTest('with every message reworded, outcomes, causes and exit statuses stay', async () => {
  const copy = folderWith();
  for (const name of ['dist', 'package.json'])
    cpSync(packagePath(name), join(copy, name), { recursive: true });
  for (const name of ['node_modules', 'oracle', 'features', 'recordings', 'docs'])
    symlinkSync(packagePath(name), join(copy, name));
  const folder = join(copy, 'dist/src/report');
  for (const name of readdirSync(folder).filter((one) => one.endsWith('.js')))
    writeFileSync(join(folder, name), reworded(readFileSync(join(folder, name), 'utf8')));

  const cwd = folderWith();
  const faults = ['--fault', 'nonl-ignored,timeout-3ms-late,getnstr-one-over'];
  const keys = [
    'keys',
    '--decoder',
    `'${process.execPath}' '${packagePath('docs/examples/readline-decoder.js')}'`,
    'linux',
  ];
  const commands = [
    ['replay', OBSERVED, ...faults],
    ['replay', OBSERVED, ...faults, '--no-shrink', '--write-known-failures', 'known.txt'],
    ['replay', OBSERVED, ...faults, '--known-failures', 'known.txt'],
    ['replay', OBSERVED, '--subject', 'exit 3'],
    keys,
  ];
  for (const args of commands) {
    const runs = [];
    for (const root of [packagePath(), copy]) {
      const main = join(root, 'dist/src/cli/main.js');
      const { exitCode, stdout } = await execa(process.execPath, [main, ...args, '--report', 'r.json'], {
        cwd,
        reject: false,
      });
      const { results, causes } = JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8'));
      const verdicts = {
        exitCode,
        outcomes: results.map(({ id, outcome, status }) => [id, outcome, status]),
        causes: causes.map(({ number, key, scenarios, level }) => [number, key, scenarios.toSorted(), level]),
      };
      runs.push({ stdout, verdicts });
    }
    assert.deepEqual(runs[1].verdicts, runs[0].verdicts, args.join(' '));
    if (runs[0].verdicts.exitCode !== 0) assert.notEqual(runs[1].stdout, runs[0].stdout);
  }
});
