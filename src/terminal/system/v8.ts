// The player and the built-in subject spread their time thinly over much code, and compete for the processors with V8's optimiser.
import { setFlagsFromString } from 'node:v8';

/** Switches off TurboFan's inlining, and on Node 20 also makes V8 collect young objects and optimise functions less often. */
export function limitV8Optimisation(): void {
  setFlagsFromString('--no-turbo-inlining');
  // V8 prints an error for a flag that it does not know, and these two come and go.
  if (!process.versions.node.startsWith('20.')) return;
  setFlagsFromString('--semi-space-growth-factor=16');
  setFlagsFromString('--interrupt-budget=1000000');
}
