import { constants } from 'node:os';
import { InputError, unknown } from '../src/files/errors.js';
import type { ScriptBuilder } from '../src/scenario/builder.js';
import { parseTemplate } from '../src/scenario/bytes.js';
import { STDSCR } from '../src/scenario/call.js';
import { applyStty } from '../src/scenario/stty.js';
import { alternativesIn, stringsIn, Then } from './table.js';

Then(
  /^the cursor(?: of (\w+))? is at (\d+) ?, ?(\d+)$/,
  'the cursor is at 0, 0',
  (script, [window, y, x]) => {
    script.look(window || STDSCR);
    script.expect({ facet: 'cursor', allowed: [[Number(y), Number(x)]] });
  },
);

Then(/^row (\d+)(?: of (\w+))? shows (".*")$/, 'row 0 shows "TEXT"', (script, [y, window, text = '']) => {
  script.look(window || STDSCR);
  script.expect({ facet: 'text', row: Number(y), allowed: stringsIn(text).map(parseTemplate) });
});

Then(/^screen row (\d+) shows (".*")$/, 'screen row 0 shows "TEXT"', (script, [y, text = '']) =>
  script.expectScreenRow(Number(y), stringsIn(text).map(parseTemplate)),
);

Then(/^the screen's cursor is at (\d+) ?, ?(\d+)$/, "the screen's cursor is at 0, 0", (script, [y, x]) =>
  script.expectScreenCursor([Number(y), Number(x)]),
);

Then(/^errno is (not )?EINTR$/, 'errno is EINTR', (script, [not]) =>
  script.expectEffect({ facet: 'errno', allowed: [not ? undefined : 'EINTR'] }),
);

Then(
  /^the program has handled (no signal|SIG\w+)$/,
  'the program has handled SIGINT',
  (script, [signal = '']) =>
    script.expectEffect({
      facet: 'signals',
      allowed: [/^no/i.test(signal) ? undefined : [signal.toUpperCase()]],
    }),
);

Then(/^the bell rang (\d+(?: or \d+)*) times?$/, 'the bell rang 1 time', (script, [counts = '']) =>
  script.expectEffect({
    facet: 'bells',
    allowed: alternativesIn(counts).map((count) => Number(count) || undefined),
  }),
);

Then(
  /^the terminal's modes include (".*")$/,
  `the terminal's modes include "SETTINGS"`,
  (script, [settings = '']) => {
    // Refuses a word that stty does not know.
    for (const words of stringsIn(settings)) applyStty(words);
    script.expectEffect({ facet: 'termios', allowed: stringsIn(settings) });
  },
);

Then(
  /^the terminal's (keypad|meta|mouse) mode is (on|off|unset|x10|sgr)$/,
  "the terminal's keypad mode is on",
  (script, [mode = '', state = '']) =>
    script.expectEffect({ facet: 'modes', allowed: [{ [mode.toLowerCase()]: state.toLowerCase() }] }),
);

Then(/^the terminal has (no )?input waiting$/, 'the terminal has input waiting', (script, [no]) => {
  script.poll();
  script.expect({ facet: 'waiting', allowed: [!no] });
});

/** The end of a step that says how a process has ended. */
export const ENDING = '(?:has exited with (?:status )?(\\d+)|was killed by (\\w+)|has not exited)';

export function expectEnding(script: ScriptBuilder, [status = '', name = '']: string[]): void {
  const signal = name.toUpperCase();
  if (signal && !(signal in constants.signals)) throw unknown('signal', name, Object.keys(constants.signals));
  if (Number(status) > 255) throw new InputError('an exit status is at most 255');
  script.lookAtProgram();
  script.expect({
    facet: 'exit',
    allowed: [status || signal ? { status: Number(status), signal } : 'running'],
  });
}

Then(new RegExp(`^the program ${ENDING}$`), 'the program has exited with 0', expectEnding);
