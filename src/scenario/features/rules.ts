// The rules of the manuals, and the bundled scenarios that show each. docs/manuals.md and docs/oddities.md are made from them.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../files/package-root.js';
import type { Scenario } from '../scenario.js';

/** The texts are Markdown. A scenario is named by its id, or for an outline by its title as written. */
export interface Rules extends Record<'standard' | 'documented', { rule: string; scenarios: string[] }[]> {
  /** Where ncurses contradicts its own manual. */
  oddities: { manual: string; ncurses: string; scenario: string }[];
}

export const readRules = (): Rules =>
  JSON.parse(readFileSync(packagePath('features/rules.json'), 'utf8')) as Rules;

function indexOf({ standard, documented, oddities }: Rules) {
  return {
    rule: new Map(
      [...standard, ...documented].flatMap(({ rule, scenarios }) => scenarios.map((id) => [id, rule])),
    ),
    oddity: new Map(
      oddities.map(({ manual, ncurses, scenario }) => [scenario, `${manual}; but ncurses: ${ncurses}`]),
    ),
  };
}

let index: ReturnType<typeof indexOf> | undefined;

export function notesOn({ file, title, heading }: Scenario): Scenario['notes'] {
  index ??= indexOf(readRules());
  const [rule, oddity] = [index.rule, index.oddity].map((byId) =>
    (byId.get(`${file}: ${title}`) ?? byId.get(`${file}: ${heading}`))?.replaceAll('`', ''),
  );
  return { ...(rule && { rule }), ...(oddity && { oddity }) };
}
