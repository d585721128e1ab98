import calls from '../calls/kind.js';
import { SWEEP } from '../calls/results.js';
import { installedTerminals } from '../run/terminals.js';
import { type Flags, settingsOf } from './flags.js';
import { runPlan } from './run-plan.js';

export function sweep(named: string[], flags: Flags): Promise<number> {
  return runPlan(settingsOf('run', flags), flags, async ({ context }) => {
    for (const name of named) await context.terminals.describe(name);
    const names = named.length > 0 ? [...new Set(named)] : installedTerminals();
    return {
      command: SWEEP,
      jobs: names.map((terminal, place) => ({ kind: calls.name, terminal, place })),
      ifEmpty: 'no terminal is selected; is a terminfo database installed?',
      review({ outputs, console }) {
        const pressed = [...outputs.values()].reduce((sum, { keysPressed = 0 }) => sum + keysPressed, 0);
        console.line(`Pressed ${pressed} keys, whole and split.`);
        const ids = new Set(
          [...names, ...(context.known ? installedTerminals() : [])].map((name) => `${SWEEP}: ${name}`),
        );
        return { exists: (id) => ids.has(id), isGone: () => false };
      },
    };
  });
}
