// The scenarios that the benchmarks play: generated, with about 20 steps each and the oracle's values.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Generator } from '../../calls/explore/generator.js';
import { EVENT_KINDS } from '../../calls/explore/sketch.js';
import { withRunner } from '../../calls/runner.js';
import { LEAST_MARGIN_MS } from '../../calls/timing.js';
import { DEFAULT_SETTINGS } from '../../run/settings.js';
import { type PlayedScript, writeFeature } from '../../scenario/features/feature-text.js';
import { durationOf } from '../../scenario/trace.js';

const [FEWEST_STEPS, MOST_STEPS] = [16, 24];
/** Scenarios that wait for minutes would flatter the virtual clock. */
const LONGEST_MS = 5000;
const PER_FILE = 50;

export function generate(count: number): Promise<PlayedScript[]> {
  return withRunner({ ...DEFAULT_SETTINGS, mode: 'record' }, async (runner) => {
    const oracle = await runner.oracle();
    const generator = await Generator.create(
      1,
      {
        functions: oracle.declaration.calls,
        events: EVENT_KINDS,
        starts: [],
        locales: [],
      },
      runner.terminals,
      2 * LEAST_MARGIN_MS,
    );
    const scenarios: PlayedScript[] = [];
    for (let index = 0; scenarios.length < count; index++) {
      const script = generator.script(index);
      if (script.stated < FEWEST_STEPS || script.stated > 2 * MOST_STEPS) continue;
      // On one column ncurses may draw from outside its screen's memory.
      const resizes = script.actions.flatMap((one) =>
        one.type === 'event' && one.event.type === 'resize' ? one.event : [],
      );
      if ([script.setup, ...resizes].some(({ columns }) => columns === 1)) continue;
      const scenario = {
        title: `scenario ${index + 1}`,
        script,
        trace: (await runner.askOracle(script)).trace,
      };
      const steps = writeFeature('', '', [scenario]).match(/^ {4}/gm)!.length;
      if (steps >= FEWEST_STEPS && steps <= MOST_STEPS && durationOf(scenario.trace) <= LONGEST_MS)
        scenarios.push(scenario);
    }
    return scenarios;
  });
}

export function writeSuite(folder: string, scenarios: PlayedScript[]): string {
  mkdirSync(folder, { recursive: true });
  for (let first = 0; first < scenarios.length; first += PER_FILE) {
    writeFileSync(
      join(folder, `from-${first}.feature`),
      writeFeature('Generated', 'For the benchmarks.', scenarios.slice(first, first + PER_FILE)),
    );
  }
  return folder;
}
