// No verdict, id of a cause or known-failures file depends on the words of a message.
import assert from 'node:assert/strict';
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import ts from 'typescript';
import { packagePath } from '../files/package-root.js';
import { feature, folderWith, needs, nodeCommand, OBSERVED, slowTest } from './testing/helpers/cli.js';

/** The stored spellings: their words are in users' files, and never change. */
const STORED = `
  scenario/facets scenario/failure scenario/picture scenario/trace scenario/script scenario/events scenario/results
  engine/protocol-errors run/verdict/reasons run/verdict/difference-text run/verdict/known-failures run/verdict/result
  calls/stored-text calls/causes/symptom-kinds calls/causes/candidates calls/causes/call-changes scenario/shrink/typed-units programs/stored-text
  decoders/reasons decoders/case decoders/judge decoders/described-keys decoders/recorded-keys decoders/other-input
  decoders/any-terminal decoders/terminal-cases decoders/input-kinds engine/pty/recorded-inputs
  programs/terminal-state`;

/** These write steps, calls, the protocol, C or shell. Only their errors are messages. */
const SYNTAX = `
  curses/ terminal/ calls/subject/ calls/protocol/ calls/player/ calls/build/ engine/binaries/ engine/pty/ engine/screen/ engine/launch
  engine/processes/ engine/supervision files/atomic run/store/ run/substitute run/loader-log scenario/features/feature-text
  scenario/functions scenario/results scenario/stty scenario/call calls/oracle calls/hidden-clock calls/explore/sweep
  decoders/events decoders/runner cli/main cli/flags cli/preflight`;

const isIn = (list, file) =>
  list.split(/\s+/).some((one) => one && (one.endsWith('/') ? file.startsWith(one) : file === `${one}.js`));
const parse = (text) => ts.createSourceFile('a.ts', text, ts.ScriptTarget.Latest, true);

function eachNode(node, visit) {
  visit(node);
  ts.forEachChild(node, (child) => eachNode(child, visit));
}

/** Texts that the source declares as literal types. They are values, whatever they read like. */
function typedValues() {
  const values = new Set();
  for (const file of readdirSync(packagePath('src'), { recursive: true }).filter((one) =>
    /(?<!\.test)\.ts$/.test(one),
  ))
    eachNode(parse(readFileSync(packagePath('src', file), 'utf8')), (node) => {
      if (ts.isLiteralTypeNode(node) && ts.isStringLiteral(node.literal)) values.add(node.literal.text);
    });
  return values;
}

const rot13 = (letter) => String.fromCharCode(97 + ((letter.charCodeAt(0) - 84) % 26));
const isError = (node) => ts.isNewExpression(node) && /Error$/.test(node.expression.getText());

/** A text that is only looked for is left alone, as someone who rewords a message would leave it. */
const isLookedFor = ({ parent }) =>
  (ts.isBinaryExpression(parent) && /==/.test(parent.operatorToken.getText())) ||
  (ts.isCallExpression(parent) &&
    /\.(?:includes|startsWith|endsWith|indexOf)$/.test(parent.expression.getText()));

/** Scrambles each literal that holds two words. */
function reworded(source, values, onlyErrors) {
  const letters = source.split('');
  eachNode(parse(source), (node) => {
    if (!ts.isStringLiteral(node) && !ts.isTemplateLiteralToken(node)) return;
    if (
      !/[a-z] [a-z]/.test(node.text) ||
      values.has(node.text) ||
      node.parent.name === node ||
      isLookedFor(node)
    )
      return;
    if (onlyErrors && !ts.findAncestor(node, isError)) return;
    const scrambled = node
      .getText()
      .replace(/\\(?:x..|u....|.)|[a-z]/g, (one) => (one.length > 1 ? one : rot13(one)));
    letters.splice(node.getStart(), node.getWidth(), ...scrambled.split(''));
  });
  return letters.join('');
}

/** A copy of the built package. `edit` takes a file's text and its path below dist/src. */
function copyWith(edit) {
  const copy = folderWith();
  for (const name of ['dist', 'package.json'])
    cpSync(packagePath(name), join(copy, name), { recursive: true });
  for (const name of ['node_modules', 'oracle', 'features', 'recordings'])
    symlinkSync(packagePath(name), join(copy, name));
  const folder = join(copy, 'dist/src');
  for (const name of readdirSync(folder, { recursive: true }).filter((one) => one.endsWith('.js')))
    writeFileSync(join(folder, name), edit(readFileSync(join(folder, name), 'utf8'), name));
  return copy;
}

function rewording(before = (text) => text) {
  const values = typedValues();
  return (text, file) =>
    isIn(STORED, file) ? text : reworded(before(text, file), values, isIn(SYNTAX, file));
}

const running = (command) => `the command "${command}" is running`;
const FILES = {
  'programs.feature': feature({
    shows: [running('echo a'), 'the screen shows "b"'],
    hides: [running('echo a'), 'the screen does not show "a"'],
    style: [running('echo a'), 'the screen at 0, 0 is "bold"', 'screen row 99 shows "a"'],
    file: [running('mkdir f'), 'the file "f" holds "a"'],
    crashes: [running('kill -SEGV $$')],
    differs: [running('seq 2; read x'), 'the terminal sends "a\\r"'],
  }).concat('  @needs-no-such-program\n  Scenario: absent\n    * the command "true" is running\n'),
  'bin/seq': '#!/bin/sh\necho other\n',
  'slip.py': `import os, socket
s = socket.socket(socket.AF_UNIX); s.connect(os.environ['CURSES_CONFORMANCE_SOCKET']); f = s.makefile('rw', 1)
f.write('hello 1\\ncalls getch cbreak noecho\\nready\\n')
for line in f:
    if line.startswith('end'): break
    f.write('started\\n' if line.startswith('start') else 'return value=x\\n')
`,
};
const FAULTS = ['replay', OBSERVED, '--fault', 'nonl-ignored,timeout-3ms-late,getnstr-one-over,home-is-find'];
const COMMANDS = [
  FAULTS,
  ['replay', OBSERVED, '--subject', 'exit 3'],
  ['replay', OBSERVED, '--subject', '/usr/bin/python3 slip.py', '--no-shrink', '--fail-unsupported'],
  ['run', 'programs.feature'],
  ['run', 'programs.feature', '--path', 'bin', '--name', 'differs'],
  ['keys', '--decoder', nodeCommand('docs/examples/readline-decoder.js'), 'linux'],
  ['sweep', 'vt100', 'linux', 'dumb', '--fault', 'home-is-find'],
];

/** All that must not depend on a message, and the console's text apart from it. */
async function outcomeOf(root, args) {
  const cwd = folderWith(FILES);
  chmodSync(join(cwd, 'bin/seq'), 0o755);
  const main = join(root, 'dist/src/cli/main.js');
  const flags = ['--report', 'r.json', '--write-known-failures', 'known.txt'];
  const { exitCode, stdout } = await execa(process.execPath, [main, ...args, ...flags], {
    cwd,
    reject: false,
  });
  const { results, causes } = JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8'));
  const decided = {
    exitCode,
    outcomes: results.map(({ id, outcome, status }) => [id, outcome, status]),
    causes: causes.map(({ id, number, scenarios, level }) => [id, number, scenarios.toSorted(), level]),
    known: existsSync(join(cwd, 'known.txt')) && readFileSync(join(cwd, 'known.txt'), 'utf8'),
  };
  return { stdout, decided };
}

slowTest(
  'with every message reworded, verdicts, causes and known failures stay',
  needs('/usr/bin/python3'),
  async () => {
    const copy = copyWith(rewording());
    for (const args of COMMANDS) {
      const [before, after] = [await outcomeOf(packagePath(), args), await outcomeOf(copy, args)];
      assert.equal(before.decided.exitCode, 1, before.stdout);
      assert.deepEqual(after.decided, before.decided, `${args.join(' ')}\n${after.stdout}`);
      assert.notEqual(after.stdout, before.stdout);
    }
  },
);

for (const [what, file, from, to, args] of [
  [
    'a verdict',
    'run/verdict/gate.js',
    'const { outcome, notTheSubject,',
    "if (verdict.reason?.includes('broke what')) return false; $&",
    COMMANDS[3],
  ],
  ['a known failure', 'programs/statements.js', 'PICTURE_TEXT.notShown', "'is not there'", COMMANDS[3]],
  ["a cause's id", 'programs/view.js', 'key: change', 'key: reason ? reason : change', COMMANDS[3]],
])
  slowTest(`this test notices ${what} that depends on a message`, async () => {
    const plant = (text, name) =>
      name === file ? (assert.ok(text.includes(from)), text.replace(from, to)) : text;
    const [before, after] = [copyWith(plant), copyWith(rewording(plant))];
    assert.notDeepEqual((await outcomeOf(after, args)).decided, (await outcomeOf(before, args)).decided);
  });
