// Measures the search for causes on ports whose bugs are known, because they were seeded.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { compile } from '../../steps/compile.js';
import { FAULTS } from '../calls/subject/faults.js';
import type { FaultContext } from '../calls/subject/seeding.js';
import { scratchFolder } from '../engine/processes/scratch.js';
import { packagePath } from '../files/package-root.js';
import type { Cause } from '../report/causes.js';
import { readReport } from '../report/read-report.js';
import type { Report } from '../report/report.js';
import { loadFeatureFiles } from '../scenario/features/feature-files.js';
import type { LevelLimit } from '../scenario/levels.js';
import { type CompiledScenario, placeOf } from '../scenario/scenario.js';
import { functionsCalled } from '../scenario/script.js';

/** Each of these fails more than a third of the scenarios. */
const WIDESPREAD = ['keys-come-late', 'cbreak-is-raw', 'noecho-ignored'];

/** Ports of three to five faults, of which the first is widespread. */
export function drawPorts(count: number, seed = 1): string[][] {
  const others = Object.keys(FAULTS).filter((name) => !WIDESPREAD.includes(name));
  const port = fc.tuple(
    fc.constantFrom(...WIDESPREAD),
    fc.shuffledSubarray(others, { minLength: 2, maxLength: 4 }),
  );
  return fc.sample(port, { seed, numRuns: count, unbiased: true }).map(([first, rest]) => [first, ...rest]);
}

let runs = 0;

/** The report of a run of the built-in subject with these faults. */
export async function reportWith(faults: string[], ...args: string[]): Promise<Report> {
  const path = join(scratchFolder(), `scored-${runs++}.json`);
  const words = [packagePath('dist/src/cli/main.js'), ...args, '--fault', faults.join(), '--report', path];
  await execa(process.execPath, words, { reject: false, stdout: 'ignore' });
  return readReport(path);
}

/** Plays the examples with nothing but this fault. For each cause: whether its difference shows, and with the same wrong value. */
async function showingsOf(fault: string, causes: Cause[]) {
  const folder = join(scratchFolder(), `examples-${runs++}`);
  mkdirSync(folder);
  for (const [i, { example }] of causes.entries()) writeFileSync(join(folder, `${i}.feature`), example);
  const { results } = await reportWith([fault], 'run', folder, '--no-shrink');
  return causes.map(({ shows }, i) => {
    const { symptoms = [] } = results.find(({ uri }) => uri.endsWith(`/${i}.feature`))!;
    const there = symptoms.filter(
      ({ index, facet }) => !shows || (index === shows.index && facet === shows.facet),
    );
    return { fails: there.length > 0, isExact: there.some(({ got }) => !shows || got === shows.got) };
  });
}

export const differencesIn = ({ results }: Report): string =>
  JSON.stringify(results.map(({ differences, furtherDifferences }) => [differences, furtherDifferences]));

export interface PortScore {
  level: LevelLimit;
  /** The titles of each fault's own causes: those whose example that fault alone fails, at the same step. */
  own: Map<string, string[]>;
  /** The titles of all causes. */
  titles: string[];
  /** All the run's differences, as a text to compare. */
  differences: string;
}

/** `selection` is the paths and flags that choose scenarios. */
export async function scorePort(
  faults: string[],
  levels: readonly LevelLimit[],
  ...selection: string[]
): Promise<PortScore[]> {
  const found: Cause[][] = [];
  const differences: string[] = [];
  for (const level of levels) {
    const report = await reportWith(faults, 'replay', ...selection, '--level', level);
    const { causes } = report;
    differences.push(differencesIn(report));
    found.push(causes);
  }
  const all = found.flat();
  const showings = await Promise.all(faults.map((fault) => showingsOf(fault, all)));
  // Two faults may add up to the example's value. The cause then counts for each that fails there by itself.
  const isOwn = (cause: Cause, fault: number) => {
    const byFault = showings.map((showing) => showing[all.indexOf(cause)]!);
    return byFault[fault]!.isExact || (byFault[fault]!.fails && !byFault.some(({ isExact }) => isExact));
  };
  return found.map((causes, at) => ({
    level: levels[at]!,
    differences: differences[at]!,
    own: new Map(
      faults.map((fault, i) => [fault, causes.filter((cause) => isOwn(cause, i)).map(({ title }) => title)]),
    ),
    titles: causes.map(({ title }) => title),
  }));
}

let suite: CompiledScenario[] | undefined;

/** The places of the bundled scenarios that a fault can touch. None, which is all, unless it only replaces calls. */
export function scenariosFor(fault: string): string[] {
  let actsAtStart = FAULTS[fault]!.start !== undefined;
  const real = new Proxy({}, { get: () => () => (actsAtStart = true) }) as FaultContext['real'];
  const replaced = Object.keys(FAULTS[fault]!({ real, stdscr: undefined, env: {} }) ?? {});
  if (actsAtStart || replaced.includes('getch')) return [];
  suite ??= loadFeatureFiles([]).flatMap(({ scenarios }) => scenarios.map(compile));
  return suite
    .filter(({ script }) => functionsCalled(script).some((name) => replaced.includes(name)))
    .map((one) => placeOf(one));
}
