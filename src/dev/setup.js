// Installs and builds a checkout, unless that is done. Plain JavaScript: it runs before the compiler is there.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function npm(...args) {
  // Standard output is kept for the command that was asked for.
  const { status } = spawnSync('npm', args, { stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  const advice = args[0] === 'ci' ? ' node-pty is compiled at install, and needs python3, make and g++.' : '';
  console.error(`"npm ${args.join(' ')}" failed.${advice}`);
  process.exit(2);
}

const installed =
  existsSync('node_modules/typescript') &&
  modified('node_modules/.package-lock.json') >= modified('package-lock.json');
const sources = ['src', 'steps'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`),
);
const newestSource = Math.max(...[...sources, 'tsconfig.json'].map(modified));

// Installing also builds.
if (!installed) npm('ci', '--include=dev');
else if (modified('dist/.built') < newestSource) npm('run', '--silent', 'build');
writeFileSync('dist/.built', '');
