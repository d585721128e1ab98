// Brings what the JSON reports of earlier releases hold up to date.
import type { Cause, Finding } from './causes.js';
import type { Difference, Symptom } from '../run/verdict/result.js';

/** The third release had the ids of `violates` in `breaks`, which now names programs. */
export const currentFinding = (old: Partial<Cause>): Finding =>
  ({ ...old, violates: old.violates ?? old.breaks }) as Finding;

/** Earlier releases have differences alone, or symptoms whose call and moment stand only in words. */
export function currentSymptom(old: Difference & Partial<Symptom>): Symptom {
  if (old.moment) return old as Symptom;
  const { action, call = action, facet } = old;
  const moments = { start: /^before the first step/, end: /^when it was told/, look: /^look at/, call: /\(/ };
  const moment = Object.entries(moments).find(([, pattern]) => pattern.test(action))?.[0] ?? 'other';
  return { index: 0, kind: facet, ...old, call, name: /(\w+)\(/.exec(call)?.[1] ?? '', moment } as Symptom;
}
