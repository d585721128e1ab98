import { parseTemplate } from '../src/scenario/bytes.js';
import { STDSCR } from '../src/scenario/call.js';
import { applyStty } from '../src/scenario/stty.js';
import { alternativesIn, stringsIn, Then } from './table.js';

Then(
  /^the cursor(?: of (\w+))? is at (\d+) ?, ?(\d+)$/,
  'the cursor is at 0, 0',
  (script, [window, y, x]) => {
    script.look(window || STDSCR);
    script.expect('cursor', [`${Number(y)}, ${Number(x)}`]);
  },
);

Then(/^row (\d+)(?: of (\w+))? shows (".*")$/, 'row 0 shows "TEXT"', (script, [y, window, text = '']) => {
  script.look(window || STDSCR);
  script.expect('text', stringsIn(text).map(parseTemplate), Number(y));
});

Then(/^screen row (\d+) shows (".*")$/, 'screen row 0 shows "TEXT"', (script, [y, text = '']) =>
  script.expectOfScreen(stringsIn(text).map(parseTemplate), Number(y)),
);

Then(/^the screen's cursor is at (\d+) ?, ?(\d+)$/, "the screen's cursor is at 0, 0", (script, [y, x]) =>
  script.expectOfScreen([`at ${Number(y)}, ${Number(x)}`]),
);

Then(/^errno is (not )?EINTR$/, 'errno is EINTR', (script, [not]) =>
  script.expectOfCall('errno', [not ? '' : 'EINTR']),
);

Then(
  /^the program has handled (no signal|SIG\w+)$/,
  'the program has handled SIGINT',
  (script, [signal = '']) =>
    script.expectOfCall('signals', [/^no/i.test(signal) ? '' : signal.toUpperCase()]),
);

Then(/^the bell rang (\d+(?: or \d+)*) times?$/, 'the bell rang 1 time', (script, [counts = '']) =>
  script.expectOfCall(
    'bells',
    alternativesIn(counts).map((count) => (Number(count) > 0 ? String(Number(count)) : '')),
  ),
);

Then(
  /^the terminal's modes include (".*")$/,
  `the terminal's modes include "SETTINGS"`,
  (script, [settings = '']) => {
    // Refuses a word that stty does not know.
    for (const words of stringsIn(settings)) applyStty(words);
    script.expectOfCall('termios', stringsIn(settings));
  },
);

Then(
  /^the terminal's (keypad|meta|mouse) mode is (on|off|unset|x10|sgr)$/,
  "the terminal's keypad mode is on",
  (script, [mode, state]) => script.expectOfCall('modes', [`${mode}=${state}`.toLowerCase()]),
);

Then(/^the terminal has (no )?input waiting$/, 'the terminal has input waiting', (script, [no]) => {
  script.poll();
  script.expect('waiting', [no ? 'no' : 'yes']);
});

Then(/^the decoder reports (.+)$/, 'the decoder reports "EVENT"', (script, [events = '']) =>
  script.reports(events),
);
