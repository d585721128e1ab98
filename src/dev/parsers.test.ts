// Damaged input gives a clear refusal or a right reading, from each of our parsers. Recordings have their own test.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { encodeDeclaration, readDeclaration } from '../calls/protocol/declaration.js';
import { areReported, eventsOf, parseReports, quoteEvent } from '../decoders/events.js';
import { ProtocolError } from '../engine/protocol-errors.js';
import { InputError } from '../files/errors.js';
import { packagePath } from '../files/package-root.js';
import { toHtml } from '../report/html.js';
import { readReport } from '../report/read-report.js';
import { exitStatusOf } from '../run/verdict/gate.js';
import { parseKnownFailures } from '../run/verdict/known-failures-text.js';
import { folderWith, SEEDED, slowTest } from './testing/helpers/cli.js';

const released = (name) => readFileSync(packagePath('src/dev/testing/releases', name), 'utf8');
const anyText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'\n :#"\\-+1'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  ),
});

/** The text with a stretch of it replaced. */
const damaged = (text) =>
  fc
    .tuple(fc.nat(text.length), fc.oneof(fc.nat(3), fc.nat(200)), anyText)
    .map(([at, length, junk]) => text.slice(0, at) + junk + text.slice(at + length));

/** Gives undefined for a refusal that names the file. */
function readOrRefuse(read, path) {
  try {
    return read();
  } catch (error) {
    assert.ok(error instanceof InputError && error.message.includes(path), error);
  }
}

test('known failures lose no entry', () => {
  const anyFile = fc.oneof(
    ...['first/known.txt', 'second/known.txt', 'second/known-keys.txt'].map((name) =>
      damaged(released(name)),
    ),
  );
  const holds = (text) => {
    const file = readOrRefuse(() => parseKnownFailures(text, 'known.txt'), 'known.txt');
    if (!file) return;
    assert.ok(file.entries.size >= (text.match(/^scenario: /gm) ?? []).length);
    assert.ok([...file.entries.values()].every(({ reason }) => reason !== ''));
  };
  fc.assert(fc.property(anyFile, holds), { ...SEEDED, numRuns: 1000 });
});

slowTest('a failing report stays failing, and can be drawn', () => {
  const [path, text] = [join(folderWith(), 'r.json'), released('second/report.json')];
  const withValue = fc
    .tuple(fc.array(fc.nat(), { minLength: 1, maxLength: 4 }), fc.jsonValue({ maxDepth: 1 }))
    .map(([route, value]) => {
      const report = JSON.parse(text);
      let [holder, key] = [{ report }, 'report'];
      for (const turn of route) {
        const keys = typeof holder[key] === 'object' ? Object.keys(holder[key] ?? {}) : [];
        if (keys.length > 0) [holder, key] = [holder[key], keys[turn % keys.length]];
      }
      holder[key] = value;
      return JSON.stringify(report);
    });
  const holds = (changed) => {
    writeFileSync(path, changed);
    const report = readOrRefuse(() => readReport(path), path);
    if (!report) return;
    assert.notEqual(exitStatusOf(report), 0);
    assert.match(toHtml(report), /<\/html>/);
  };
  fc.assert(fc.property(fc.oneof(damaged(text), withValue), holds), { ...SEEDED, numRuns: 1000 });
});

test('any line of a decoder gives events that a step can state', () => {
  const anyLine = fc
    .tuple(fc.constantFrom('', 'text ', 'paste ', 'paste "', 'mouse press ', 'release ctrl+'), anyText)
    .map((parts) => parts.join('').replaceAll('\n', ''));
  const holds = (line) => {
    const events = eventsOf(line);
    return (
      areReported(parseReports(quoteEvent(line)), events) &&
      areReported(parseReports('nothing'), events) === (events.length === 0)
    );
  };
  fc.assert(fc.property(anyLine, holds), { ...SEEDED, numRuns: 1000 });
});

test('a handshake is refused, or means the same when it is written again', async () => {
  const read = (lines) => readDeclaration(async () => lines.shift() ?? '');
  const whole =
    'hello 1\nname a port\ncalls getch cbreak\nkeys KEY_UP=-5 KEY_DOWN=700\nterminfo source\nready';
  const holds = async (text) => {
    const declaration = await read(text.split('\n')).catch((error) =>
      assert.ok(error instanceof ProtocolError, error),
    );
    if (declaration) assert.deepEqual((await read(encodeDeclaration(declaration))).calls, declaration.calls);
  };
  await fc.assert(fc.asyncProperty(damaged(whole), holds), { ...SEEDED, numRuns: 1000 });
});
