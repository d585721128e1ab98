// A scenario, with a name that stays the same wherever its file is.
import { printable } from './bytes.js';
import type { Script } from './script.js';

export interface Step {
  /** The step's keyword in English, whatever the file's language. */
  keyword: string;
  text: string;
  line: number;
  inBackground: boolean;
  table: string[][] | undefined;
  docString: string | undefined;
}

export interface Scenario {
  uri: string;
  /**
   * The file name used in the scenario's id. A scenario that has moved keeps the old one through a tag, as in
   * `@id-observed`.
   */
  file: string;
  /** The line of the scenario, or of its row in an outline. */
  line: number;
  titleLine: number;
  /** The name of its file's folder. */
  topic: string;
  feature: string;
  /** The title, made unique within its file. */
  title: string;
  /** The title as written, which `--name` matches. */
  name: string;
  /** The title with an outline's placeholders, as the docs name it. */
  heading?: string;
  /** What the docs say of a bundled scenario. */
  notes?: { rule?: string; oddity?: string };
  tags: string[];
  steps: Step[];
}

export interface CompiledScenario extends Scenario {
  /** The name of the kind of scenario that plays it. */
  kind: string;
  script: Script;
  terminalStep: number | undefined;
}

/** Turns a scenario's steps into a script. The steps are defined in steps/, which passes this in. */
export type Compile = (scenario: Scenario) => CompiledScenario;

export const tidy = (text: string): string => printable(text.normalize().trim().replace(/\s+/g, ' '));

/** How known-failure files and reports name a scenario. */
export const idOf = ({ file, title }: Scenario): string => `${file}: ${title}`;

export function placeOf(scenario: Scenario, step?: number): string {
  return `${scenario.uri}:${scenario.steps[step ?? -1]?.line ?? scenario.line}`;
}

/** A feature file that holds this scenario alone, with its background and its example's values. */
export function sourceOf({ feature, name, tags, steps }: Scenario): string {
  const cell = (text: string) => printable(text.replace(/[\\|]/g, '\\$&').replaceAll('\n', '\\n'));
  const linesOf = ({ keyword, text, table = [], docString }: Step) => [
    `    ${keyword} ${printable(text)}`,
    ...table.map((row) => `      | ${row.map(cell).join(' | ')} |`),
    ...(docString === undefined
      ? []
      : ['"""', ...docString.replaceAll('"""', '\\"\\"\\"').split('\n'), '"""']
    ).map((line) => `      ${line}`),
  ];
  // A start state may follow the background's calls, but not the scenario's own, so the two stay apart.
  const [background = [], own = []] = [true, false].map((is) =>
    steps.filter(({ inBackground }) => inBackground === is).flatMap(linesOf),
  );
  return [
    `Feature: ${feature}`,
    '',
    ...(background.length > 0 ? ['  Background:', ...background, ''] : []),
    ...(tags.length > 0 ? [`  ${tidy(tags.join(' '))}`] : []),
    `  Scenario: ${tidy(name)}`,
    ...own,
    '',
  ].join('\n');
}

/** The kind of a scenario that has no step of another kind. */
export const USUAL_KIND = 'calls';

/** A scenario for a script that comes from no feature file. */
export function madeScenario(
  topic: string,
  title: string,
  line: number,
  script: Script,
  dialect?: string,
): CompiledScenario {
  const names = { uri: topic, file: topic, topic, feature: topic, title, name: title };
  return {
    ...names,
    kind: USUAL_KIND,
    line,
    titleLine: line,
    tags: dialect ? [`@dialect-${dialect}`] : [],
    steps: [],
    script,
    terminalStep: undefined,
  };
}
