import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Terminals } from '../../run/terminals.js';
import { Switches } from './switches.js';

const { terminfo } = await new Terminals().describe('xterm-256color');

test('a switch or a bell counts once, wherever the output is cut', () => {
  const output = '\x1b[?1h\x1b=\x07\x1b[?1034h\x1b[?1006;1000h';
  for (let cut = 0; cut <= output.length; cut++) {
    const switches = new Switches(terminfo);
    const bells = [output.slice(0, cut), '', output.slice(cut)].map((part) => {
      switches.write(part);
      return switches.catchUp();
    });
    assert.deepEqual(switches.current(), { keypad: 'on', meta: 'on', mouse: 'sgr' }, `cut at ${cut}`);
    assert.equal(
      bells.reduce((a, b) => a + b),
      1,
    );
  }
});
