import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Numbering, numbersOf, undeclaredNames } from './numbering.js';

const numbering = (keys, buttons = '') =>
  new Numbering(
    numbersOf({ keys: keys.split(' ').filter(Boolean), buttons: buttons.split(' ').filter(Boolean) }),
  );

test("ncurses' number for a key is only a number to a subject that has its own", () => {
  const own = numbering('KEY_UP=60419 KEY_F0=60424');
  assert.deepEqual(
    ['60419', '60429', '259'].map((word) => own.format(word, 'key')),
    ['KEY_UP', 'KEY_F(5)', '259'],
  );
  assert.equal(own.encode(259, 'key'), 60419);
});

test("a code of the program's own steps aside from the subject's keys, and comes back as itself", () => {
  const own = numbering('KEY_UP=700 KEY_MAX=600');
  assert.equal(own.format(String(own.encode(700, 'key')), 'key'), '700');
  assert.equal(own.format('700', 'key'), 'KEY_UP');
  assert.equal(own.format('660', 'key'), '571');
});

test('masks go by name, and may be wider than an int', () => {
  const own = numbering('', 'BUTTON1_PRESSED=1099511627776 BUTTON_CTRL=1');
  assert.equal(own.encode(2 | (1 << 25), 'mask'), 1099511627777n);
  assert.equal(own.format('1099511627781', 'mask'), 'BUTTON1_PRESSED|BUTTON_CTRL and its own bits 4');
});

test('a name with no number is lacking, and a number that is none is refused', () => {
  assert.deepEqual(
    undeclaredNames(numbersOf({ keys: ['KEY_UP=1000'], buttons: [] }), ['KEY_UP', 'KEY_DC', 'BUTTON_ALT']),
    ['KEY_DC'],
  );
  assert.throws(() => numbering('KEY_UP=0x10'), /decimal number/);
});
