import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli, feature, folderWith, slowTest } from '../dev/testing/helpers/cli.js';

const RETURN = ['the program calls raw(); nonl()', 'the terminal sends "\\r"', 'getch() returns 13'];
const TIMER = ['the program calls cbreak(); timeout(50)', 'getch() returns ERR after 50ms'];

slowTest('ids last while bugs are mended one by one, and each cause is told its state', async () => {
  const cwd = folderWith({ 'a.feature': feature({ both: [...RETURN, ...TIMER], timer: TIMER }) });
  const run = async (name, ...flags) => {
    await cli(['run', 'a.feature', '--report', name, ...flags], { cwd });
    return JSON.parse(readFileSync(join(cwd, name), 'utf8'));
  };
  const statesAfter = async (...flags) => {
    const { earlier, uncovered } = await run('next.json', '--failed-in', 'first.json', ...flags);
    return {
      ...Object.fromEntries(earlier.map(({ id, state }) => [id, state])),
      uncovered: uncovered?.length ?? 0,
    };
  };
  const { causes } = await run('first.json', '--fault', 'nonl-ignored,timeout-3ms-late');
  const [nonl, late] = [/13/, /late/].map((pattern) => causes.find(({ title }) => pattern.test(title)).id);

  // The scenario of the first bug still fails, for the second.
  assert.deepEqual(await statesAfter('--fault', 'timeout-3ms-late'), {
    [nonl]: 'mended',
    [late]: 'still fails',
    uncovered: 0,
  });
  assert.deepEqual(await statesAfter('--fault', 'nonl-ignored', '--cause', late), {
    [late]: 'mended',
    uncovered: 0,
  });
  assert.deepEqual(await statesAfter(), { [nonl]: 'mended', [late]: 'mended', uncovered: 0 });
});
