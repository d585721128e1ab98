// The layout that docs/architecture.md describes.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import { packagePath } from '../files/package-root.js';
import { slowTest } from './testing/helpers/cli.js';

const KIND_FOLDERS = ['calls', 'programs', 'decoders'];

const sourcesIn = (folder) =>
  readdirSync(packagePath(folder), { recursive: true })
    .filter((file) => /(?<!\.test)\.ts$/.test(file))
    .map((file) => join(folder, file));

const SOURCES = [...sourcesIn('src'), ...sourcesIn('steps')].filter(
  (file) => !file.startsWith('src/dev/testing/'),
);
const read = (file) => readFileSync(packagePath(file), 'utf8');
const folderOf = (file) => (file.startsWith('steps/') ? 'steps' : file.split('/')[1]);
const resolved = (file, target) => join(dirname(file), target).replace(/js$/, 'ts');

const importsOf = (file) =>
  ts
    .preProcessFile(read(file))
    .importedFiles.flatMap(({ fileName }) => (fileName.startsWith('.') ? resolved(file, fileName) : []));

test('each folder imports only from those above it in the architecture page', () => {
  const order = [...read('docs/architecture.md').matchAll(/^\| `(?:src\/(\w+)|(steps))\/`/gm)].map(
    ([, a, b]) => a ?? b,
  );
  for (const file of SOURCES) {
    assert.ok(order.includes(folderOf(file)), file);
    for (const target of importsOf(file))
      assert.ok(
        order.indexOf(folderOf(target)) <= order.indexOf(folderOf(file)),
        `${file} imports ${target}`,
      );
  }
});

test('shared code imports no kind, and no kind imports another', () => {
  for (const file of SOURCES.filter((one) => !['cli', 'steps', 'dev'].includes(folderOf(one))))
    for (const target of importsOf(file))
      assert.ok(
        !KIND_FOLDERS.includes(folderOf(target)) || folderOf(target) === folderOf(file),
        `${file} imports ${target}`,
      );
});

test('of the harness, only the built-in subject imports the library', () => {
  const importers = SOURCES.filter(
    (file) =>
      !['curses', 'dev'].includes(folderOf(file)) &&
      importsOf(file).some((one) => folderOf(one) === 'curses'),
  );
  assert.deepEqual(importers, ['src/calls/subject/library-port.ts']);
});

/** Every module that these built files load when they run. */
function loadedBy(files, loaded = new Set()) {
  for (const file of files.filter((one) => !loaded.has(one))) {
    loaded.add(file);
    if (!file.startsWith('/')) continue;
    const targets = ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.map(({ fileName }) => fileName);
    loadedBy(
      targets.map((target) => (target.startsWith('.') ? join(dirname(file), target) : target)),
      loaded,
    );
  }
  return [...loaded];
}

test('the comparisons and the gate load nothing that touches a process, a file or a clock', () => {
  const pure = [...sourcesIn('src/run/verdict'), 'src/calls/compare.ts', 'src/programs/compare.ts'];
  const loaded = loadedBy(pure.map((file) => packagePath('dist', file.replace(/ts$/, 'js'))));
  assert.deepEqual(
    loaded.filter((name) => !name.startsWith('/')),
    ['fastest-levenshtein'],
  );
  for (const file of loaded.filter((name) => name.startsWith('/')))
    assert.doesNotMatch(
      readFileSync(file, 'utf8'),
      /\b(?:process\.\w|performance\.|Date\.now|Date\(\)|setTimeout)/,
      file,
    );
});

/** The text without each statement that imports one of these files. */
function withoutImportsOf(isGone, file) {
  const source = ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest, true);
  let { text } = source;
  const visit = (node) => {
    if (ts.isStringLiteral(node) && node.text.startsWith('.') && isGone(resolved(file, node.text))) {
      const statement = ts.findAncestor(node, (one) => ts.isSourceFile(one.parent) || ts.isBlock(one.parent));
      text =
        text.slice(0, statement.pos) + ' '.repeat(statement.end - statement.pos) + text.slice(statement.end);
    }
    ts.forEachChild(node, visit);
  };
  if (['cli', 'steps'].includes(folderOf(file))) visit(source);
  return text;
}

for (const own of [
  ['src/programs/', 'steps/programs.ts', 'src/cli/capture-whole.ts'],
  ['src/decoders/', 'steps/decoders.ts', 'src/cli/keys.ts'],
])
  slowTest(`without ${own.join(', ')} and the lines that load them, the rest compiles`, () => {
    const isGone = (file) => own.some((path) => file.startsWith(path));
    const { config } = ts.readConfigFile(packagePath('tsconfig.json'), ts.sys.readFile);
    const { options } = ts.parseJsonConfigFileContent(config, ts.sys, packagePath(), {
      noEmit: true,
      incremental: false,
      declaration: false,
    });
    const host = ts.createCompilerHost(options);
    const local = (path) => path.slice(packagePath().length + 1);
    const { readFile, fileExists } = host;
    host.fileExists = (path) => !isGone(local(path)) && fileExists(path);
    host.readFile = (path) =>
      SOURCES.includes(local(path)) ? withoutImportsOf(isGone, local(path)) : readFile(path);
    const roots = SOURCES.filter((file) => !isGone(file)).map((file) => packagePath(file));
    assert.equal(
      ts.formatDiagnostics(ts.getPreEmitDiagnostics(ts.createProgram(roots, options, host)), host),
      '',
    );
  });
