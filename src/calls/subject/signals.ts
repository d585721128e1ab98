// Lets the signals that have been sent to this process reach their listeners.
import { readdirSync, readFileSync } from 'node:fs';
import { setImmediate as turn } from 'node:timers/promises';
import { poll } from '../../terminal/system/libc.js';

/** How often to wait for another thread. One that is still running by then is not handling a signal. */
const MOST_WAITS = 200;

function runs(thread: string): boolean {
  try {
    return readFileSync(`/proc/self/task/${thread}/stat`, 'latin1').includes(') R ');
  } catch {
    return false;
  }
}

/** The kernel gives a signal to a helper thread of Node if the main one has another pending, as at a hang-up, or blocks it. */
export function waitForOtherThreads(): void {
  let others = readdirSync('/proc/self/task').filter((thread) => thread !== String(process.pid));
  for (let waits = 0; waits < MOST_WAITS && (others = others.filter(runs)).length > 0; waits++)
    poll(-1, 0, 1);
}

/** A signal reaches its listeners on a later turn of the event loop than the one that it arrived in. */
export async function letSignalsThrough(): Promise<void> {
  await turn();
  await turn();
}
