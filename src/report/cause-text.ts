// The text of a cause, for both the console and the HTML page.
import type { Cause } from './causes.js';

export const bySeverity = <One extends Cause>(causes: One[]): One[] =>
  causes.toSorted((a, b) => a.number - b.number);

export const sizeOf = ({ scenarios, hidden }: Cause): string =>
  `${hidden ? 'behind others ' : ''}in ${scenarios.length} scenario${scenarios.length > 1 ? 's' : ''}`;

export const stepsOf = ({ example }: Cause): string[] => example.match(/(?<=^ {4})(?:\S| {2}\|).*/gm) ?? [];
