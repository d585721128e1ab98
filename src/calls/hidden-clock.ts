// Detects a program that reads the time or waits in a way that bypasses the supervisor, such as rdtsc, the vDSO or
// io_uring. The only sign is a read that is mistimed under the supervisor and right in real time.
import { USUAL_TOLERANCE_MS } from '../engine/clocks/clock.js';
import { ScriptBuilder } from '../scenario/builder.js';
import { functionsCalled, type Script } from '../scenario/script.js';
import type { Trace } from '../scenario/trace.js';

const WAIT_MS = 300;
/** Each has the calls that set a timer, and what is typed. All are meant to take WAIT_MS. */
const PROBES: [calls: string, typed?: string, after?: number][] = [
  ['', 'a', WAIT_MS],
  [`timeout(${WAIT_MS})`],
  [`halfdelay(${WAIT_MS / 100})`],
  [`keypad(stdscr, TRUE); set_escdelay(${WAIT_MS})`, '\x1b'],
];

function scriptOf([calls, typed, after]: (typeof PROBES)[number], declared: string[]): Script {
  const script = new ScriptBuilder();
  for (const mode of ['cbreak', 'noecho']) if (declared.includes(mode)) script.calls(`${mode}()`);
  if (calls) script.calls(calls);
  if (typed) script.send(typed, after);
  // A newline ends the read if its timer never fires.
  script.send('\n', 4 * WAIT_MS);
  script.calls('getch()');
  const whole = script.finish();
  return { ...whole, actions: whole.actions.slice(0, whole.stated) };
}

const isOnTime = ({ failure, observations }: Trace) =>
  !failure && Math.abs((observations.at(-1)?.facets.after ?? NaN) - WAIT_MS) <= USUAL_TOLERANCE_MS;

/** A crash says nothing of the clock. Nor does a failure before the read or after it, such as a slow start on a busy machine. */
function isMistimed(script: Script, trace: Trace): boolean {
  const { failure, observations } = trace;
  if (failure && (failure.atEnd || failure.kind !== 'hang')) return false;
  return observations.length === script.actions.length && !isOnTime(trace);
}

export async function keepsHiddenClock(
  declared: string[],
  play: (script: Script, clock: 'supervised' | 'real') => Promise<Trace>,
): Promise<boolean> {
  for (const script of PROBES.map((probe) => scriptOf(probe, declared))) {
    if (!functionsCalled(script).every((name) => declared.includes(name))) continue;
    if (isMistimed(script, await play(script, 'supervised')) && isOnTime(await play(script, 'real')))
      return true;
  }
  return false;
}
