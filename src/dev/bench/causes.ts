// Scores the search for causes on every single fault, and on thirty ports with several. Usage: causes.js [single|several] [FROM TO]
import pLimit from 'p-limit';
import { FAULTS } from '../../calls/subject/faults.js';
import { LEVEL_LIMITS, type LevelLimit } from '../../scenario/levels.js';
import { drawPorts, reportWith, scenariosFor, scorePort } from '../cause-scores.js';

const PORTS = 30;
const [part, from = '0', to = 'Infinity'] = process.argv.slice(2);
const limit = pLimit(2);

async function scoreSingleFaults() {
  const names = Object.keys(FAULTS).slice(Number(from), Number(to));
  const counts = await limit.map(names, async (fault) => {
    const { causes } = await reportWith([fault], 'replay', ...scenariosFor(fault), '--parallel', '1');
    if (causes.length !== 1) console.log([`${fault}:`, ...causes.map(({ title }) => title)].join('\n  '));
    return causes.length;
  });
  console.log(
    `${counts.filter((count) => count === 1).length} of ${names.length} faults have one cause, and none more than ${Math.max(...counts)}.`,
  );
}

/** A fault shows at a level if it fails a scenario there by itself. Another fault may still mask it. */
async function showsAt(fault: string, level: LevelLimit) {
  return (
    (await reportWith([fault], 'replay', '--level', level, '--fail-fast', '--no-shrink')).totals.failed > 0
  );
}

async function scoreSeveralFaults() {
  const totals = LEVEL_LIMITS.map((level) => ({ level, showing: 0, found: 0, withinTwo: 0, causes: 0 }));
  await limit.map(drawPorts(PORTS).slice(Number(from), Number(to)), async (faults) => {
    for (const [i, { level, own, titles }] of (
      await scorePort(faults, LEVEL_LIMITS, '--parallel', '1')
    ).entries()) {
      const total = totals[i]!;
      total.causes += titles.length;
      const odd: string[] = [];
      for (const [fault, { length }] of own) {
        if (length === 0 && !(await showsAt(fault, level))) continue;
        total.showing++;
        total.found += Number(length > 0);
        total.withinTwo += Number(length === 1 || length === 2);
        if (length === 0 || length > 2) odd.push(`${fault} has ${length}`);
      }
      if (odd.length > 0 || titles.length > 2 * faults.length)
        console.log([`${faults.join()} at ${level}: ${odd.join(', ')}`, ...titles].join('\n  '));
    }
  });
  console.table(totals);
}

if (part !== 'several') await scoreSingleFaults();
if (part !== 'single') await scoreSeveralFaults();
