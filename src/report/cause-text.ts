// A cause in words. The console and the page both use these.
import type { Level } from '../scenario/levels.js';
import type { Cause } from './causes.js';

const BREAKS: Record<Level, string> = {
  standard: 'Breaks the standard (X/Open)',
  documented: "Breaks ncurses' manual",
  quirk: 'A quirk: it breaks no rule of a manual',
};

export const bySeverity = <One extends Cause>(causes: One[]): One[] =>
  causes.toSorted((a, b) => a.number - b.number);

export const sizeOf = ({ scenarios, hidden }: Cause): string =>
  `${hidden ? 'behind others ' : ''}in ${scenarios.length} scenario${scenarios.length > 1 ? 's' : ''}`;

/** A few words for a list of causes. */
export function labelOf({ fatal, level, programs, breaks, oddity, varies }: Cause): string {
  if (breaks.length > 0) return `breaks ${breaks.join(', ')}`;
  const labels = [
    fatal && 'fatal',
    varies && 'varies',
    oddity ? 'need not be followed' : level,
    programs.length > 0 && `${programs.length} capture(s)`,
  ];
  return labels.filter(Boolean).join(', ');
}

/** Why it matters, a sentence each. */
export function importanceOf({ level, rule, oddity, programs, varies }: Cause): string[] {
  return [
    oddity
      ? `A port need not follow: ncurses contradicts its own manual here. The manual: ${oddity}.`
      : `${BREAKS[level]}${rule ? `: ${rule}` : '.'}`,
    ...(varies ? ['It varies: played again, the same scenario went another way, so it was not shrunk.'] : []),
    ...(programs.length > 0
      ? [`The captured calls of these programs read differently: ${programs.join(', ')}.`]
      : []),
  ];
}

export const stepsOf = ({ example }: Cause): string[] => example.match(/(?<=^ {4})(?:\S| {2}\|).*/gm) ?? [];
