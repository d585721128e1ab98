// Decides, before anything is played, whether and how a scenario is played to a program.
import { because } from '../run/verdict/reasons.js';
import type { Verdict } from '../run/verdict/result.js';
import { MISDECLARED } from '../run/verdict/terms.js';
import type { Script } from '../scenario/script.js';
import { lacking } from './applicability.js';
import type { Declaration } from './protocol/declaration.js';
import { becauseOfCalls, LACKED } from './stored-text.js';
import type { Timing } from './timing.js';

export interface Plan {
  timing: Timing;
  /**
   * Who plays first on an exact clock when the subject's clock is inexact. That trace shows what to expect, and
   * whether an event is too close to a timeout.
   */
  guide: 'nobody' | 'reference' | 'itself';
}

export interface PlanningFacts {
  /** What messages call the program, such as "subject". */
  name: string;
  declaration: Declaration;
  timing: Timing;
  dialect: string;
  /** False where only the stated values can be checked. */
  hasReference: boolean;
}

/** Returns the plan, or a verdict that says why the scenario is not played. */
export function planFor(script: Script, facts: PlanningFacts): Plan | Verdict {
  const { name, declaration, timing, dialect, hasReference } = facts;
  if (dialect !== 'ncurses' && !declaration.dialects.includes(dialect))
    return because('otherDialect', dialect, name);
  const missing = lacking(script, declaration);
  const wasMisdeclared =
    declaration.linked !== undefined && missing.some((one) => MISDECLARED.calls.includes(one));
  if (missing.length > 0)
    return {
      ...becauseOfCalls('lacks', name, missing),
      lacks: missing,
      ...(wasMisdeclared && { unjudgedSince: MISDECLARED.edition }),
    };
  if (declaration.terminfo === 'none' && !script.setup.terminal.startsWith('xterm'))
    return becauseOfCalls('noDescription', name);

  const needsReal = timing.source === 'real' || timing.source === 'supervised';
  if (needsReal && !declaration.clocks.includes('real'))
    return becauseOfCalls('lacks', name, [LACKED.realClock]);
  if (timing.source !== 'real' && timing.leastMargin === 0) return { timing, guide: 'nobody' };
  if (hasReference) return { timing, guide: 'reference' };
  return declaration.clocks.includes('virtual') ? { timing, guide: 'itself' } : becauseOfCalls('noMargins');
}
