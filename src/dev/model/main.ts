// npm run model [COUNT [SEED]]: compares the model of the terminal with a real xterm on generated runs of output.
import fc from 'fast-check';
import { Terminals } from '../../run/terminals.js';
import { quote } from '../../scenario/bytes.js';
import { type Piece, runsOfOutput, SIZE } from './generated-output.js';
import { outputOf, SESSIONS, TWO_PANES } from './real-output.js';
import { type Comparer, withComparer } from './views.js';

const [count = 2000, seed = 1] = process.argv.slice(2).map(Number);
const LEAST_AGREEMENT = 0.99;
const MOST_SHOWN = 20;
const FULL_SIZE = { rows: 24, columns: 80 };

/** Drops each piece, and then each sequence, without which the two still differ. */
async function shortest(run: Piece[], compare: Comparer): Promise<Piece[]> {
  let kept = run;
  for (const cut of [/$^/, /(?=\x1b[^\\])/]) {
    kept = kept.flatMap((piece): Piece[] => (typeof piece === 'string' ? piece.split(cut) : [piece]));
    for (let i = kept.length - 1; i >= 0; i--)
      if ((await compare(kept.toSpliced(i, 1), SIZE)).length > 0) kept = kept.toSpliced(i, 1);
  }
  return kept;
}

const terminals = new Terminals();
const descriptions = await Promise.all(
  ['xterm', 'xterm-color', 'xterm-256color', 'kitty'].map((name) => terminals.describe(name)),
);
const realOutput = [];
for (const session of SESSIONS) realOutput.push(await outputOf(session, { rows: 10, columns: 30 }));
const runs = fc.sample(runsOfOutput(descriptions, realOutput), { seed, numRuns: count });

await withComparer(async (compare) => {
  const ofPanes = await compare([await outputOf(TWO_PANES, FULL_SIZE)], FULL_SIZE);
  console.log([`tmux with two panes ${ofPanes.length > 0 ? 'differs' : 'agrees'}`, ...ofPanes].join('\n'));
  let differing = 0;
  for (const run of runs) {
    if ((await compare(run, SIZE)).length === 0 || ++differing > MOST_SHOWN) continue;
    const short = await shortest(run, compare);
    const written = short.map((piece) =>
      typeof piece === 'string' ? quote(piece) : `${piece.rows}x${piece.columns}`,
    );
    console.log([written.join(' '), ...(await compare(short, SIZE))].join('\n  '));
  }
  console.log(`The model agrees with xterm on ${count - differing} of ${count} runs, with seed ${seed}.`);
  if (ofPanes.length > 0 || count - differing < LEAST_AGREEMENT * count) process.exitCode = 1;
});
