import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { SEEDED } from '../dev/testing/helpers/cli.js';
import { InputError } from '../files/errors.js';
import { formatCall, parseCall, parseCalls } from './call.js';
import { FUNCTIONS } from './functions.js';

const bytes = fc.uint8Array({ minLength: 1 }).map((array) => [Buffer.from(array).toString('latin1')]);
const ARGUMENTS = {
  window: fc.constantFrom(null, { window: 'w' }),
  size: fc.integer({ min: -5, max: 1000 }),
  string: bytes,
  'string or NULL': fc.option(bytes),
};
const number = fc.oneof(fc.integer(), fc.integer({ min: -2, max: 520 }));
const anyCall = fc
  .constantFrom(...FUNCTIONS)
  .chain(([name, { args, createsWindow }]) =>
    fc
      .tuple(...args.map((kind) => ARGUMENTS[kind] ?? number))
      .map((values) => ({ name, args: values, ...(createsWindow && { assigns: 'w' }) })),
  );

test('any list of calls survives being written and read', () => {
  const survives = (calls) => assert.deepEqual(parseCalls(calls.map(formatCall).join('; ')), calls);
  fc.assert(fc.property(fc.array(anyCall, { minLength: 1 }), survives), SEEDED);
});

test('a damaged call parses or gets an InputError', () => {
  const parses = (call, at, junk) => {
    const text = formatCall(call);
    try {
      return (
        parseCalls(text.slice(0, at % text.length) + junk + text.slice((at % text.length) + 1)).length > 0
      );
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(anyCall, fc.nat(), fc.string({ maxLength: 3 }), parses), SEEDED);
});

test('spacing and the case of constants do not matter', () => {
  assert.deepEqual(parseCall(' keyok ( key_f( 5 ) ,\ttrue ) '), { name: 'keyok', args: [269, 1] });
});

for (const [text, message] of [
  ['getchar()', /unknown function "getchar"; the nearest is "getch"/],
  ['ungetch(KEY_UPP)', /unknown key "KEY_UPP"; the nearest is "KEY_UP"/],
  ['ungetch(KEY_F(64))', /unknown key/],
  ['ungetch(010)', /octal or decimal/],
  ['timeout(2147483648)', /does not fit/],
  ['getnstr(buffer, 10)', /takes 1 argument/],
  ['newwin(1, 1, 0, 0)', /needs a variable/],
  ['define_key("a, 1)', /never closed/],
]) {
  test(`${text} is refused`, () => assert.throws(() => parseCall(text), message));
}
