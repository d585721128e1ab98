// The table of steps. Cucumber and the check before a run both read it.
import type { ScriptBuilder } from '../src/scenario/builder.js';

export interface StepDefinition {
  pattern: RegExp;
  /** A step of this kind, to offer when someone mistypes one. */
  example: string;
  /** A scenario with this step is of this kind, and is gathered by this class. */
  kind?: { name: string; Builder?: typeof ScriptBuilder };
  /** What stands below the step. */
  takes?: 'table' | 'text';
  /** Adds the step to the script. An optional part that the step left out is ''. */
  apply: (script: ScriptBuilder, parts: string[], table: string[][], text: string) => void;
}

export const DEFINITIONS: StepDefinition[] = [];

type Apply<Builder> = (script: Builder, parts: string[], table: string[][], text: string) => void;

/** The functions that define steps. With `kind`, a scenario that has such a step is of that kind. */
export function stepsOfKind<Builder extends ScriptBuilder>(kind?: {
  name: string;
  Builder?: new () => Builder;
}) {
  const define = (pattern: RegExp, example: string, apply: Apply<Builder>, takes?: 'text'): void => {
    // Any run of blanks stands for a space, and an outline can put a line break into a step.
    const lenient = new RegExp(pattern.source.replaceAll(' ?', '\\s*').replaceAll(' ', '\\s+'), 'si');
    DEFINITIONS.push({
      pattern: lenient,
      example,
      kind,
      takes: takes ?? (example.endsWith(':') ? 'table' : undefined),
      apply: apply as Apply<ScriptBuilder>,
    });
  };
  /** A step with a doc string. */
  const withText = (
    pattern: RegExp,
    example: string,
    apply: (script: Builder, parts: string[], text: string) => void,
  ) => define(pattern, example, (script, parts, _, text) => apply(script, parts, text), 'text');
  // Editor plug-ins find definitions by these names. Any keyword goes with any step.
  return { Given: define, When: define, Then: define, withText };
}

export const { Given, When, Then } = stepsOfKind();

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
