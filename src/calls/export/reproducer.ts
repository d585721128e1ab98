// A shrunk scenario as a short C program, for a bug tracker. It is an export of one scenario that checks one thing.
import type { Finding } from '../../report/causes.js';
import { isFatal } from '../../run/verdict/result.js';
import type { Facet } from '../../scenario/observations.js';
import type { Symptom } from '../results.js';
import { cDescriptionOf, cScenarioOf } from './c-file.js';
import type { Playable } from './c-scenario.js';
import { commentText, cString } from './c-text.js';
import { obstacleTo } from './real-time.js';
import { REPRODUCER_HEADER } from './write-reproducers.js';

const MOST_LINES = 70;
/** The exported C counts a call as late only beyond this much, or an eighth of its wait if that is more. */
const LEAST_LAG_MS = 40;

function obstacleToShowing({ script, trace, description }: Omit<Playable, 'compared'>, symptom: Symptom) {
  const { facet, expected, got, moment } = symptom;
  const lag = Math.abs(Number(got) - Number(expected));
  if (moment === 'end') return 'it shows only as the program ends';
  if (facet === 'after' && lag <= Math.max(LEAST_LAG_MS, Number(expected) / 8))
    return 'the two times are too close for real time to tell apart';
  return obstacleTo(script, trace, description);
}

export function reproducerOf(
  title: string,
  played: Omit<Playable, 'compared'>,
  symptom: Symptom,
): Pick<Finding, 'reproducer' | 'noReproducer'> {
  const noReproducer = obstacleToShowing(played, symptom);
  if (noReproducer) return { noReproducer };
  const actions = played.script.actions.slice(0, symptom.moment === 'start' ? 0 : symptom.index + 1);
  const compared = isFatal(symptom) ? [] : [symptom.facet as Facet];
  const script = { ...played.script, actions };
  const playable = {
    ...played,
    script,
    normal: played.normal === played.script ? script : played.normal,
    compared,
    comparedFrom: symptom.index,
  };
  const { lines, fields } = cScenarioOf(title, playable, 'play', 'terminal');
  const text = [
    `/* ${commentText(title)}`,
    ` * Build: cc THIS-FILE.c -lncursesw, or with your curses. ${REPRODUCER_HEADER} must be beside it.`,
    ' * It exits with 0 if the library does as ncurses does, 1 if it differs, and 77 if it could not try. */',
    `#include "${REPRODUCER_HEADER}"\n`,
    ...lines,
    '',
    cDescriptionOf(played.description, 'terminal', cString),
    `int main(void) { return reproduce(&(Scenario)${fields}); }\n`,
  ].join('\n');
  return text.split('\n').length > MOST_LINES
    ? { noReproducer: `it would take more than ${MOST_LINES} lines` }
    : { reproducer: text };
}
