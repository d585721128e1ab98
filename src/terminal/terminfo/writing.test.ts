import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import { folderWith, needs } from '../../dev/testing/helpers/cli.js';
import { STRINGS } from './capabilities.js';
import { findEntry, searchPath } from './database.js';
import { toTermcap } from './termcap.js';
import { toSource } from './writing.js';

for (const name of ['xterm-256color', 'vt52', 'linux', 'sun']) {
  test(`tic reads ${name} back from source and from termcap`, needs('tic'), async () => {
    const { terminfo } = findEntry(name, searchPath({}));
    const keys = [...STRINGS.keys()].filter((capability) => capability.startsWith('k'));
    for (const [text, compared] of [
      [toSource(name, terminfo), [...STRINGS.keys()].filter((capability) => capability !== 'acsc')],
      [toTermcap(name, terminfo), keys.filter((key) => terminfo.string(key))],
    ]) {
      const folder = folderWith({ source: `${text.replaceAll(', ', ',\n\t')}\n` });
      await execa('tic', ['-x', '-o', folder, join(folder, 'source')]);
      const again = findEntry(name, [folder]).terminfo;
      const spelled = (entry) =>
        compared.map((one) =>
          entry.string(one)?.replace(/%\{(\d+)\}/g, (_, n) => `%'${String.fromCharCode(n)}'`),
        );
      assert.deepEqual(spelled(again), spelled(terminfo));
    }
  });
}
