import { parseBytes, toText } from '../src/scenario/bytes.js';
import { parseCalls } from '../src/scenario/call.js';
import { HANDLED_SIGNALS } from '../src/scenario/events.js';
import { type Start, STARTS } from '../src/scenario/script.js';
import { Given } from './table.js';

Given(
  /^the terminal is "(.*)"(?: with (\d+) rows? and (\d+) columns?)?$/,
  'the terminal is "NAME"',
  (script, [name = '', rows, columns]) =>
    rows ? script.terminal(name, Number(rows), Number(columns)) : script.terminal(name),
);

Given(/^the terminal has stty "(.*)"$/, 'the terminal has stty "SETTINGS"', (script, [settings = '']) =>
  script.stty(settings),
);

Given(
  /^the environment has (\w+) ?= ?"(.*)"$/,
  'the environment has NAME="VALUE"',
  (script, [name = '', value = '']) => script.environment(name, toText(parseBytes(value))),
);

for (const start of Object.keys(STARTS) as Start[])
  if (start !== 'pipe')
    Given(new RegExp(`^${STARTS[start]}$`), STARTS[start], (script) => script.start(start));
// This step does nothing: the subject protocol already requires these handlers.
Given(
  new RegExp(`^the program has a handler for (?:${HANDLED_SIGNALS.join('|')})$`),
  'the program has a handler for SIGINT',
  () => {},
);
Given(/^standard input is a pipe holding "(.*)"$/, `${STARTS.pipe} "BYTES"`, (script, [bytes = '']) =>
  script.start('pipe', parseBytes(bytes)),
);

Given(
  /^before initscr the program calls (.+)$/,
  'before initscr the program calls CALL',
  (script, [calls = '']) => {
    for (const call of parseCalls(calls)) script.beforeStart(call);
  },
);
