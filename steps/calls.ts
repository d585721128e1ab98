import { parseCall } from '../src/script/call.js';
import { parseDuration } from '../src/script/duration.js';
import { InputError } from '../src/script/errors.js';
import { signatureOf } from '../src/script/functions.js';
import { normaliseResult } from '../src/script/results.js';
import { BLOCKS } from '../src/script/script.js';
import { formatValue, isExtendedKey, parseValue } from '../src/script/values.js';
import { alternativesIn, Then, When } from './table.js';

When(/^the program calls (.+)$/, 'the program calls CALL', (script, [calls = '']) => script.calls(calls));

Then(
  /^((?:\w+ ?= ?)?\w+ ?\(.*?\)) returns (.+?)(?: with (.+?))?(?: after ([^"']+))?$/,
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
    script.expect(
      'returns',
      returned.map((one) => (typeof one === 'string' ? one : formatValue(one, returns))),
    );
    if (result && !stores) throw new InputError(`${call.name} stores nothing; leave out "with"`);
    if (result && stores)
      script.expect(
        'with',
        alternativesIn(result).map((one) => normaliseResult(one, stores, Number(returned[0]))),
      );
    if (after)
      script.expect(
        'after',
        alternativesIn(after).map((one) => String(parseDuration(one))),
      );
  },
);

Then(/^(\w+ ?\(.*\)) blocks$/, 'getch() blocks', (script, [text = '']) => {
  script.call(parseCall(text));
  script.expect('returns', [BLOCKS]);
});
