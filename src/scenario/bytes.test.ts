import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { SEEDED } from '../dev/testing/helpers/cli.js';
import { InputError } from '../files/errors.js';
import { parseBytes, parseTemplate, printable, quote } from './bytes.js';

test('every escape gives its byte', () => {
  assert.equal(
    parseBytes(String.raw`\e\E\r\n\t\s\x00\xfF\0\101\\\"\{é`),
    '\x1b\x1b\r\n\t \0\xff\0A\\"{\xc3\xa9',
  );
});

test('braces name a capability only around a name', () => {
  assert.deepEqual(parseTemplate('a{kcuu1}{ }\\{b}'), ['a', { capability: 'kcuu1' }, '{ }{b}']);
});

test('a bad escape is refused, with the nearest good one', () => {
  assert.throws(() => parseBytes('\\R'), /unknown escape "\\R"; the nearest is "\\r"/);
  assert.throws(() => parseBytes('\\x1'), /nearest is "\\xNN"/);
  assert.throws(() => parseBytes('\\400'), /not a byte/);
  assert.throws(() => parseBytes('a\\'), /unknown escape/);
});

test('any bytes survive quoting, which shows no control character and no run of spaces', () => {
  const bytes = fc
    .oneof(fc.uint8Array(), fc.string({ unit: 'binary' }), fc.string())
    .map((value) => Buffer.from(value).toString('latin1'));
  const survives = (original) => {
    assert.equal(parseBytes(quote(original).slice(1, -1)), original);
    assert.doesNotMatch(quote(original), /\p{C}|\s\s/u);
  };
  fc.assert(fc.property(bytes, survives), SEEDED);
});

test('any text parses or gets an InputError', () => {
  const text = fc.string({ unit: fc.constantFrom(...'\\x0178{}ae"é') });
  const parses = (notation) => {
    try {
      return Array.isArray(parseTemplate(notation));
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(text, parses), SEEDED);
});

test('printable text cannot steer a terminal', () => {
  assert.equal(printable('a\x1b[2J\x9b\u202eé'), 'a\\e[2J\\xc2\\x9b\\xe2\\x80\\xaeé');
});
