// Tunes V8 for the player and the built-in subject, which have no hot spots and lose processor time to the optimiser.
import { setFlagsFromString } from 'node:v8';

/** Switches off TurboFan's inlining, and on Node 20 also makes V8 collect young objects and optimise functions less often. */
export function limitV8Optimisation(): void {
  setFlagsFromString('--no-turbo-inlining');
  // V8 prints an error for a flag that it does not know, and these two are not in every version.
  if (!process.versions.node.startsWith('20.')) return;
  setFlagsFromString('--semi-space-growth-factor=16');
  setFlagsFromString('--interrupt-budget=1000000');
}
