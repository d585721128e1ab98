// Scores the search for causes on every single fault, and on thirty ports with several.
// Usage: causes.js [single [FAULT…] | several [FROM TO]]
import pLimit from 'p-limit';
import { FAULTS } from '../../calls/subject/faults.js';
import { LEVEL_LIMITS } from '../../scenario/levels.js';
import {
  differencesIn,
  drawPorts,
  type PortScore,
  reportWith,
  scenariosFor,
  scorePort,
} from '../cause-scores.js';

const PORTS = 30;
const [part, ...chosen] = process.argv.slice(2);
const limit = pLimit(2);

async function scoreSingleFaults() {
  const names = chosen.length > 0 ? chosen : Object.keys(FAULTS);
  const counts = await limit.map(names, async (fault) => {
    const { causes } = await reportWith([fault], 'replay', ...scenariosFor(fault), '--parallel', '1');
    if (causes.length !== 1) console.log([`${fault}:`, ...causes.map(({ title }) => title)].join('\n  '));
    return causes.length;
  });
  console.log(
    `${counts.filter((count) => count === 1).length} of ${names.length} faults have one cause, and none more than ${Math.max(...counts)}.`,
  );
}

/** A fault shows if the port's results change without it. */
async function shows(fault: string, faults: string[], { level, differences }: PortScore) {
  const others = faults.filter((other) => other !== fault);
  return differences !== differencesIn(await reportWith(others, 'replay', '--level', level, '--no-shrink'));
}

async function scoreSeveralFaults() {
  const totals = LEVEL_LIMITS.map((level) => ({ level, showing: 0, found: 0, withinTwo: 0, causes: 0 }));
  let scored = 0;
  await limit.map(drawPorts(PORTS).slice(...chosen.map(Number)), async (faults) => {
    for (const [i, score] of (await scorePort(faults, LEVEL_LIMITS, '--parallel', '1')).entries()) {
      const [{ level, own, titles }, total] = [score, totals[i]!];
      total.causes += titles.length;
      const odd: string[] = [];
      for (const [fault, { length }] of own) {
        if (length === 0 && !(await shows(fault, faults, score))) continue;
        total.showing++;
        total.found += Number(length > 0);
        total.withinTwo += Number(length === 1 || length === 2);
        if (length === 0 || length > 2) odd.push(`${fault} has ${length}`);
      }
      if (odd.length > 0 || titles.length > 2 * faults.length)
        console.log([`${faults.join()} at ${level}: ${odd.join(', ')}`, ...titles].join('\n  '));
    }
    console.log(`${++scored} ports: ${JSON.stringify(totals)}`);
  });
}

if (part !== 'several') await scoreSingleFaults();
if (part !== 'single') await scoreSeveralFaults();
