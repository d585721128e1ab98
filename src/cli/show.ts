import { BASELINE, COMMANDS } from '../run/store/format.js';
import { readRecording } from '../run/store/store.js';
import { Console } from '../report/console.js';
import { drawLooks } from '../programs/screens-text.js';
import { drawTimeline } from '../calls/timeline-text.js';
import { tidy } from '../scenario/scenario.js';
import { timelineOf } from '../calls/timeline.js';

export function show([path = '']: string[]): number {
  const { feature, scenario, ncurses, setup, lacks, trace } = readRecording(path);
  const console = new Console();
  const who = ncurses === BASELINE ? 'the baseline' : `ncurses ${ncurses}`;
  console.line(tidy(`${feature}: ${scenario}`));
  for (const step of setup) console.line(`  ${step}`, 'dim');
  console.line();
  if (ncurses === COMMANDS) {
    for (const line of drawLooks(trace)) console.line(line);
    return 0;
  }
  if (lacks.length > 0) console.line(`Nothing was played: ${who} lacks ${lacks.join(', ')}.`);
  for (const line of drawTimeline(timelineOf({ [who]: trace }))) console.line(line);
  return 0;
}
