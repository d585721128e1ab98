// Decides, before anything is played, whether and how a scenario is put to a program.
import { because } from '../run/verdict/reasons.js';
import type { Verdict } from '../run/verdict/result.js';
import type { Script } from '../scenario/script.js';
import { lacking } from './applicability.js';
import type { Declaration } from './protocol/declaration.js';
import { becauseOfCalls, LACKED } from './stored-text.js';
import type { Timing } from './timing.js';

export interface Plan {
  timing: Timing;
  /** With inexact time someone plays first on an exact clock, to show what to expect and whether any event is too close to call. */
  guide: 'nobody' | 'reference' | 'itself';
}

export interface PlanningFacts {
  /** As in "subject". */
  name: string;
  declaration: Declaration;
  timing: Timing;
  dialect: string;
  /** False where only the stated values can be checked. */
  hasReference: boolean;
}

/** A verdict says why the scenario is not played. */
export function planFor(script: Script, facts: PlanningFacts): Plan | Verdict {
  const { name, declaration, timing, dialect, hasReference } = facts;
  if (dialect !== 'ncurses' && !declaration.dialects.includes(dialect))
    return because('otherDialect', dialect, name);
  const missing = lacking(script, declaration);
  if (missing.length > 0) return { ...becauseOfCalls('lacks', name, missing), lacks: missing };
  if (declaration.terminfo === 'none' && !script.setup.terminal.startsWith('xterm'))
    return becauseOfCalls('noDescription', name);

  const needsReal = timing.source === 'real' || timing.source === 'supervised';
  if (needsReal && !declaration.clocks.includes('real'))
    return becauseOfCalls('lacks', name, [LACKED.realClock]);
  if (timing.source !== 'real' && timing.leastMargin === 0) return { timing, guide: 'nobody' };
  if (hasReference) return { timing, guide: 'reference' };
  return declaration.clocks.includes('virtual') ? { timing, guide: 'itself' } : becauseOfCalls('noMargins');
}
