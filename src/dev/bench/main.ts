// npm run bench [run] [supervised] [programs] [sweep] [library] [causes] [explore]: prints the table of docs/figures.md.
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { findNcurses } from '../../calls/build/oracle.js';
import { compile } from '../../engine/binaries/compiler.js';
import { scratchFolder } from '../../engine/processes/scratch.js';
import { unknown } from '../../files/errors.js';
import { packagePath } from '../../files/package-root.js';
import { benchCauses, benchExplore, benchRun, benchSweep } from './harness.js';
import { benchLibrary } from './library.js';
import { benchPrograms } from './programs.js';
import { benchRuntimes } from './runtimes.js';
import { benchSupervised } from './supervised.js';

const BENCHMARKS = new Map(
  Object.entries({
    run: benchRun,
    supervised: benchSupervised,
    programs: benchPrograms,
    runtimes: benchRuntimes,
    sweep: benchSweep,
    library: benchLibrary,
    causes: benchCauses,
    explore: benchExplore,
  }),
);
const names = process.argv.length > 2 ? process.argv.slice(2) : [...BENCHMARKS.keys()];
for (const name of names) if (!BENCHMARKS.has(name)) throw unknown('benchmark', name, BENCHMARKS.keys());

const cReader = join(scratchFolder(), 'reader');
const { cflags, libs } = await findNcurses();
const built = await compile([
  '-O2',
  ...cflags,
  packagePath('src/dev/bench/reader.c'),
  '-o',
  cReader,
  ...libs,
]);
if (!built.ok) throw new Error(built.output);

console.log(`${availableParallelism()} × ${cpus()[0]?.model}, Node ${process.version}\n`);
console.log('| Work | Compared with | Ratio |\n| --- | --- | --- |');
for (const name of names) await BENCHMARKS.get(name)!(cReader);
