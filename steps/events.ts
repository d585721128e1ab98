import { parseTemplate } from '../src/script/bytes.js';
import { parseDuration } from '../src/script/duration.js';
import { InputError, unknown } from '../src/script/errors.js';
import { HANDLED_SIGNALS } from '../src/script/script.js';
import { When } from './table.js';

const gap = (after?: string) => (after ? parseDuration(after) : 0);

When(
  /^the terminal sends "(.*)"(?: after ([^"]+))?$/,
  'the terminal sends "BYTES"',
  (script, [bytes = '', after]) => script.event({ type: 'send', bytes: parseTemplate(bytes) }, gap(after)),
);

When(/^the terminal sends ?:$/, 'the terminal sends:', (script, _, [header = [], ...rows]) => {
  const [after = -1, bytes = -1] = ['after', 'bytes'].map((name) =>
    header.findIndex((cell) => cell.toLowerCase() === name),
  );
  if (after < 0 || bytes < 0 || header.length !== 2)
    throw new InputError('the table needs the header | after | bytes |');
  for (const row of rows) {
    const [time = '', text = ''] = [row[after], row[bytes]];
    const event = { type: 'send', bytes: parseTemplate(text.replace(/^"(.*)"$/s, '$1')) } as const;
    script.event(event, gap(/^\d+$/.test(time) ? `${time}ms` : time));
  }
});

When(
  /^the terminal is resized to (\d+) rows? and (\d+) columns?(?: after (.+))?$/,
  'the terminal is resized to 30 rows and 100 columns',
  (script, [rows, columns, after]) =>
    script.event({ type: 'resize', rows: Number(rows), columns: Number(columns) }, gap(after)),
);

When(
  /^the program receives (\w+)(?: after (.+))?$/,
  'the program receives SIGUSR2',
  (script, [name = '', after]) => {
    const signal = HANDLED_SIGNALS.find((handled) => handled === name.toUpperCase());
    if (!signal) throw unknown('signal', name, HANDLED_SIGNALS);
    script.event({ type: 'signal', signal }, gap(after));
  },
);

When(/^the terminal hangs up(?: after (.+))?$/, 'the terminal hangs up', (script, [after]) =>
  script.event({ type: 'hangup' }, gap(after)),
);

When(/^the job is resumed(?: after (.+))?$/, 'the job is resumed', (script, [after]) =>
  script.event({ type: 'resume' }, gap(after)),
);

When(/^([\d.,]+ ?[a-z]*) pass(?:es)?$/, '100ms pass', (script, [time = '']) =>
  script.pass(parseDuration(time)),
);
