// A scenario, with a name that stays the same wherever its file is.
import { printable } from './bytes.js';
import type { Script } from './script.js';

export interface Step {
  text: string;
  line: number;
  inBackground: boolean;
  table: string[][] | undefined;
  hasDocString: boolean;
}

export interface Scenario {
  uri: string;
  /** Of the scenario, or of its row in an outline. */
  line: number;
  titleLine: number;
  /** The name of its file's folder. */
  topic: string;
  feature: string;
  /** Different for each scenario of a file. */
  title: string;
  /** The title as written, which `--name` matches. */
  name: string;
  tags: string[];
  steps: Step[];
}

export interface CompiledScenario extends Scenario {
  script: Script;
  terminalStep: number | undefined;
}

export const tidy = (text: string): string => printable(text.normalize().trim().replace(/\s+/g, ' '));

/** How known-failure files and reports name a scenario. */
export const idOf = ({ uri, title }: Scenario): string =>
  `${tidy(uri.slice(uri.lastIndexOf('/') + 1))}: ${title}`;

export function placeOf(scenario: Scenario, step?: number): string {
  return `${scenario.uri}:${scenario.steps[step ?? -1]?.line ?? scenario.line}`;
}
