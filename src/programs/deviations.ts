// Puts into words what the supervisor could not make the same for a program as on a plain terminal.
import type { Deviation, Trace } from '../scenario/trace.js';

const WORDS: Record<Deviation['how'], (program: string) => string> = {
  outside: () =>
    'A command had a connection to something outside its scenario. Time then moved no faster than real time, and was not exact',
  realTimer: () =>
    "A command used a timer that the kernel keeps: a socket's timeout, or VTIME on a PTY of its own. Time then moved no faster than real time, and was not exact",
  noPrivileges: (program) =>
    `${program} is set-user-ID or set-group-ID, and ran without that privilege; --clock real gives it`,
  randomAddresses: () =>
    'This system refuses to turn off address randomisation, as Docker does. Output that depends on addresses will vary',
};

/** A sentence for each, without its full stop. */
export const deviationsOf = ({ deviations = [] }: Trace): string[] =>
  deviations.map(({ how, program }) => WORDS[how](program));
