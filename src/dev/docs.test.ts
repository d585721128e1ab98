// Checks the docs against the product.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { compile } from '../../steps/compile.js';
import { packagePath } from '../files/package-root.js';
import { loadFeatureFiles } from '../scenario/features/feature-files.js';
import { readRules } from '../scenario/features/rules.js';
import { FUNCTIONS } from '../scenario/functions.js';
import { LEVELS } from '../scenario/levels.js';
import { idOf } from '../scenario/scenario.js';
import { functionsCalled } from '../scenario/script.js';
import { expectRun, folderWith, needs, slowTest } from './testing/helpers/cli.js';

const page = (name) => readFileSync(packagePath('docs', name), 'utf8');
const block = (name, language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(page(name))[1];
const scenarios = loadFeatureFiles([])
  .flatMap((file) => file.scenarios)
  .map(compile);
/** An outline may be named by its title as written. */
const titleOf = ({ uri, file, titleLine }) =>
  `${file}: ${readFileSync(uri, 'utf8')
    .split('\n')
    .at(titleLine - 1)
    .replace(/^.*?: /, '')}`;
const titles = new Map(scenarios.map((scenario) => [scenario, titleOf(scenario)]));
const named = (id) => scenarios.filter((scenario) => idOf(scenario) === id || titles.get(scenario) === id);

const IN_THE_MANUALS =
  `getch wgetch mvgetch mvwgetch ungetch has_key keyok define_key getnstr wgetnstr mvgetnstr mvwgetnstr getstr
  wgetstr mvgetstr mvwgetstr keypad notimeout timeout wtimeout nodelay cbreak nocbreak echo noecho halfdelay intrflush meta
  nl nonl raw noraw qiflush noqiflush typeahead is_cbreak is_echo is_nl is_raw getwch wgetwch mvgetwch mvwgetwch ungetwch`.split(
    /\s+/,
  );

test('each function of the manuals is mapped to a scenario that calls it', () => {
  const mapped = [
    ...page('manuals.md')
      .split('## Levels')[0]
      .matchAll(/^\| (`.*?) \|.*\| `(.*)` +\|$/gm),
  ].flatMap(([, names, id]) =>
    names
      .match(/\w+/g)
      .filter((name) => named(id).some(({ script }) => functionsCalled(script).includes(name))),
  );
  assert.deepEqual(mapped.sort(), IN_THE_MANUALS.toSorted());
});

test('every function is called by some scenario', () => {
  assert.deepEqual(
    [...new Set(scenarios.flatMap(({ script }) => functionsCalled(script)))].sort(),
    [...FUNCTIONS.keys()].sort(),
  );
});

const { standard, documented } = readRules();
const idsOf = (rules) => rules.flatMap((rule) => rule.scenarios);

test('every scenario that the docs or the rules name exists', () => {
  const inDocs = (page('manuals.md') + page('oddities.md')).matchAll(/`([\w-]+\.feature: .*?)`/g);
  const ids = [...[...inDocs].map(([, id]) => id), ...idsOf(standard), ...idsOf(documented)];
  assert.ok(ids.length > 100);
  assert.deepEqual(
    ids.filter((id) => named(id).length === 0),
    [],
  );
});

test('every link leads to a file and a heading', () => {
  for (const path of [
    packagePath('README.md'),
    ...readdirSync(packagePath('docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => packagePath('docs', name)),
  ]) {
    for (const [link, file, anchor] of readFileSync(path, 'utf8').matchAll(
      /\]\(([\w./-]*)(?:#([\w-]+))?\)/g,
    )) {
      const target = file ? join(dirname(path), file) : path;
      assert.ok(existsSync(target), `${path}: ${link}`);
      if (anchor)
        assert.match(
          readFileSync(target, 'utf8'),
          new RegExp(`^#+ ${anchor.replaceAll('-', ' ')}$`, 'im'),
          `${path}: ${link}`,
        );
    }
  }
});

test('the example scenario passes', async () => {
  await expectRun(['run', '.'], 0, '1 passed, 0 failed', {
    cwd: folderWith({ 'arrows.feature': block('scenarios.md', 'gherkin') }),
  });
});

slowTest(
  "the porting guide's getch-only subject works in an empty folder",
  needs('/usr/bin/python3'),
  async () => {
    const cwd = folderWith({ 'subject.py': block('porting.md', 'python') });
    const args = ['replay', '--subject', '/usr/bin/python3 subject.py'];
    assert.match(
      (await expectRun(args, 0, /^1\d passed, 0 failed/, { cwd })).stdout,
      /\(supervised[^]*add (?:cbreak|noecho) /,
    );
  },
);

slowTest("the porting guide's Go subject works", needs('go'), async () => {
  const cwd = folderWith({ 'subject.go': page('examples/go-subject.go') });
  execFileSync('go', ['build', '-o', 'subject', 'subject.go'], { cwd });
  await expectRun(['replay', '--subject', './subject'], 0, /^1\d passed, 0 failed/, { cwd });
});

slowTest("the porting guide's JavaScript subject works", async () => {
  const cwd = folderWith({ 'subject.mjs': block('porting.md', 'js') });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packagePath(), join(cwd, 'node_modules/curses-conformance'));
  await expectRun(
    ['replay', '--subject', `'${process.execPath}' subject.mjs`],
    0,
    /^\d{3,} passed, 0 failed/,
    { cwd },
  );
});

test('every scenario has one level, and each above a quirk is listed under its rule', () => {
  for (const scenario of scenarios) {
    const levels = LEVELS.filter((level) => scenario.tags.includes(`@${level}`));
    const listed = Object.entries({ standard, documented }).find(([, rules]) =>
      idsOf(rules).includes(titles.get(scenario)),
    );
    // An outline is listed by its strictest row.
    const rows = scenarios.filter((other) => titles.get(other) === titles.get(scenario));
    const strictest = LEVELS.find((level) => rows.some(({ tags }) => tags.includes(`@${level}`)));
    assert.deepEqual([levels.length, strictest], [1, listed?.[0] ?? 'quirk'], idOf(scenario));
  }
});

test('a standard scenario calls no extension', () => {
  const standard = scenarios.filter(({ tags }) => tags.includes('@standard'));
  const calls = standard.flatMap(({ script }) => functionsCalled(script));
  assert.deepEqual(
    calls.filter((name) => /escdelay|mouse|_key$|key_defined|keyok|keybound|^is_|resize|getwch/.test(name)),
    [],
  );
});
