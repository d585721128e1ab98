// The steps of a whole program.
import { InputError, unknown } from '../src/files/errors.js';
import { CommandBuilder } from '../src/programs/builder.js';
import { checkedFileName, parseCommand, parseTime } from '../src/programs/command.js';
import programs from '../src/programs/kind.js';
import { lookAtFile, lookFor } from '../src/programs/stored-text.js';
import { addKind } from '../src/run/kind.js';
import { parseBytes, parseTemplate, toText, utf8 } from '../src/scenario/bytes.js';
import { type Area, ATTRIBUTES } from '../src/scenario/picture.js';
import { ENDING, expectEnding } from './effects.js';
import { stepsOfKind, stringsIn } from './table.js';

addKind(programs);
const { Given, Then, withText } = stepsOfKind({ name: programs.name, Builder: CommandBuilder });

const fileName = (written: string) => checkedFileName(toText(parseBytes(written)));

Given(/^the command "(.*)" is running$/, 'the command "COMMAND" is running', (script, [text = '']) =>
  script.run(parseCommand(text)),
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
  script.addLook(lookFor(searched(text)));
  script.expectOfPicture({ part: 'text', isShown: true, allowed: [[searched(text)]] });
});

Then(
  /^the screen (shows|does not show) (".*")$/,
  'the screen shows "TEXT"',
  (script, [verb = '', texts = '']) => {
    const allowed = stringsIn(texts).map((text) => [searched(text)]);
    script.expectOfPicture({ part: 'text', isShown: /^shows/i.test(verb), allowed });
  },
);

withText(/^the screen is ?:$/, 'the screen is:', (script, _, text) => {
  script.expectOfPicture({ part: 'rows', allowed: [[utf8(text)]] });
});

/** Parses a list of attributes and colours into the order that a picture uses. */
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
    script.expectOfPicture({ part: 'style', y: Number(y), x: Number(x), allowed });
  },
);

Then(new RegExp(`^the command ${ENDING}$`), 'the command has exited with 0', expectEnding);

Then(
  /^the file "(.*?)" holds (".*")$/,
  'the file "NAME" holds "BYTES"',
  (script, [name = '', contents = '']) => {
    script.addLook(lookAtFile(fileName(name)));
    script.expect({ facet: 'file', allowed: stringsIn(contents).map(parseTemplate) });
  },
);

withText(/^the file "(.*)" holds ?:?$/, 'the file "NAME" holds:', (script, [name = ''], text) => {
  script.addLook(lookAtFile(fileName(name)));
  script.expect({ facet: 'file', allowed: [[utf8(`${text}\n`)]] });
});
