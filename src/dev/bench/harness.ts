// Benchmarks the command line against bare starts of a C program, against one lane, and against ten times as many
// scenarios.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { timingOf, unfitFor } from '../../calls/timing.js';
import { scratchFolder } from '../../engine/processes/scratch.js';
import { packagePath } from '../../files/package-root.js';
import { durationOf } from '../../scenario/trace.js';
import { interleave, median, megabytes, row, time } from './figures.js';
import { generate, writeSuite } from './scenarios.js';

const SCENARIOS = 800;
const EXPLORED = 100_000;
const REAL_SAMPLE = 25;
const TERMINALS_WITH_KEYS = 1554;

async function bareStarts(cReader: string, count: number) {
  const { stdout } = await execa(process.execPath, [
    packagePath('dist/src/dev/bench/bare-starts.js'),
    cReader,
    String(count),
  ]);
  return { ms: Number(stdout) };
}

/** Runs the command as a user would, and looks at its process four times a second. */
async function cli(...args: string[]) {
  const began = performance.now();
  const child = execa(process.execPath, [packagePath('dist/src/cli/main.js'), ...args], { reject: false });
  const most = { kilobytes: 0, descriptors: 0, children: 0 };
  const peaks: number[] = [];
  const watch = setInterval(() => {
    try {
      const read = (file: string) => readFileSync(`/proc/${child.pid}/${file}`, 'utf8');
      most.kilobytes = Number(/VmHWM:\s*(\d+)/.exec(read('status'))?.[1] ?? most.kilobytes);
      peaks.push(most.kilobytes);
      most.descriptors = Math.max(most.descriptors, readdirSync(`/proc/${child.pid}/fd`).length);
      most.children = Math.max(most.children, read(`task/${child.pid}/children`).split(' ').length - 1);
    } catch {
      // The process has just exited.
    }
  }, 250);
  const { stdout, stderr, exitCode } = await child.finally(() => clearInterval(watch));
  // A run that finds a difference has still played every scenario.
  if (exitCode !== 0 && exitCode !== 1) throw new Error(`${args[0]} could not be run: ${stderr}`);
  return { ms: performance.now() - began, stdout, peaks, ...most };
}

const medianMs = (samples: { ms: number }[]) => median(samples.map(({ ms }) => ms));

export async function benchRun(cReader: string): Promise<void> {
  const scenarios = await generate(SCENARIOS);
  const suite = (name: string, some: typeof scenarios) => writeSuite(join(scratchFolder(), name), some);
  const usual = suite('usual', scenarios);
  const recordings = ['--recordings', join(scratchFolder(), 'recordings')];
  await cli('record', usual, ...recordings);
  const [bare = 0, run = 0, oneLane = 0, replay = 0] = (
    await interleave(3, [
      () => bareStarts(cReader, SCENARIOS),
      () => cli('run', usual),
      () => cli('run', usual, '--parallel', '1'),
      () => cli('replay', usual, ...recordings),
    ])
  ).map(medianMs);
  for (const [name, ms] of Object.entries({ run, replay }))
    row(
      `\`${name}\`, ${SCENARIOS} scenarios: ${time(ms)}`,
      `${SCENARIOS} bare starts: ${time(bare)}`,
      ms / bare,
    );
  row(`\`run\`, a lane for each core: ${time(run)}`, `one lane: ${time(oneLane)}`, run / oneLane);

  const sample = scenarios
    .filter(({ trace }) => !unfitFor(timingOf('real', undefined), trace))
    .slice(0, REAL_SAMPLE);
  const real = (await cli('run', '--clock', 'real', suite('sample', sample))).ms / sample.length;
  const scripted = sample.reduce((sum, { trace }) => sum + durationOf(trace), 0) / sample.length;
  const each = run / SCENARIOS;
  row(
    `real clock, each of ${sample.length} (${time(scripted)} scripted): ${time(real)}`,
    `virtual clock, each: ${time(each)}`,
    real / each,
  );

  const describe = ({ ms, kilobytes, descriptors, children }: Awaited<ReturnType<typeof cli>>) =>
    `${time(ms)}, ${megabytes(kilobytes)}, ${descriptors} descriptors, ${children} children`;
  const [small, large] = [
    await cli('run', usual),
    await cli('run', suite('tenfold', Array.from({ length: 10 }, () => scenarios).flat())),
  ];
  row(
    `\`run\`, ${10 * SCENARIOS} scenarios: ${describe(large)}`,
    `${SCENARIOS}: ${describe(small)}`,
    large.ms / small.ms,
  );
}

export async function benchExplore(): Promise<void> {
  const output = join(scratchFolder(), 'differences');
  const { kilobytes, ms, peaks, stdout } = await cli(
    'explore',
    '--count',
    String(EXPLORED),
    '--output',
    output,
  );
  const early = peaks[Math.floor(peaks.length / 10)]!;
  row(
    `\`explore\`, ${EXPLORED} scenarios: ${megabytes(kilobytes)}, ${time(ms)}`,
    `after a tenth of that time: ${megabytes(early)}`,
    kilobytes / early,
  );
  if (!/ 0 failed/.test(stdout.split('\n').at(-1)!)) console.error(stdout.replace(/^.* done, .*\n/gm, ''));
}

export async function benchSweep(cReader: string): Promise<void> {
  const [before, sweep, after] = [
    await bareStarts(cReader, TERMINALS_WITH_KEYS),
    await cli('sweep'),
    await bareStarts(cReader, TERMINALS_WITH_KEYS),
  ];
  const bare = (before.ms + after.ms) / 2;
  const keys = /Pressed (\d+) keys/.exec(sweep.stdout)?.[1];
  row(
    `\`sweep\`, ${keys} keys: ${time(sweep.ms)}`,
    `${TERMINALS_WITH_KEYS} bare starts: ${time(bare)}`,
    sweep.ms / bare,
  );
}

/** A replay of S-Lang's curses layer, with the search for causes and without. Needs libslang2-dev. */
export async function benchCauses(): Promise<void> {
  const subject = join(scratchFolder(), 'slang');
  await cli('adapter', '--header', 'slcurses.h', '--libs', '-lslang', '--output', subject);
  const replay =
    (...flags: string[]) =>
    () =>
      cli('replay', '--subject', subject, ...flags);
  const [full = 0, plain = 0] = (await interleave(3, [replay(), replay('--no-shrink')])).map(medianMs);
  row(`\`replay\` of S-Lang, with causes: ${time(full)}`, `without: ${time(plain)}`, full / plain);
}
