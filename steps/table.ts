// The table of steps. Cucumber and the check before a run both read it.
import type { ScriptBuilder } from '../src/scenario/builder.js';

export interface StepDefinition {
  pattern: RegExp;
  /** A step of this kind, to offer when someone mistypes one. */
  example: string;
  /** What stands below the step. */
  takes?: 'table' | 'text';
  /** Adds the step to the script. An optional part that the step left out is ''. */
  apply: (script: ScriptBuilder, parts: string[], table: string[][], text: string) => void;
}

export const DEFINITIONS: StepDefinition[] = [];

function define(pattern: RegExp, example: string, apply: StepDefinition['apply'], takes?: 'text'): void {
  // Any run of blanks stands for a space, and an outline can put a line break into a step.
  const lenient = new RegExp(pattern.source.replaceAll(' ?', '\\s*').replaceAll(' ', '\\s+'), 'si');
  DEFINITIONS.push({
    pattern: lenient,
    example,
    takes: takes ?? (example.endsWith(':') ? 'table' : undefined),
    apply,
  });
}

/** A step with a doc string. */
export function withText(
  pattern: RegExp,
  example: string,
  apply: (script: ScriptBuilder, parts: string[], text: string) => void,
): void {
  define(pattern, example, (script, parts, _, text) => apply(script, parts, text), 'text');
}

/** Editor plug-ins find definitions by these names. Any keyword goes with any step. */
export const [Given, When, Then] = [define, define, define];

/** Splits at each `or` that is outside quotes. */
export function alternativesIn(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)+'|\sor\s/gis)) {
    if (/^["']/.test(token)) continue;
    parts.push(text.slice(start, index));
    start = index + token.length;
  }
  return [...parts, text.slice(start)].map((part) => part.trim());
}

/** What stands between the quotes of each alternative. */
export function stringsIn(text: string): string[] {
  const parts = alternativesIn(text);
  return (parts.every((part) => /^".*"$/s.test(part)) ? parts : [text]).map((part) => part.slice(1, -1));
}
