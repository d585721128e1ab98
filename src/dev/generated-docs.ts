// Part of npm run format: writes the parts of the docs that are made from data. With --check it only compares.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { packagePath } from '../files/package-root.js';
import { readRules, type Rules } from '../scenario/features/rules.js';
import { FUNCTIONS } from '../scenario/functions.js';
import { groupBy } from '../scenario/groups.js';

const { standard, documented, oddities } = readRules();

const functionList = [...groupBy([...FUNCTIONS], ([, { topic }]) => [topic])].map(
  ([topic, rows]) => `- ${topic}: \`${rows.map(([name]) => name).join(' ')}\``,
);

const ruleList = (rules: Rules['standard']) =>
  rules.flatMap(({ rule, scenarios }) => [`- ${rule}`, ...scenarios.map((id) => `  - \`${id}\``)]);

const table = (head: string[], rows: string[][]) =>
  [head, head.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);

/** Each replaces the first list or table below its heading. */
const PARTS: [page: string, heading: string, lines: string[]][] = [
  ['scenarios.md', '## Functions', functionList],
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
