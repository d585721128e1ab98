// Decides, before anything is played, whether and how a scenario is put to a program.
import type { Declaration } from '../protocol/declaration.js';
import type { Script } from '../script/script.js';
import { lacking } from './applicability.js';
import type { Verdict } from './result.js';
import type { Timing } from './timing.js';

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
  if (missing.length > 0) return { ...lacks(missing.join(', ')), lacks: missing };
  if (declaration.terminfo === 'none' && !script.setup.terminal.startsWith('xterm'))
    return {
      outcome: 'unsupported',
      reason: `the ${name} reads no description, so it cannot load this terminal`,
    };

  const needsReal = timing.source === 'real' || timing.source === 'supervised';
  if (needsReal && !declaration.clocks.includes('real')) return lacks('the real clock');
  if (timing.source !== 'real' && timing.leastMargin === 0) return { timing, guide: 'nobody' };
  if (hasReference) return { timing, guide: 'reference' };
  return declaration.clocks.includes('virtual')
    ? { timing, guide: 'itself' }
    : skipped('with no oracle, only a virtual clock of its own can find its margins');
}
