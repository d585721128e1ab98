// The steps of a whole program.
import { InputError, unknown } from '../src/files/errors.js';
import { CommandBuilder } from '../src/programs/builder.js';
import { checkedFileName, parseCommand, parsePattern, parseTime } from '../src/programs/command.js';
import { parseKey } from '../src/programs/key-presses.js';
import programs from '../src/programs/kind.js';
import { lookAtFile, lookFor, NO_DESCRIPTION } from '../src/programs/stored-text.js';
import { addKind } from '../src/run/kind.js';
import { parseBytes, parseTemplate, toText, utf8 } from '../src/scenario/bytes.js';
import { parseDuration } from '../src/scenario/duration.js';
import { CRASH_SIGNALS } from '../src/scenario/failure.js';
import { type Area, ATTRIBUTES, linkWord, VALUES, VARYING } from '../src/scenario/picture.js';
import { ENDING, expectEnding } from './effects.js';
import { stepsOfKind, stringsIn } from './table.js';

addKind(programs);
const { Given, When, Then, withText } = stepsOfKind({ name: programs.name, Builder: CommandBuilder });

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

Given(/^the files of "(.*)"$/, 'the files of "FOLDER"', (script, [name = '']) =>
  script.filesOf(toText(parseBytes(name))),
);

Given(/^text matching "(.*)" may vary$/, 'text matching "REGEX" may vary', (script, [pattern = '']) =>
  script.matchesMayVary(parsePattern(pattern)),
);

Given(new RegExp(`^${NO_DESCRIPTION}$`), NO_DESCRIPTION, (script) => script.withoutDescription());

function searched(written: string) {
  const text = parseBytes(written);
  if (text === '' || /[\0-\x1f]/.test(text))
    throw new InputError(
      'the text is looked for within one line, so it cannot be empty or hold a control character',
    );
  return text;
}

const gap = (after?: string) => (after ? parseDuration(after) : undefined);

When(
  /^the user presses "(.*)"(?: after ([^"]+))?$/,
  'the user presses "down enter"',
  (script, [names = '', after]) => {
    // A backslash is a key too, so it escapes only a quote or another backslash.
    const keys = names
      .replace(/\\(["\\{])/g, '$1')
      .split(/\s+/)
      .filter(Boolean)
      .map(parseKey);
    if (keys.length === 0) throw new InputError('name a key, such as enter or space');
    for (const [i, key] of keys.entries())
      script.user({ type: 'press', key }, i === 0 ? gap(after) : undefined);
  },
);

When(/^the user pastes "(.*)"(?: after ([^"]+))?$/, 'the user pastes "TEXT"', (script, [text = '', after]) =>
  script.user({ type: 'paste', text: parseBytes(text) }, gap(after)),
);

When(
  /^the user clicks (?:on "(.*)"|at (\d+) ?, ?(\d+))(?: after ([^"]+))?$/,
  'the user clicks on "TEXT"',
  (script, [text = '', y, x, after]) =>
    script.user({ type: 'click', target: y ? [Number(y), Number(x)] : searched(text) }, gap(after)),
);

for (const [verb, isShown] of [
  ['comes to show', true],
  ['stops showing', false],
] as const)
  Then(new RegExp(`^the screen ${verb} "(.*)"$`), `the screen ${verb} "TEXT"`, (script, [text = '']) => {
    script.addLook(lookFor(searched(text), isShown));
    script.expectOfPicture({ part: 'text', isShown, allowed: [[searched(text)]] });
  });

for (const [where, part] of [
  ['screen', 'text'],
  ['output', 'output'],
] as const)
  Then(
    new RegExp(`^the ${where} (shows|does not show) (".*")$`),
    `the ${where} shows "TEXT"`,
    (script, [verb = '', texts = '']) => {
      const allowed = stringsIn(texts).map((text) => [searched(text)]);
      script.expectOfPicture({ part, isShown: /^shows/i.test(verb), allowed });
    },
  );

Then(
  /^the screen (matches|does not match) "(.*)"$/,
  'the screen matches "REGEX"',
  (script, [verb = '', pattern = '']) =>
    script.expectOfPicture({
      part: 'pattern',
      isShown: /^matches/i.test(verb),
      allowed: [parsePattern(pattern)],
    }),
);

Then(/^the title is (".*")$/, 'the title is "TEXT"', (script, [texts = '']) =>
  script.expectEffect({ facet: 'title', allowed: stringsIn(texts).map(parseBytes) }),
);

Then(/^the clipboard holds (".*")$/, 'the clipboard holds "TEXT"', (script, [texts = '']) =>
  script.expectEffect({ facet: 'clipboard', allowed: stringsIn(texts).map(parseBytes) }),
);

Then(/^the terminal is restored$/, 'the terminal is restored', (script) => script.expectRestored());

Then(/^a child was killed by (\w+)$/, 'a child was killed by SIGSEGV', (script, [name = '']) => {
  if (!CRASH_SIGNALS.includes(name.toUpperCase())) throw unknown('signal of a crash', name, CRASH_SIGNALS);
  script.expectEffect({ facet: 'children', part: 'child', allowed: [name.toUpperCase()] });
});

withText(/^the screen is ?:$/, 'the screen is:', (script, _, text) => {
  script.expectOfPicture({ part: 'rows', allowed: [[utf8(text)]] });
});

/** Parses a list of attributes and colours into the order that a picture uses. */
function parseStyle(written: string): string {
  const words = written
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((word) =>
      /^link=/i.test(word) ? `link=${linkWord(utf8(word.slice('link='.length)))}` : word.toLowerCase(),
    );
  if (words.length === 0) throw new InputError('name the attributes, or write "plain"');
  const valued = /^(?:(?:fg|bg|ul)=(?:#[\da-f]{6}|1?\d?\d|2[0-4]\d|25[0-5])|link=.+|marks=\d+)$/;
  const plain = [...ATTRIBUTES, 'wide', VARYING.style];
  const odd = words.find((word) => !valued.test(word) && ![...plain, 'plain'].includes(word));
  if (odd?.includes('='))
    throw new InputError(
      `"${odd}" is no colour or link; write fg=, bg= or ul= and a number up to 255 or #rrggbb, or link= and its target`,
    );
  if (odd) throw unknown('attribute', odd, plain);
  return [...ATTRIBUTES, ...VALUES, VARYING.style, 'wide', 'marks']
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

Then(
  /^the file "(.*?)" contains (".*")$/,
  'the file "NAME" contains "BYTES"',
  (script, [name = '', parts = '']) => {
    script.addLook(lookAtFile(fileName(name)));
    script.expect({ facet: 'file', part: 'contains', allowed: stringsIn(parts).map(parseTemplate) });
  },
);

Then(/^the file "(.*)" does not exist$/, 'the file "NAME" does not exist', (script, [name = '']) => {
  script.addLook(lookAtFile(fileName(name)));
  script.expect({ facet: 'file', part: 'missing', allowed: [] });
});

withText(/^the file "(.*)" holds ?:?$/, 'the file "NAME" holds:', (script, [name = ''], text) => {
  script.addLook(lookAtFile(fileName(name)));
  script.expect({ facet: 'file', allowed: [[utf8(`${text}\n`)]] });
});
