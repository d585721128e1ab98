import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli, expectRun, feature, folderWith, slowTest } from '../dev/testing/helpers/cli.js';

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

const WITH_FLAG = `#include <curses.h>
#include <termios.h>
static inline int with_flag(int status, tcflag_t flag)
{
    struct termios modes;
    if (tcgetattr(0, &modes) != 0) return ERR;
    modes.c_iflag |= flag;
    tcsetattr(0, TCSANOW, &modes);
    return status;
}
`;

slowTest("a mended bug is told from another that leaves the terminal's modes wrong beside it", async () => {
  const cwd = folderWith({
    'a.feature': feature({
      'the same flag': ['the program calls noecho(); nonl()'],
      'another flag': ['the program calls nl()', 'the program calls nonl()'],
    }),
  });
  const run = async (bugs, name, ...flags) => {
    const macros = Object.entries(bugs).map(
      ([call, flag]) => `#define ${call}() with_flag(${call}(), ${flag})\n`,
    );
    writeFileSync(join(cwd, 'port.h'), WITH_FLAG + macros.join(''));
    await expectRun(
      ['adapter', '--header', './port.h', '--libs', '-lncursesw', '--observes', 'all'],
      0,
      undefined,
      { cwd },
    );
    await cli(['run', 'a.feature', '--subject', './adapter', '--report', name, ...flags], { cwd });
    return JSON.parse(readFileSync(join(cwd, name), 'utf8'));
  };
  await run({ noecho: 'IXANY', nl: 'IGNBRK', nonl: 'IXANY' }, 'first.json');
  for (const flags of [[], ['--no-shrink']]) {
    const { earlier, uncovered } = await run(
      { nonl: 'IXANY' },
      'next.json',
      '--failed-in',
      'first.json',
      ...flags,
    );
    assert.deepEqual(
      Object.fromEntries(earlier.map(({ title, state }) => [/\w+(?=\(\))/.exec(title)[0], state])),
      { noecho: 'mended', nl: 'mended', nonl: 'still fails' },
    );
    assert.deepEqual(uncovered, []);
  }
});
