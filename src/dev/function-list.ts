// Part of npm run format: writes the table of functions in docs/scenarios.md. With --check it only compares.
import { readFileSync, writeFileSync } from 'node:fs';
import { packagePath } from '../files/package-root.js';
import { FUNCTIONS } from '../scenario/functions.js';
import { groupBy } from '../scenario/groups.js';

const path = packagePath('docs/scenarios.md');
const items = [...groupBy([...FUNCTIONS], ([, { topic }]) => [topic])].map(
  ([topic, rows]) => `- ${topic}: \`${rows.map(([name]) => name).join(' ')}\`\n`,
);
const text = readFileSync(path, 'utf8');
const current = text.replace(/(?<=^## Functions\n\n)(?:- .*\n)*/m, items.join(''));
if (!process.argv.includes('--check')) writeFileSync(path, current);
else if (current !== text)
  throw new Error('the functions in docs/scenarios.md are out of date; run "npm run format"');
