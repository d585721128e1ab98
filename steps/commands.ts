// The steps of a whole program.
import { constants } from 'node:os';
import { parseBytes, parseTemplate, toText, utf8 } from '../src/scenario/bytes.js';
import { type Area, checkedFileName, parseCommand, parseTime } from '../src/programs/command.js';
import { InputError, unknown } from '../src/files/errors.js';
import { describeExit, RUNNING } from '../src/scenario/failure.js';
import { ATTRIBUTES } from '../src/scenario/picture.js';
import { Given, stringsIn, Then, withText } from './table.js';

const fileName = (written: string) => checkedFileName(toText(parseBytes(written)));

Given(/^the command "(.*)" is running$/, 'the command "COMMAND" is running', (script, [text = '']) =>
  script.command(parseCommand(text)),
);

Given(
  /^a file "(.*?)" holding "(.*)"$/,
  'a file "NAME" holding "BYTES"',
  (script, [name = '', content = '']) => script.file(fileName(name), parseBytes(content)),
);

withText(/^a file "(.*)" holding ?:?$/, 'a file "NAME" holding:', (script, [name = ''], text) =>
  script.file(fileName(name), utf8(`${text}\n`)),
);

Given(/^the time is "(.*)"$/, 'the time is "2030-01-02T03:04:05Z"', (script, [text = '']) =>
  script.time(parseTime(text)),
);

Given(
  /^the screen from (\d+) ?, ?(\d+) to (\d+) ?, ?(\d+) may vary$/,
  'the screen from 0, 0 to 0, 79 may vary',
  (script, corners) => script.mayVary(corners.map(Number) as Area),
);

function searched(written: string) {
  const text = parseBytes(written);
  if (text === '' || /[\0-\x1f]/.test(text))
    throw new InputError(
      'the text is looked for within one row, so it cannot be empty or hold a control character',
    );
  return text;
}

Then(/^the screen comes to show "(.*)"$/, 'the screen comes to show "TEXT"', (script, [text = '']) => {
  script.await(searched(text));
  script.expectOfPicture({ type: 'text', isShown: true }, [[searched(text)]]);
});

Then(
  /^the screen (shows|does not show) (".*")$/,
  'the screen shows "TEXT"',
  (script, [verb = '', texts = '']) => {
    const allowed = stringsIn(texts).map((text) => [searched(text)]);
    script.commandScreen();
    script.expectOfPicture({ type: 'text', isShown: /^shows/i.test(verb) }, allowed);
  },
);

withText(/^the screen is ?:$/, 'the screen is:', (script, _, text) => {
  script.commandScreen();
  script.expectOfPicture({ type: 'rows' }, [[utf8(text)]]);
});

/** In the order in which a picture has them. */
function parseStyle(written: string): string {
  const words = written
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  if (words.length === 0) throw new InputError('name the attributes, or write "plain"');
  if (String(words) === 'plain') return '';
  const colour = /^[fb]g=(?:#[\da-f]{6}|1?\d?\d|2[0-4]\d|25[0-5])$/;
  const odd = words.find((word) => !colour.test(word) && !(ATTRIBUTES as readonly string[]).includes(word));
  if (odd?.includes('='))
    throw new InputError(`"${odd}" is no colour; write fg= or bg= and a number up to 255, or #rrggbb`);
  if (odd) throw unknown('attribute', odd, ATTRIBUTES);
  return [...ATTRIBUTES, 'fg', 'bg']
    .flatMap((name) => words.findLast((word) => word.split('=')[0] === name) ?? [])
    .join(' ');
}

Then(
  /^the screen at (\d+) ?, ?(\d+) is (".*")$/,
  'the screen at 0, 0 is "bold reverse"',
  (script, [y, x, styles = '']) => {
    const allowed = stringsIn(styles).map(parseStyle);
    script.commandScreen();
    script.expectOfPicture({ type: 'style', y: Number(y), x: Number(x) }, allowed);
  },
);

Then(
  /^the (command|program) (?:has exited with (?:status )?(\d+)|was killed by (\w+)|has not exited)$/,
  'the command has exited with 0',
  (script, [who = '', status = '', name = '']) => {
    const signal = name.toUpperCase();
    if (signal && !(signal in constants.signals))
      throw unknown('signal', name, Object.keys(constants.signals));
    if (Number(status) > 255) throw new InputError('an exit status is at most 255');
    if (who.toLowerCase() === 'command') script.commandScreen();
    else script.lookAtProgram();
    script.expect('exit', [status || signal ? describeExit({ status: Number(status), signal }) : RUNNING]);
  },
);

Then(
  /^the file "(.*?)" holds (".*")$/,
  'the file "NAME" holds "BYTES"',
  (script, [name = '', contents = '']) => {
    script.lookAtFile(fileName(name));
    script.expect('file', stringsIn(contents).map(parseTemplate));
  },
);

withText(/^the file "(.*)" holds ?:?$/, 'the file "NAME" holds:', (script, [name = ''], text) => {
  script.lookAtFile(fileName(name));
  script.expect('file', [[utf8(`${text}\n`)]]);
});
