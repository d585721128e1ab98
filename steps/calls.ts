import calls from '../src/calls/kind.js';
import { InputError } from '../src/files/errors.js';
import { addKind } from '../src/run/kind.js';
import { parseBytes, toText } from '../src/scenario/bytes.js';
import { parseCall } from '../src/scenario/call.js';
import { parseDuration } from '../src/scenario/duration.js';
import { signatureOf } from '../src/scenario/functions.js';
import { BLOCKS } from '../src/scenario/observations.js';
import { normaliseResult } from '../src/scenario/results.js';
import { formatValue, isExtendedKey, parseValue } from '../src/scenario/values.js';
import { OK } from '../src/terminal/keys.js';
import { alternativesIn, Then, When } from './table.js';

addKind(calls);

When(/^the program calls (.+)$/, 'the program calls CALL', (script, [text = '']) => script.calls(text));

Then(
  /^((?:\w+ ?= ?)?\w+ ?\(.*?\)) returns (?!each of )(.+?)(?: with (.+?))?(?: after ([^"']+))?$/,
  'getch() returns VALUE',
  (script, [text = '', value = '', result, after]) => {
    const call = parseCall(text);
    const { returns, stores } = signatureOf(call.name);
    // Functions that return a pointer in C can be stated as they are written there.
    if (value.startsWith('"') && !result) [value, result] = ['OK', value];
    const returned = alternativesIn(value).map((one) =>
      returns === 'key' && isExtendedKey(one) ? one : parseValue(/^null$/i.test(one) ? 'ERR' : one),
    );

    script.call(call);
    script.expect({
      facet: 'returns',
      allowed: returned.map((one) => (typeof one === 'string' ? one : formatValue(one, returns))),
    });
    if (result && !stores) throw new InputError(`${call.name} stores nothing; leave out "with"`);
    if (result && stores)
      script.expect({
        facet: 'with',
        allowed: alternativesIn(result).map((one) => normaliseResult(one, stores, Number(returned[0]))),
      });
    if (after) script.expect({ facet: 'after', allowed: alternativesIn(after).map(parseDuration) });
  },
);

Then(
  /^(\w+ ?\(.*?\)) returns each of "(.*)"$/,
  'getch() returns each of "BYTES"',
  (script, [text = '', written = '']) => {
    const [call, bytes] = [parseCall(text), parseBytes(written)];
    const { reads, wide, stores } = signatureOf(call.name);
    if (reads !== 'a key')
      throw new InputError(`${call.name} does not read one key; state each result with "returns"`);
    for (const character of wide ? toText(bytes) : bytes) {
      const code = character.codePointAt(0)!;
      script.call(call);
      script.expect({ facet: 'returns', allowed: [stores ? 'OK' : formatValue(code, 'key')] });
      if (stores) script.expect({ facet: 'with', allowed: [normaliseResult(String(code), stores, OK)] });
    }
  },
);

Then(/^LINES and COLS are (\d+) ?, ?(\d+)$/, 'LINES and COLS are 24, 80', (script, values) => {
  for (const [index, name] of ['LINES', 'COLS'].entries()) {
    script.call({ name, args: [] });
    script.expect({ facet: 'returns', allowed: [formatValue(parseValue(values[index]!), 'number')] });
  }
});

Then(/^(\w+ ?\(.*\)) blocks$/, 'getch() blocks', (script, [text = '']) => {
  script.call(parseCall(text));
  script.expect({ facet: 'returns', allowed: [BLOCKS] });
});
