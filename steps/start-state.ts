import { parseBytes, toText } from '../src/script/bytes.js';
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
