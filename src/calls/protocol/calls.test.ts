import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { SEEDED } from '../../dev/testing/helpers/cli.js';
import { ProtocolError } from '../../engine/protocol-errors.js';
import { decodeBytes, encodeBytes, LineSplitter } from '../../engine/wire.js';
import { parseCall } from '../../scenario/call.js';
import { EFFECT_FACETS, spell } from '../../scenario/facets.js';
import { FUNCTIONS, signatureOf } from '../../scenario/functions.js';
import { decodeReturn, decodeWindow, encodeCall, WindowNumbers } from './calls.js';
import { encodeDeclaration, readDeclaration } from './declaration.js';
import { Numbering, numbersOf } from './numbering.js';

const numbering = new Numbering(numbersOf({ keys: [], buttons: [] }));
const decode = (line, name, observes) =>
  decodeReturn(line, { name, args: [] }, { observes, hides: [] }, new WindowNumbers(), numbering);
const declarationOf = (lines) => readDeclaration(async () => lines.shift());

test('requests are written as the protocol page says', () => {
  const windows = new WindowNumbers();
  const encode = (text) =>
    encodeCall(parseCall(text), signatureOf(parseCall(text).name), windows, numbering, () => '\x1bOA');
  assert.deepEqual(
    [
      'w = newwin(5, 20, 0, 0)',
      'keypad(w, TRUE)',
      'wgetch(NULL)',
      'define_key("{kcuu1}", 700)',
      'define_key(NULL, 1)',
    ].map(encode),
    [
      'call newwin 1 5 20 0 0',
      'call keypad 1 1',
      'call wgetch -1',
      'call define_key x1b4f41 700',
      'call define_key NULL 1',
    ],
  );
});

test('an answer gives only the effects that were declared, and must give those', () => {
  const line = 'return value=-1 stored=x6162 errno=EINTR cursor=1,2 future=1';
  assert.deepEqual(decode(line, 'getnstr', ['cursor']), {
    returns: 'ERR',
    with: '"ab"',
    cursor: [1, 2],
  });
  assert.throws(() => decode('return value=0', 'getch', ['cursor']), /expected cursor=/);
});

test('any bytes survive the wire', () => {
  const bytes = fc.uint8Array().map((array) => Buffer.from(array).toString('latin1'));
  fc.assert(
    fc.property(bytes, (original) => decodeBytes(encodeBytes(original)) === original),
    SEEDED,
  );
});

test('lines come out the same however the stream is cut', () => {
  const same = (lines, size) => {
    const splitter = new LineSplitter(1000);
    const chunks =
      lines
        .map((line) => `${line}\n`)
        .join('')
        .match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [];
    assert.deepEqual(
      chunks.flatMap((chunk) => splitter.push(chunk)),
      lines,
    );
  };
  fc.assert(fc.property(fc.array(fc.string()), fc.integer({ min: 1, max: 30 }), same), SEEDED);
});

test('any answer gives printable facets or a ProtocolError', () => {
  const value = fc.oneof(
    fc.integer().map(String),
    fc.constantFrom('x', 'x1b', '1,2', '1,2,3'),
    fc.string({ unit: 'binary-ascii' }),
  );
  const field = fc
    .tuple(fc.constantFrom('stored', 'cursor', 'errno', 'signals', 'text', 'value'), value)
    .map((pair) => pair.join('='));
  const safe = (name, fields) => {
    try {
      const words = ['value=0 cursor=0,0 text=x', ...fields].join(' ');
      const facets = {
        ...decode(`return ${words}`, name, EFFECT_FACETS),
        ...decodeWindow(`window ${words}`, EFFECT_FACETS),
      };
      return Object.keys(facets).every((facet) => !/\p{Cc}/u.test(spell(facets, facet)));
    } catch (error) {
      return error instanceof ProtocolError && !/\p{Cc}/u.test(error.message);
    }
  };
  fc.assert(
    fc.property(fc.constantFrom(...FUNCTIONS.keys()), fc.array(field, { maxLength: 3 }), safe),
    SEEDED,
  );
});

test('a handshake is read back, and has defaults', async () => {
  const declaration = {
    name: 'a port',
    calls: ['getch'],
    hides: ['getch'],
    observes: ['cursor'],
    clocks: ['virtual'],
    features: [],
    dialects: [],
    starts: ['job'],
    keys: ['KEY_UP=1000'],
    buttons: [],
    terminfo: 'termcap',
  };
  assert.deepEqual(await declarationOf(encodeDeclaration(declaration)), declaration);
  assert.deepEqual((await declarationOf(['hello 1', 'ready'])).clocks, ['real']);
  await assert.rejects(declarationOf(['hello 2']), /speaks version 2/);
});
