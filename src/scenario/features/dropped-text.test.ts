import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { isStep } from '../../../steps/compile.js';
import { folderWith } from '../../dev/testing/helpers/cli.js';
import { droppedTextIn } from './dropped-text.js';
import { loadFeatureFiles } from './feature-files.js';

function droppedFrom(...lines) {
  const path = join(folderWith({ 'a.feature': lines.join('\n') }), 'a.feature');
  return droppedTextIn(loadFeatureFiles([path])[0].suspects, isStep).map((loss) =>
    loss.replace(/^.*?a\.feature:/, ''),
  );
}

const [SEND, READ] = ['the terminal sends "a"', "Then getch() returns 'a'"];
const GOOD = ['Scenario: good', `When ${SEND}`];
const OUTLINE = ['Feature: f', ...GOOD, 'Scenario Outline: o', 'When the terminal sends "<a>"'];

for (const [what, lines, said] of [
  ['a mistyped step', ['Feature: f', 'Scenario: s', `Gvien ${SEND}`, READ], /^3: .*"Given"/],
  ['a mistyped step with a mistyped text', ['Feature: f', 'Scenario: s', 'Gvien the trminal', READ], /^3: /],
  ['a keyword in lower case', ['Feature: f', 'Scenario: s', '# note', '', `when ${SEND}`, READ], /^5: /],
  ['a keyword with no space', ['Feature: f', 'Scenario: s', `When${SEND}`, READ], /^3: /],
  ['a step with no keyword', ['Feature: f', 'Scenario: s', SEND, READ], /^3: .*no keyword/],
  [
    'a mistyped scenario',
    ['Feature: f', 'Scenaro: s', 'Given a step of my own', ...GOOD],
    /^2: .*"Scenario:"/,
  ],
  ['a scenario with no colon', ['Feature: f', 'Scenario s', READ, ...GOOD], /^3: .*in no scenario/],
  [
    'a mistyped background',
    ['Feature: f', 'Rule: r', 'Backgroud:', `Given ${SEND}`, ...GOOD],
    /^3: .*"Background:"/,
  ],
  [
    'a French step',
    ['# language: fr', 'Fonctionnalité: f', 'Scénario: s', `Qaund ${SEND}`, `Alors ${SEND}`],
    /^4: .*"Quand"/,
  ],
  [
    'an English step in French',
    ['# language: fr', 'Fonctionnalité: f', 'Scénario: s', `When ${SEND}`, `Alors ${SEND}`],
    /^4: /,
  ],
  ['a Japanese step', ['# language: ja', '機能: f', 'シナリオ: s', `前堤${SEND}`, `もし${SEND}`], /^4: /],
  ['an outline with no examples', OUTLINE, /^4: .*no examples/],
  ['examples with no row', [...OUTLINE, 'Examples:', '| a |'], /^6: .*no row/],
  ['a row with no first bar', [...OUTLINE, 'Examples:', 'a |', '| x |', '| y |'], /^6: .*does not start/],
  ['rows with no last bar', [...OUTLINE, 'Examples:', '| a | b', '| x | y'], /^7: .*last cell/],
  ['a placeholder with no column', [...OUTLINE, 'Examples:', '| b |', '| x |'], /^5: .*<a>/],
  ['a column named twice', [...OUTLINE, 'Examples:', '| a | a |', '| x | y |'], /^6: .*two columns/],
  [
    'a placeholder in a background',
    ['Feature: f', 'Background:', ...OUTLINE.slice(-1), ...OUTLINE.slice(1), 'Examples:', '| a |', '| x |'],
    /^3: .*background/,
  ],
]) {
  test(`${what} is refused with its line`, () => assert.match(droppedFrom(...lines)[0] ?? 'nothing', said));
}

test('prose stays legal', () => {
  const prose = [
    'Given that ncurses waits, this matters.',
    'When getch() returns ERR the program should try again.',
    'Examples:',
    '| key | bytes |',
    'Rules:',
    '* nothing is lost',
    'Note: the terminal sends bytes, and then more.',
    'The terminal hangs up',
  ];
  assert.deepEqual(
    droppedFrom(
      'Feature: f',
      ...prose,
      'Scenario: s',
      'Even so, it waits.',
      'They say getch() blocks here.',
      READ,
    ),
    [],
  );
});
