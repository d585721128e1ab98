// Reads from the docs which rule each bundled scenario shows, so that a rule is written down once.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../files/package-root.js';
import type { Scenario } from '../scenario.js';

const page = (name: string) => readFileSync(packagePath('docs', name), 'utf8');
const plain = (text: string) => text.replaceAll('`', '').trim();

/** manuals.md has each rule as an item of a list, and its scenarios as items below that. */
function rules(): Map<string, string> {
  const found = new Map<string, string>();
  for (const [, rule = '', items = ''] of page('manuals.md').matchAll(/^- (.*)\n((?: {2}- .*\n)+)/gm))
    for (const [, id = ''] of items.matchAll(/^ {2}- `(.*)`$/gm)) found.set(id, plain(rule));
  return found;
}

/** The first table of oddities.md. */
function oddities(): Map<string, string> {
  const rows = page('oddities.md')
    .split(/^## /m)[1]!
    .matchAll(/^\|(.*)\|(.*)\| `(.*)` +\|$/gm);
  return new Map(
    [...rows].map(([, says = '', does = '', id = '']) => [id, `${plain(says)}; but ncurses: ${plain(does)}`]),
  );
}

let notes: Record<'rule' | 'oddity', Map<string, string>> | undefined;

export function notesOn({ file, title, heading }: Scenario): Scenario['notes'] {
  notes ??= { rule: rules(), oddity: oddities() };
  const [rule, oddity] = [notes.rule, notes.oddity].map(
    (byId) => byId.get(`${file}: ${title}`) ?? byId.get(`${file}: ${heading}`),
  );
  return { ...(rule && { rule }), ...(oddity && { oddity }) };
}
