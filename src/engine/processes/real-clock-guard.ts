// Keeps the programs that we start from setting the machine's clock. One that reads a simulated date may pass it
// straight to clock_settime, and CI jobs often run as root. See capabilities(7) for how a child gets its capabilities.
import { InputError } from '../../files/errors.js';
import { declare } from '../../terminal/system/libc.js';

const prctl = declare<[number, number, number, number, number]>('int prctl(int, long, long, long, long)');
const capget = declare<[Uint32Array, Uint32Array]>('int capget(void *, void *)');
const capset = declare<[Uint32Array, Uint32Array]>('int capset(void *, void *)');

const CAP_SYS_TIME = 25;
const CAPABILITY_VERSION_3 = 0x20080522;
const [PR_CAPBSET_READ, PR_CAPBSET_DROP, PR_SET_NO_NEW_PRIVS] = [23, 24, 38];
const [EFFECTIVE, PERMITTED, INHERITABLE] = [0, 1, 2];

let isDropped = false;

/** Takes CAP_SYS_TIME from this thread, and so from every process that it starts afterwards. */
export function dropRightToSetClock(): void {
  if (isDropped) return;
  const [header, sets] = [Uint32Array.of(CAPABILITY_VERSION_3, 0), new Uint32Array(6)];
  const bit = 1 << CAP_SYS_TIME;
  let isSafe = capget(header, sets) === 0;
  if ((sets[PERMITTED]! | sets[INHERITABLE]!) & bit) {
    for (const set of [EFFECTIVE, PERMITTED, INHERITABLE]) sets[set]! &= ~bit;
    isSafe = capset(header, sets) === 0;
  }
  prctl(PR_CAPBSET_DROP, CAP_SYS_TIME, 0, 0, 0);
  // Root regains its whole bounding set at exec. If that set cannot be changed, no_new_privs prevents the gain.
  const isRoot = process.getuid!() === 0 || process.geteuid!() === 0;
  if (isRoot && prctl(PR_CAPBSET_READ, CAP_SYS_TIME, 0, 0, 0) !== 0)
    isSafe &&= prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) === 0;
  if (!isSafe && isRoot)
    throw new InputError(
      "cannot give up CAP_SYS_TIME, so a scenario could set this machine's clock; run as another user than root",
    );
  isDropped = true;
}
