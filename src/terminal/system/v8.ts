// The player and the built-in subject spread their time thinly over much code, and compete for the processors with V8's optimiser.
import { setFlagsFromString } from 'node:v8';

/** Has V8 optimise less, and more cheaply. */
export function spareTheOptimiser(): void {
  setFlagsFromString('--no-turbo-inlining');
  setFlagsFromString('--semi-space-growth-factor=16');
  // Later versions have a cheap tier of their own, and not this flag.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=1000000');
}
