// Generates the arguments of waits.c: a way of waiting, and the things that happen meanwhile.
import fc from 'fast-check';

export const UNIT_MS = 50;

const ON_A_CHANNEL = ['poll', 'poll-forever', 'ppoll', 'select', 'pselect', 'epoll', 'epoll-masked', 'read'];
// prettier-ignore
const OTHER_WAITS = [
  'nanosleep', 'until', 'until-date', 'sigtimedwait', 'sigsuspend', 'semaphore', 'condition', 'futex', 'timerfd', 'spin',
];
const CHANNELS = ['terminal', 'terminal', 'pipe', 'socket', 'eventfd', 'tcp', 'master', 'slave'];
/** Where the wait happens: in a process's first thread, in another, after an exec, or outside the terminal's foreground. */
const PLACES = ['main', 'thread', 'exec', 'background'];

/** What a thread or another process does, and what the kernel or the terminal does. */
const ACTIONS = ['data', 'data', 'post', 'signal', 'restarting', 'ignored', 'stop', 'modes', 'nonblocking'];
const EVENTS = ['itimer', 'posix-timer', 'timerfd', 'key'];

export interface Program {
  words: string[];
  /** When the terminal sends a key, in units. */
  keys: number[];
}

const wait = fc.oneof(
  { weight: 49, arbitrary: fc.tuple(fc.constantFrom(...ON_A_CHANNEL), fc.constantFrom(...CHANNELS)) },
  { weight: 40, arbitrary: fc.tuple(fc.constantFrom(...OTHER_WAITS), fc.constant('pipe')) },
  { weight: 10, arbitrary: fc.tuple(fc.constantFrom('vtime', 'vmin'), fc.constant('terminal')) },
  // The kernel keeps these two timers in real time.
  { weight: 1, arbitrary: fc.constantFrom(['socket-timeout', 'socket'], ['vtime', 'slave']) },
);

/** No two things are due at once, as their order would then be a race. A wait's own timers end at 3, 4 or 5 units. */
const times = fc.shuffledSubarray([0.5, 1.25, 2.75, 3.5]).filter(({ length }) => length <= 3);
const happenings = fc.array(
  fc.tuple(fc.constantFrom(...ACTIONS, ...EVENTS), fc.constantFrom('thread', 'process')),
  {
    minLength: 3,
    maxLength: 3,
  },
);

export const programs: fc.Arbitrary<Program> = fc.noBias(
  fc.tuple(wait, fc.constantFrom(...PLACES), times, happenings).map(([[how, channel], place, when, what]) => {
    const due = when.map((time, i) => ({ time, action: what[i]![0], actor: what[i]![1] }));
    // A stopped process has no thread that could act.
    const canStop = due.some(({ action }) => action === 'stop') || place === 'background';
    const words = due.flatMap(({ time, action, actor }) => [
      ...[action, String(time), EVENTS.includes(action) ? 'kernel' : canStop ? 'process' : actor],
      ...(action === 'stop' ? ['continue', String(time + 1.125), 'process'] : []),
    ]);
    return {
      words: [how!, channel!, place, ...words],
      keys: due.flatMap(({ action, time }) => (action === 'key' ? time : [])).sort(),
    };
  }),
);
