// Part of npm run format: writes the parts of the docs that are made from data. With --check it only compares.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { packagePath } from '../files/package-root.js';
import { readRules, type Rules } from '../scenario/features/rules.js';
import { FUNCTIONS, type Signature, signatureOf, type StoredKind } from '../scenario/functions.js';
import { groupBy } from '../scenario/groups.js';

const { standard, documented, oddities } = readRules();

const ruleList = (rules: Rules['standard']) => rules.map(({ rule }) => `- ${rule}`);

const table = (head: string[], rows: string[][]) =>
  [head, head.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);

/** The calls that do not return what their kind of result suggests, in general and for a null window. */
const PROTOCOL_VALUES: Record<string, string> = { tigetstr: 'status, or −2 if the name is of no string' };
const NULL_VALUES: Record<string, string> = { wgetdelay: '0', meta: '0', intrflush: '0' };

const STORED: Record<StoredKind, string> = {
  string: 'a string',
  'wide character': 'a number',
  mask: 'the old mask',
  position: '`Y,X`',
  'mouse event': '`Y,X,STATE`',
};

/** A call's arguments and reply, as the protocol has them. */
function protocolRow(
  name: string,
  { args, returns, stores, createsWindow, beforeStart }: Signature,
): string[] {
  const words = [...(createsWindow ? ['new window'] : []), ...args].join(', ') || 'none';
  const own =
    PROTOCOL_VALUES[name] ??
    (signatureOf(name).wide && stores === 'wide character' && signatureOf(name).reads
      ? 'status, or 256 for a key'
      : returns);
  const withNull = signatureOf(name).macro === 'VOID' || returns === 'boolean' ? '0' : '−1';
  const value = beforeStart ? 'none: it is made before `initscr`' : own;
  return [
    words,
    value,
    stores ? STORED[stores] : '',
    args[0] === 'window' ? (NULL_VALUES[name] ?? withNull) : '',
  ];
}

const callRows = [...groupBy([...FUNCTIONS], ([name, row]) => [protocolRow(name, row).join('|')])].map(
  ([key, rows]) => [`\`${rows.map(([name]) => name).join(' ')}\``, ...key.split('|')],
);

/** Each replaces the first list or table below its heading. */
const PARTS: [page: string, heading: string, lines: string[]][] = [
  [
    'protocol.md',
    '### The calls',
    table(['Call', 'Arguments', '`value=`', '`stored=`', '`value=` for a null window'], callRows),
  ],
  ['manuals.md', '### Standard', ruleList(standard)],
  ['manuals.md', '### Documented', ruleList(documented)],
  [
    'oddities.md',
    '## ncurses against its own manual',
    table(
      ['The manual says, or lets one think', 'ncurses does', 'Scenario'],
      oddities.map(({ manual, ncurses, scenario }) => [manual, ncurses, `\`${scenario}\``]),
    ),
  ],
];

for (const [page, heading, lines] of PARTS) {
  const filepath = packagePath('docs', page);
  const text = readFileSync(filepath, 'utf8');
  const block = new RegExp(`(^${heading}\\n(?:[^-|\\n].*\\n|\\n)*?)(?:(?: *- |\\|).*\\n)+`, 'm');
  const edited = text.replace(block, (_, before: string) => `${before}${lines.join('\n')}\n`);
  const current = await format(edited, { ...(await resolveConfig(filepath)), filepath });
  if (!process.argv.includes('--check')) writeFileSync(filepath, current);
  else if (current !== text)
    throw new Error(`"${heading}" in docs/${page} is out of date; run "npm run format"`);
}
