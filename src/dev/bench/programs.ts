// Benchmarks the same tests of four whole programs in tuistory and here, and the bundled programs.
import { cpSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { compile } from '../../../steps/compile.js';
import { scratchFolder } from '../../engine/processes/scratch.js';
import { packagePath } from '../../files/package-root.js';
import { Session } from '../../run/session.js';
import { DEFAULT_SETTINGS } from '../../run/settings.js';
import { loadFeatureFiles } from '../../scenario/features/feature-files.js';
import { interleave, median, row, time } from './figures.js';

const PEER = 'tuistory@0.11.0';
const FRUIT = 'apple\nbanana\ncherry\n';

/** The part of tuistory that is used here. */
interface PeerSession {
  waitForText(text: string): Promise<unknown>;
  type(text: string): Promise<unknown>;
  press(key: string | string[]): Promise<unknown>;
  close(): void;
}
interface Peer {
  launchTerminal(options: {
    command: string;
    args: string[];
    cols: number;
    rows: number;
    cwd: string;
  }): Promise<PeerSession>;
}

/** Text to wait for, text to type, or a key by tuistory's name and by its bytes. */
type Step = { shows: string } | { types: string } | { press: string | string[]; bytes: string };

const [DOWN, ENTER, ESCAPE] = [
  { press: 'down', bytes: '\\e[B' },
  { press: 'enter', bytes: '\\r' },
  { press: 'esc', bytes: '\\e' },
];

// prettier-ignore
const TESTS: Record<string, Step[]> = {
  'nano fruit': [
    { shows: 'banana' }, DOWN, { types: 'the ' }, { shows: 'the banana' },
    { press: ['ctrl', 'o'], bytes: '\\x0f' }, ENTER, { shows: 'Wrote 3' },
  ],
  'vim -u NONE -N -n -i NONE fruit': [
    { shows: 'banana' }, { types: 'oplum' }, ESCAPE, { shows: 'plum' }, { types: ':w' }, ENTER, { shows: 'written' },
  ],
  'less fruit': [{ shows: 'banana' }, { types: '/quince' }, ENTER, { shows: 'not found' }],
  'dialog --inputbox Name 10 40 --msgbox Thanks 5 20': [
    { shows: 'Name' }, { types: 'plum' }, { shows: 'plum' }, ENTER, { shows: 'Thanks' },
  ],
};

async function installPeer(): Promise<Peer> {
  const folder = mkdtempSync(join(scratchFolder(), 'peer-'));
  await execa('npm', ['install', '--prefix', folder, '--no-audit', '--no-fund', PEER]);
  writeFileSync(join(folder, 'peer.mjs'), "export * from 'tuistory';");
  return (await import(pathToFileURL(join(folder, 'peer.mjs')).href)) as Peer;
}

async function inPeer(peer: Peer, line: string, steps: Step[]) {
  // tuistory names a terminal that Debian has no description of, whatever its options say.
  const [command, args] = ['env', ['TERM=xterm', ...line.split(' ')]];
  const cwd = mkdtempSync(join(scratchFolder(), 'home-'));
  writeFileSync(join(cwd, 'fruit'), FRUIT);
  const session = await peer.launchTerminal({
    command,
    args,
    cols: 80,
    rows: 24,
    cwd,
  });
  for (const step of steps)
    await ('shows' in step
      ? session.waitForText(step.shows)
      : 'types' in step
        ? session.type(step.types)
        : session.press(step.press));
  session.close();
}

function scenarioOf(line: string, steps: Step[]) {
  const texts = steps.map((step) =>
    'shows' in step
      ? `the screen shows "${step.shows}"`
      : `the terminal sends "${'types' in step ? step.types : step.bytes}"`,
  );
  const path = join(scratchFolder(), 'test.feature');
  const all = [
    `a file "fruit" holding ${JSON.stringify(FRUIT)}`,
    `the command "${line}" is running`,
    ...texts,
  ];
  writeFileSync(path, `Feature: Test\nScenario: Test\n${all.map((text) => `* ${text}\n`).join('')}`);
  return compile(loadFeatureFiles([path])[0]!.scenarios[0]!);
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** Plays the bundled programs over a copy of the machine's own libraries, so that nothing differs. */
async function benchBundled() {
  const library = mkdtempSync(join(scratchFolder(), 'library-'));
  const { stdout } = await execa('sh', ['-c', 'ldd "$(command -v nano)"']);
  for (const [, name, path] of stdout.matchAll(/(lib(?:ncurses|tinfo)\S+) => (\S+)/g))
    cpSync(path!, join(library, name!), { dereference: true });
  const run =
    (...args: string[]) =>
    () =>
      timed(() => execa(process.execPath, [packagePath('dist/src/cli/main.js'), 'run', ...args]));
  const [programs = 0, calls = 0] = (
    await interleave(3, [run('--tags', '@command', '--library', library), run()])
  ).map(median);
  const count = readdirSync(packagePath('features/commands')).length;
  row(
    `\`run --library\`, the ${count} bundled programs: ${time(programs)}`,
    `the bundled calls: ${time(calls)}`,
    programs / calls,
  );
}

export async function benchPrograms(): Promise<void> {
  const [peer, session] = [await installPeer(), new Session(DEFAULT_SETTINGS)];
  for (const [line, steps] of Object.entries(TESTS)) {
    const scenario = scenarioOf(line, steps);
    const inOurs = async () => {
      const { outcome, reason } = await session.judge(scenario);
      if (outcome !== 'match') throw new Error(`${line}: ${reason}`);
    };
    const [theirs = 0, ours = 0] = (
      await interleave(5, [() => timed(() => inPeer(peer, line, steps)), () => timed(inOurs)])
    ).map(median);
    row(
      `a test of ${line.split(' ')[0]} in ${PEER.replace('@', ' ')}: ${time(theirs)}`,
      `in ours: ${time(ours)}`,
      theirs / ours,
    );
  }
  await session.close();
  await benchBundled();
}
