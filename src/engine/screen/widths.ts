// How many cells a character takes. The tables were recorded from the real terminals, so they are the same on every machine.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../files/package-root.js';
import { byText } from '../../scenario/memo.js';

/** `1+` is one cell, or two when the emoji selector U+FE0F follows. */
export type WidthClass = '0' | '1' | '1+' | '2';
type Run = [first: number, width: WidthClass];

export const widthsPathOf = (emulator: string): string =>
  packagePath('recordings', 'terminals', `${emulator}-widths.tsv`);

/** Each line is a code point in hexadecimal, and the width from there up to the next line's. */
export function formatWidths(version: string, widths: Run[]): string {
  const runs = widths.filter(([, width], i) => width !== widths[i - 1]?.[1]);
  return [`# ${version}`, ...runs.map(([first, width]) => `${first.toString(16)}\t${width}`), ''].join('\n');
}

const runsOf = byText((emulator): Run[] =>
  Array.from(readFileSync(widthsPathOf(emulator), 'utf8').matchAll(/^(\w+)\t(\S+)/gm), ([, first, width]) => [
    parseInt(first!, 16),
    width as WidthClass,
  ]),
);

export function widthClassOf(emulator: string, codePoint: number): WidthClass {
  if (codePoint < 0xa0) return '1';
  const runs = runsOf(emulator);
  let [low, high] = [0, runs.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (runs[middle]![0] <= codePoint) low = middle;
    else high = middle;
  }
  return runs[low]![1];
}
