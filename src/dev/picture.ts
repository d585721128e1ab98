// Draws the README's picture from a run with a seeded fault. With --check, it fails if the picture is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { packagePath } from '../files/package-root.js';

const WORDS = ['replay', '--name', 'Return under nl', '--fault', 'nonl-ignored'];
const [CELL_WIDTH, LINE_HEIGHT, MARGIN] = [7.8, 17, 14];

const { stdout } = await execa(process.execPath, [packagePath('dist/src/cli/main.js'), ...WORDS], {
  cwd: packagePath('.'),
  env: { GITHUB_ACTIONS: '' },
  reject: false,
});
const printed = stdout.split('\n');
const lines = printed.slice(
  printed.findIndex((line) => line.startsWith('Cause 1')),
  printed.findLastIndex((line) => line.includes('│')) + 1,
);

const colourOf = (line: string) =>
  /^(?:Cause|FAILED)/.test(line) ? '#ff7b72' : /^ +>/.test(line) ? '#f2cc60' : '#e6edf3';
const escaped = (line: string) => line.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const width = Math.ceil(Math.max(...lines.map(({ length }) => length)) * CELL_WIDTH) + 2 * MARGIN;
const height = lines.length * LINE_HEIGHT + 2 * MARGIN;
const picture = [
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="ui-monospace, Menlo, Consolas, monospace" font-size="13">`,
  `<rect width="${width}" height="${height}" rx="6" fill="#0d1117"/>`,
  ...lines.map(
    (line, row) =>
      `<text x="${MARGIN}" y="${MARGIN + 12 + row * LINE_HEIGHT}" fill="${colourOf(line)}" xml:space="preserve">${escaped(line)}</text>`,
  ),
  '</svg>\n',
].join('\n');

const path = packagePath('docs/failure.svg');
if (!process.argv.includes('--check')) writeFileSync(path, picture);
else if (readFileSync(path, 'utf8') !== picture)
  throw new Error(`${path} is out of date; run "npm run picture"`);
