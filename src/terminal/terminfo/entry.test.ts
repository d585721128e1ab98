import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import fc from 'fast-check';
import { folderWith, SEEDED } from '../../dev/testing/helpers/cli.js';
import { findEntry, searchPath } from './database.js';
import { parseTerminfo, TerminfoError } from './entry.js';
import { tparm } from './parameters.js';

const installed = (name) => findEntry(name, searchPath(process.env));

for (const [format, columns, magic] of [
  ['16-bit', 132, 0o432],
  ['32-bit', 70000, 0o1036],
]) {
  test(`an entry with ${format} numbers and extended capabilities is read as tic wrote it`, async () => {
    const folder = folderWith();
    await execa('tic', ['-x', '-o', folder, '-'], {
      input: `made|a test,\n\tam, cols#${columns}, kcuu1=\\EA, kf1@, Xb, Xn#7, kX=\\E\\0x, Xs=two,\n`,
    });
    const { data, terminfo } = findEntry('made', [folder]);
    assert.equal(data.readInt16LE(0), magic);
    assert.deepEqual(['am', 'bw', 'Xb'].map(terminfo.flag), [true, false, true]);
    assert.deepEqual(['cols', 'lines', 'Xn'].map(terminfo.number), [columns, undefined, 7]);
    assert.deepEqual(['kcuu1', 'kf1', 'kX', 'Xs'].map(terminfo.string), [
      '\x1bA',
      undefined,
      '\x1b\x80x',
      'two',
    ]);
  });
}

test('a damaged entry is read or refused, and nothing else', () => {
  const entries = ['xterm-256color', 'linux', 'vt100'].map((name) => installed(name).data);
  const survives = (data, edits, length) => {
    const damaged = Buffer.from(data.subarray(0, length ?? undefined));
    for (const [at, byte] of edits) damaged[at % damaged.length] = byte;
    try {
      return Array.isArray(parseTerminfo(damaged).names);
    } catch (error) {
      return error instanceof TerminfoError;
    }
  };
  const edits = fc.array(fc.tuple(fc.oneof(fc.nat(12), fc.nat()), fc.nat(255)));
  fc.assert(
    fc.property(fc.constantFrom(...entries), edits, fc.option(fc.nat(4000), { freq: 2 }), survives),
    SEEDED,
  );
});

test("the search path is ncurses'", () => {
  assert.deepEqual(searchPath({ TERMINFO: '/a', HOME: '/h', TERMINFO_DIRS: '/b::/c' }).slice(0, 6), [
    ...['/a', '/h/.terminfo', '/b', '/etc/terminfo', '/c', '/lib/terminfo'],
  ]);
});

test('a name cannot lead out of the folder, and a huge entry is refused', () => {
  const folder = folderWith({ 'db/b/big': Buffer.alloc(40000), outside: installed('vt100').data });
  assert.equal(findEntry('../outside', [join(folder, 'db')]), undefined);
  assert.throws(() => findEntry('big', [join(folder, 'db')]), /larger than 32768/);
});

test('parameters are filled in as tput does it', async () => {
  for (const [name, capability, ...parameters] of [
    ['xterm', 'cup', 3, 70],
    ['vt52', 'cup', 3, 7],
    ['xterm-256color', 'setaf', 9],
    ['xterm-256color', 'setaf', 200],
  ]) {
    const { stdout } = await execa('tput', ['-T', name, capability, ...parameters.map(String)]);
    assert.equal(tparm(installed(name).terminfo.string(capability), ...parameters), stdout);
  }
});
