// Ends the programs that the player started, with all that they started.
import { readdirSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { poll } from '../../terminal/system/libc.js';

/** For each running program: its process id, and a text that only its environment holds. */
const running = new Map<number, string>();
let guarding = false;

export function adopt(pid: number, marker: string): void {
  running.set(pid, marker);
  exitAtSignals();
}

/** Turns the signals that end a run into an exit, at which its programs are ended and its files removed. */
export function exitAtSignals(): void {
  if (guarding) return;
  guarding = true;
  process.prependListener('exit', () => [...running.keys()].forEach(terminate));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
}

export function signalProcess(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // The process has already gone.
  }
}

export function terminate(pid: number): void {
  const marker = running.get(pid);
  if (marker === undefined) return;
  running.delete(pid);
  const killed = new Set<number>();
  // Look before killing, while children still have their parents, and again in case one forked meanwhile.
  for (let family; (family = familyOf(pid, marker).filter((member) => !killed.has(member))).length > 0;) {
    for (const member of family) {
      signalProcess(member, 'SIGKILL');
      killed.add(member);
    }
  }
}

function readProcess(pid: number | string, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'latin1');
  } catch {
    return '';
  }
}

/** A program's processes: its session, those that left the session but kept the marker variable, and the children of both. */
function familyOf(leader: number, marker: string): number[] {
  const family = new Set<number>();
  const parents = new Map<number, number>();
  for (const pid of readdirSync('/proc').map(Number).filter(Boolean)) {
    const stat = readProcess(pid, 'stat');
    const [, parent, , session] = stat
      .slice(stat.lastIndexOf(')') + 2)
      .split(' ')
      .map(Number);
    if (!session) continue;
    parents.set(pid, parent!);
    if (session === leader || readProcess(pid, 'environ').includes(marker)) family.add(pid);
  }
  for (const member of family) for (const [pid, parent] of parents) if (parent === member) family.add(pid);
  return [...family];
}

export const isStopped = (pid: number): boolean => /\) T [^)]*$/.test(readProcess(pid, 'stat'));

/** Whether every thread of a process and of its descendants seems to sleep. */
export function sleeps(pid: number): boolean {
  let threads: string[];
  try {
    threads = readdirSync(`/proc/${pid}/task`);
  } catch {
    return false;
  }
  return threads.every((thread) => {
    const stat = readProcess(pid, `task/${thread}/stat`);
    const children = readProcess(pid, `task/${thread}/children`).split(' ').filter(Boolean);
    return /[STZ]/.test(stat.charAt(stat.lastIndexOf(')') + 2)) && children.map(Number).every(sleeps);
  });
}

const TSTP_BIT = 1n << 19n;
const LONGEST_WAIT_MS = 2000;

/** A hang-up's SIGCONT discards a SIGTSTP that the process has not taken yet, so the process is given time to take it. */
export function untilStopIsTaken(pid: number): void {
  for (const end = performance.now() + LONGEST_WAIT_MS; performance.now() < end; poll(-1, 0, 1)) {
    const status = readProcess(pid, 'status');
    const has = (set: string) =>
      (BigInt(`0x${RegExp(`^${set}:\\s*(\\w+)`, 'm').exec(status)?.[1] ?? 0}`) & TSTP_BIT) !== 0n;
    if (!has('ShdPnd') || has('SigBlk') || !/^State:\s*[RSD]/m.test(status)) return;
  }
}
