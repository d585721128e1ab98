// The ways in which a program can fail to play a scenario to its end.
// Baselines and known-failure files hold these words, so changing them needs a new format.
import { LIMITS } from '../files/limits.js';
import { type Bytes, quoteText } from './bytes.js';

/** How a process ended. */
export interface Exit {
  status: number;
  /** The signal that killed the process, such as SIGSEGV. */
  signal?: string;
}

export const describeExit = ({ status, signal }: Exit): string =>
  signal ? `was killed by ${signal}` : `exited with status ${status}`;

/** A process that dies of one of these has crashed. */
export const CRASH_SIGNALS = ['SIGSEGV', 'SIGBUS', 'SIGILL', 'SIGFPE', 'SIGABRT'];

/** The statuses with which a shell says that it could not find a command, or not run it. */
export const neverRan = (exit: Exit | undefined): boolean => exit?.status === 126 || exit?.status === 127;

/**
 * The kinds of failure. `unmet` is a step that the program's screen or modes do not allow. The last three are not the program's fault: it cannot load the terminal, it waits in a way
 * that the clock cannot see, or it wakes too often to be simulated for so long.
 */
type Kind = 'crash' | 'hang' | 'unmet' | 'refused' | 'unseen' | 'endless';

const AWAITED = {
  handshake: 'handshake',
  answer: 'answer',
  start: 'answer to "start"',
  look: 'answer to "look"',
  sync: 'answer to "sync"',
  end: 'answer to "end"',
  answerOrWait: 'answer and no "wait"',
  answerOrSleep: 'answer and no sleep',
  sleep: 'sleep',
  sleepOrKey: 'sleep and no key',
  fg: 'fg from its shell',
  anything: 'sign of life',
};

/** What the player was waiting for when a program hung. */
export type AwaitedReply = keyof typeof AWAITED;

/** What a look keeps, by the name of its limit. */
const KEPT = {
  scrolledLines: 'lines that scroll off, which are all that a look keeps',
  clipboardBytes: 'bytes in the clipboard',
  unknownBytes: 'bytes of sequences that the terminal does not understand',
};

const CAUSES = {
  exit: ['crash', describeExit],
  closedSocket: ['crash', () => 'closed its socket'],
  protocol: ['crash', (problem: string) => `broke the protocol: ${problem}`],
  sanitizer: ['crash', (report: string) => `was reported by a sanitizer (${report})`],
  refusal: ['refused', () => 'refused to start'],
  silence: ['hang', (awaited: AwaitedReply, ms: number) => `hangs: no ${AWAITED[awaited]} within ${ms} ms`],
  endlessWait: [
    'hang',
    (awaited: AwaitedReply) => `hangs: it goes on waiting, and no ${AWAITED[awaited]} comes`,
  ],
  idleWaits: ['hang', () => `hangs: it waited ${LIMITS.idleWaits} times while no time passed`],
  flood: ['hang', (bytes: number) => `floods its terminal: it wrote more than ${bytes} bytes`],
  busy: [
    'hang',
    (ms: number) => `spins: it was still busy after ${ms} ms; if it is only slow, raise --timeout`,
  ],
  crowded: ['hang', (most: number) => `forks without end: it had more than ${most} processes and threads`],
  neverRan: [
    'crash',
    ({ status }: Exit) =>
      `could not be started: ${status === 127 ? 'it or a library was not found' : 'it is not executable'}`,
  ],
  eventAfterEnd: [
    'crash',
    (exit: Exit) => `${describeExit(exit)}, and the scenario still has an event for it`,
  ],
  childCrash: [
    'crash',
    (signal: string, name: string) => `had a child, ${name}, that was killed by ${signal}`,
  ],
  noSuchKey: ['unmet', (key: string) => `is on a terminal that sends nothing for ${key}`],
  noMouse: ['unmet', () => 'has not asked for the mouse, so a click does not reach it'],
  nothingToClick: ['unmet', (text: Bytes) => `does not show ${quoteText(text)}, so that cannot be clicked`],
  clickOutOfRange: [
    'unmet',
    (y: number, x: number) =>
      `cannot be clicked at ${y}, ${x}, which is outside its screen or its mouse reports`,
  ],
  overLimit: ['unmet', (what: keyof typeof KEPT) => `is over the limit of ${LIMITS[what]} ${KEPT[what]}`],
  changedModes: ['hang', () => "changed its terminal's modes while it should have stood still"],
  notReading: ['hang', () => 'has stopped reading'],
  neverReady: ['hang', (variable: string) => `never wrote "ready" to $${variable}`],
  cookedMode: ['hang', () => 'is ready with its terminal in cooked mode, where no key reaches it'],
  endlessKeys: ['hang', () => 'reports keys without end'],
  polling: [
    'endless',
    (seconds: number) =>
      `polls, and would wake more than ${LIMITS.wakeUps} times in the ${seconds}s of one call`,
  ],
  unseenCall: ['unseen', (name: string) => `waits with ${name}`],
  unseenSleep: ['unseen', () => 'waits in a way that its clock does not see'],
  noClock: ['unseen', () => 'has not loaded the clock, as a static program cannot'],
  pastSupervisor: ['unseen', (what: string) => `uses ${what}`],
  noSupervisor: ['unseen', (why: string) => `cannot be supervised: ${why}`],
} as const satisfies Record<string, [Kind, (...facts: never[]) => string]>;

type Facts<Type extends keyof typeof CAUSES> = Parameters<(typeof CAUSES)[Type][1]>;

/** One of CAUSES with its facts. A failure that was read from a baseline has only its kind and its words. */
export type FailureCause = { kind: Kind; cause: string } & (
  | { [Type in keyof typeof CAUSES]: { type: Type; facts: Facts<Type> } }[keyof typeof CAUSES]
  | { type: 'recorded' }
);

export function causeOf<Type extends keyof typeof CAUSES>(type: Type, ...facts: Facts<Type>): FailureCause {
  const [kind, words] = CAUSES[type];
  return { type, facts, kind, cause: (words as (...all: unknown[]) => string)(...facts) } as FailureCause;
}

export type Failure = FailureCause & {
  /** The last bytes that the program wrote to its terminal, quoted. */
  output: string;
  /** The failure came after the last action, as the program was told to end. */
  atEnd?: true;
  /** The failure came while the player tested the program's clock, outside any scenario. */
  inProbe?: true;
};

/** The program cannot go on with its scenario. */
export class ProgramError extends Error {
  constructor(readonly failure: FailureCause) {
    super(failure.cause);
  }
}

export const exitOf = (failure: FailureCause | undefined): Exit | undefined =>
  failure?.type === 'exit' ? failure.facts[0] : undefined;

/** Marks a failure that showed only when requests were sent in a batch. */
export const onlyInBatch = (failure: Failure): Failure => ({
  ...failure,
  cause: `failed in a batch, and not when played again step by step; in the batch it ${failure.cause}`,
});

/** The rest of a sentence that starts with the program's name. */
export const describeFailure = ({ cause, output }: Failure): string => `${cause}; its last output: ${output}`;
