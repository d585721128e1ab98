// Bounds on what a scenario or a subject may ask of the harness. docs/scenarios.md lists them.
import { InputError } from './errors.js';

const MiB = 1024 * 1024;

export const LIMITS = {
  scriptBytes: MiB,
  /** The most bytes for piped input: what a pipe is sure to hold. */
  pipeBytes: 4096,
  /** The longest command. Once quoted, a longer one could exceed Linux's limit on an argument. */
  commandBytes: 16_384,
  actions: 300_000,
  windows: 64,
  callsBeforeStart: 32,
  /** Rows, or columns, of the terminal or of a window. */
  size: 1000,
  milliseconds: 2 ** 31 - 1,
  fileBytes: 32 * MiB,
  protocolLine: 16 * MiB,
  outputBytes: 16 * MiB,
  reportBytes: 500 * MiB,
  /** A larger recording is neither written nor read. */
  recordingBytes: 256 * MiB,
  /** What a program may report of the keys that it read, for one step. */
  reportedBytes: 4 * MiB,
  /** Rounds of questions that a standalone program may put to its terminal while no time passes. Later ones get no answer. */
  questions: 100,
  /** What one step may copy into a whole program's folder. */
  copiedFiles: 50_000,
  copiedBytes: 1024 * MiB,
  /** What a look at a whole program keeps: lines that scrolled off, the clipboard, and sequences that are not understood. */
  scrolledLines: 100_000,
  clipboardBytes: 8 * MiB,
  unknownBytes: 16 * MiB,
  /** Timers that may expire in one call while time stands still. */
  idleWaits: 20_000,
  /** Timers that may expire in one call. */
  wakeUps: 500_000,
} as const;

export function checkLimit(what: string, value: number, limit: number): void {
  if (value > limit) throw new InputError(`${what}: ${value} is over the limit of ${limit}`);
}
