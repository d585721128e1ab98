import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { SEEDED } from '../../dev/testing/helpers/cli.js';
import { InputError } from '../../files/errors.js';
import { packagePath } from '../../files/package-root.js';
import { formatRecording, parseRecording } from './format.js';
import { slug } from './store.js';

const names = readdirSync(packagePath('recordings'), { recursive: true })
  .filter((name) => name.endsWith('.rec'))
  .sort();
const texts = names.map((name) => readFileSync(packagePath('recordings', name), 'utf8'));
const anyText = fc.constantFrom(...texts);

test('every committed recording is read and written back unchanged', () => {
  assert.ok(texts.length > 1000);
  for (const text of texts) assert.equal(formatRecording(parseRecording(text, 'a.rec')), text);
});

test('a recording that is cut or changed anywhere is refused by name, or means the same', () => {
  const refused = (text, at, junk, cut) => {
    const place = at % text.length;
    const damaged = text.slice(0, place) + (cut ? '' : junk + text.slice(place + 1));
    let parsed;
    try {
      parsed = parseRecording(damaged, 'a.rec');
    } catch (error) {
      return error instanceof InputError && error.message.startsWith('a.rec');
    }
    return formatRecording(parsed) === text;
  };
  fc.assert(fc.property(anyText, fc.nat(), fc.string({ maxLength: 2 }), fc.boolean(), refused), {
    ...SEEDED,
    numRuns: 1000,
  });
});

test('no title leads out of its folder', () => {
  const title = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 300 }),
    fc.string({ unit: fc.constantFrom(...'./\\\0-a') }),
  );
  fc.assert(
    fc.property(title, (text) => /^[a-z\d][a-z\d-]{0,69}$/.test(slug(text))),
    SEEDED,
  );
});
