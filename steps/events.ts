// The steps for what the terminal does, and for time.
import { InputError, unknown } from '../src/files/errors.js';
import { parseTemplate } from '../src/scenario/bytes.js';
import { parseDuration } from '../src/scenario/duration.js';
import { EVENTS, FIELD, HANDLED_SIGNALS, type TerminalEvent } from '../src/scenario/events.js';
import { applyStty } from '../src/scenario/stty.js';
import { When } from './table.js';

const gap = (after?: string) => (after ? parseDuration(after) : 0);

function parseSignal(name: string) {
  const signal = HANDLED_SIGNALS.find((handled) => handled === name.toUpperCase());
  if (!signal) throw unknown('signal', name, HANDLED_SIGNALS);
  return signal;
}

/** How a step writes each field of an event. */
const FIELDS: Record<string, { pattern: string; example: string; parse: (text: string) => unknown }> = {
  bytes: { pattern: '"(.*)"', example: '"BYTES"', parse: parseTemplate },
  rows: { pattern: '(\\d+)', example: '30', parse: Number },
  columns: { pattern: '(\\d+)', example: '100', parse: Number },
  settings: { pattern: '([^"]*)', example: 'SETTINGS', parse: (words) => (applyStty(words), words) },
  signal: { pattern: '(\\w+)', example: 'SIGUSR2', parse: parseSignal },
};

for (const [type, { step }] of Object.entries(EVENTS)) {
  const names = [...step.matchAll(FIELD)].map(([, name]) => name!);
  // The unit behind a number may be singular.
  const pattern = step
    .replace(/(?<=\} \w+)s\b/g, 's?')
    .replace(FIELD, (_, name: string) => FIELDS[name]!.pattern);
  const example = step.replace(FIELD, (_, name: string) => FIELDS[name]!.example);
  When(new RegExp(`^${pattern}(?: after ([^"]+))?$`), example, (script, parts) => {
    const fields = names.map((name, i) => [name, FIELDS[name]!.parse(parts[i]!)]);
    script.event({ type, ...Object.fromEntries(fields) } as TerminalEvent, gap(parts[names.length]));
  });
}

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

When(/^([\d.,]+ ?[a-z]*) pass(?:es)?$/, '100ms pass', (script, [time = '']) =>
  script.pass(parseDuration(time)),
);
