// Decides, before anything is played, whether and how a scenario is put to a program.
import type { ClockName, Declaration } from '../protocol/declaration.js';
import type { Script } from '../script/script.js';
import { lacking } from './applicability.js';
import type { Verdict } from './result.js';

/** How a program's time is kept and judged. It holds for a whole run. */
export interface Timing {
  clock: ClockName;
  /** How far a time may be from the reference's, in milliseconds. */
  tolerance: number;
}

export interface Plan {
  timing: Timing;
  /** Who plays first, to say what to expect and whether this timing can tell. */
  guide: 'nobody' | 'reference' | 'itself';
}

export interface Circumstances {
  /** As in "subject". */
  name: string;
  declaration: Declaration;
  timing: Timing;
  dialect: string;
  /** False where only the stated values can be checked. */
  hasReference: boolean;
}

export const skipped = (reason: string): Verdict => ({ outcome: 'skipped', reason, notTheSubject: true });

/** A verdict says why the scenario is not played. */
export function planFor(script: Script, circumstances: Circumstances): Plan | Verdict {
  const { name, declaration, timing, dialect, hasReference } = circumstances;
  const lacks = (what: string): Verdict => ({ outcome: 'unsupported', reason: `the ${name} lacks ${what}` });
  if (dialect !== 'ncurses' && !declaration.dialects.includes(dialect))
    return skipped(`it is taken from the ${dialect} manual, and the ${name} has no such dialect`);
  const missing = lacking(script, declaration);
  if (missing.length > 0) return lacks(missing.join(', '));

  if (timing.clock === 'virtual') return { timing, guide: 'nobody' };
  if (!declaration.clocks.includes('real')) return lacks('the real clock');
  if (hasReference) return { timing, guide: 'reference' };
  return declaration.clocks.includes('virtual')
    ? { timing, guide: 'itself' }
    : skipped('with no oracle, only the virtual clock can find its margins');
}
