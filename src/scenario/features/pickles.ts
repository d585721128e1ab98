// Converts Gherkin's pickles to scenarios.
import { basename, dirname, resolve } from 'node:path';
import { compile } from '@cucumber/gherkin';
import type * as messages from '@cucumber/messages';
import { type Scenario, tidy } from '../scenario.js';

const KEYWORDS: Record<string, string> = { Context: 'Given', Action: 'When', Outcome: 'Then' };

function nodesOf(document: messages.GherkinDocument) {
  const children = (document.feature?.children ?? []).flatMap((child) => child.rule?.children ?? [child]);
  const steps = new Map<string, { line: number; inBackground: boolean }>();
  const places = new Map<string, { line: number; cells?: string[]; heading?: string }>();
  for (const { background, scenario } of children) {
    for (const { id, location } of (background ?? scenario)?.steps ?? []) {
      steps.set(id, { line: location.line, inBackground: Boolean(background) });
    }
    if (!scenario) continue;
    places.set(scenario.id, { line: scenario.location.line, heading: scenario.name });
    for (const { id, location, cells } of scenario.examples.flatMap(({ tableBody }) => tableBody)) {
      // A title with placeholders already tells the rows apart.
      places.set(id, {
        line: location.line,
        cells: /<.+>/.test(scenario.name) ? undefined : cells.map(({ value }) => value),
      });
    }
  }
  return { steps, places };
}

/** A document's scenarios, by the id of each one's last syntax node. */
export function scenariosOf(document: messages.GherkinDocument): Map<string, Scenario> {
  const uri = document.uri ?? '';
  const { steps, places } = nodesOf(document);
  const topic = tidy(basename(dirname(resolve(uri))));
  const feature = tidy(document.feature?.name ?? '');
  const seen = new Map<string, number>();
  const scenarios = new Map<string, Scenario>();
  for (const pickle of compile(document, uri, () => '')) {
    const id = pickle.astNodeIds.at(-1)!;
    const { line, cells } = places.get(id)!;
    const title = tidy(cells ? `${pickle.name} [${cells.join(', ')}]` : pickle.name);
    const former = pickle.tags.find(({ name }) => name.startsWith('@id-'))?.name.slice('@id-'.length);
    const file = tidy(former ? `${former}.feature` : basename(uri));
    const count = (seen.get(file + title) ?? 0) + 1;
    seen.set(file + title, count);
    scenarios.set(id, {
      uri,
      file,
      line,
      topic,
      feature,
      name: pickle.name,
      titleLine: places.get(pickle.astNodeIds[0]!)!.line,
      heading: places.get(pickle.astNodeIds[0]!)!.heading,
      title: count > 1 ? `${title} (${count})` : title,
      tags: pickle.tags.map(({ name }) => name),
      steps: pickle.steps.map(({ text, astNodeIds, argument, type }, i, all) => ({
        keyword: (type === all[i - 1]?.type && type !== 'Unknown' ? 'And' : KEYWORDS[type ?? '']) ?? '*',
        text,
        ...steps.get(astNodeIds[0]!)!,
        table: argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => value)),
        docString: argument?.docString?.content,
      })),
    });
  }
  return scenarios;
}

/** Node ids are unique in a run, so this serves for all its documents. */
const known = new Map<string, Scenario>();

export function scenarioOf(document: messages.GherkinDocument, pickle: messages.Pickle): Scenario {
  const id = pickle.astNodeIds.at(-1)!;
  if (!known.has(id)) for (const [key, scenario] of scenariosOf(document)) known.set(key, scenario);
  return known.get(id)!;
}
