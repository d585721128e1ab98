// Finds text that Gherkin silently ignores, or treats as description because it does not recognise it.
import { type Dialect, dialects } from '@cucumber/gherkin';
import type * as messages from '@cucumber/messages';
import { distance } from 'fastest-levenshtein';

/** A line that Gherkin took for description. It is a lost step if it matches a step definition. */
interface Prose {
  place: string;
  text: string;
  next: string;
  /** The line is where a scenario's first step would be. */
  amongSteps: boolean;
}

export interface Suspects {
  language: string;
  prose: Prose[];
  dropped: string[];
}

interface Described {
  description: string;
  location: messages.Location;
}

const PLACEHOLDER = /<(\p{L}[\p{L}\p{N}_ -]*)>/gu;
const LONGEST_KEYWORD = 30;

function placeholdersIn({ text, dataTable }: messages.Step): string[] {
  const texts = [text, ...(dataTable?.rows ?? []).flatMap(({ cells }) => cells.map(({ value }) => value))];
  return [...texts.join('\n').matchAll(PLACEHOLDER)].map(([, name]) => name!);
}

const columnsOf = ({ tableHeader }: messages.Examples) => tableHeader?.cells.map(({ value }) => value) ?? [];

function* droppedInOutline(
  scenario: messages.Scenario,
  dialect: Dialect,
): Generator<[line: number, cause: string]> {
  const { examples, steps, keyword, location } = scenario;
  if (
    examples.length === 0 &&
    dialect.scenarioOutline.includes(keyword) &&
    steps.some((step) => placeholdersIn(step).length > 0)
  )
    yield [location.line, 'this outline has no examples, so its placeholders would be played as they are'];
  for (const table of examples) {
    const [columns, { line }] = [columnsOf(table), table.location];
    const twice = columns.find((name, i) => columns.indexOf(name) < i);
    if (table.description.includes('|'))
      yield [line, 'a row of these examples does not start with "|", and would be lost'];
    else if (table.tableBody.length === 0)
      yield [line, 'these examples have no row below their header, so nothing would be played'];
    else if (twice !== undefined)
      yield [line, `these examples have two columns "${twice}", and the second would be lost`];
    else {
      for (const step of steps) {
        for (const name of placeholdersIn(step).filter((one) => !columns.includes(one)))
          yield [
            step.location.line,
            `the examples on line ${line} have no column for <${name}>; for the sign itself write \\x3c`,
          ];
      }
    }
  }
}

/** Finds the lines that may be lost steps. `source` gives their exact text, including anything after a table row's last bar. */
export function suspectsIn({ feature, uri }: messages.GherkinDocument, source = ''): Suspects {
  const lines = source.split('\n');
  const suspects: Suspects = { language: feature?.language ?? 'en', prose: [], dropped: [] };
  if (!feature) return suspects;
  const drop = (line: number, cause: string) => suspects.dropped.push(`${uri}:${line}: ${cause}`);
  const read = ({ description, location }: Described, amongSteps: boolean) => {
    const texts = description
      .split('\n')
      .map((text) => text.trim())
      .filter(Boolean);
    let line = location.line;
    for (const [i, text] of texts.entries()) {
      line = lines.findIndex((raw, index) => index >= line && raw.trim() === text) + 1 || line + 1;
      suspects.prose.push({ place: `${uri}:${line}`, text, next: texts[i + 1] ?? '', amongSteps });
    }
  };

  const rules = feature.children.flatMap(({ rule }) => rule ?? []);
  const children = [feature, ...rules].flatMap((parent): readonly messages.RuleChild[] => parent.children);
  const scenarios = children.flatMap(({ scenario }) => scenario ?? []);
  const backgrounds = children.flatMap(({ background }) => background ?? []);
  const examples = scenarios.flatMap((scenario) => scenario.examples);
  for (const parent of [feature, ...rules]) read(parent, false);
  for (const node of [...backgrounds, ...scenarios, ...examples]) read(node, true);
  for (const scenario of scenarios)
    for (const problem of droppedInOutline(scenario, dialects[feature.language]!)) drop(...problem);

  const columns = new Set(examples.flatMap(columnsOf));
  for (const step of backgrounds.flatMap(({ steps }) => steps)) {
    const name = placeholdersIn(step).find((one) => columns.has(one));
    if (name)
      drop(step.location.line, `examples do not reach a background, so <${name}> would be played as it is`);
  }
  const rows = [
    ...examples.flatMap(({ tableHeader, tableBody }) => (tableHeader ? [tableHeader, ...tableBody] : [])),
    ...[...backgrounds, ...scenarios].flatMap(({ steps }) =>
      steps.flatMap(({ dataTable }) => dataTable?.rows ?? []),
    ),
  ];
  for (const { location } of rows) {
    if (!/\|\s*(?:#[^|]*)?$|^$/.test((lines[location.line - 1] ?? '').replace(/\\./g, '_')))
      drop(location.line, 'this row does not end with "|", so its last cell would be lost');
  }
  return suspects;
}

const stepKeywords = ({ given, when, then, and, but }: Dialect) =>
  [...given, ...when, ...then, ...and, ...but].map((keyword) => keyword.trim());
const headings = (dialect: Dialect) => [
  ...[dialect.background, dialect.scenario, dialect.scenarioOutline, dialect.examples, dialect.rule].flat(),
];

const lettersOf = (word: string) => [...word.toLowerCase()].sort().join('');

/** The keyword that a word is, or is a typo of. */
function meantBy(word: string, keywords: string[]): string | undefined {
  const slips = (keyword: string) =>
    lettersOf(word) === lettersOf(keyword) ? 0.5 : distance(word.toLowerCase(), keyword.toLowerCase());
  const near = keywords.filter((keyword) => slips(keyword) <= (keyword.length > 4 ? 2 : 1));
  return word ? near.sort((a, b) => slips(a) - slips(b))[0] : undefined;
}

function whyDropped(
  { text, next, amongSteps }: Prose,
  dialect: Dialect,
  isStep: (text: string) => boolean,
): string | undefined {
  const keywords = [...stepKeywords(dialect), ...stepKeywords(dialects.en!)];
  // Raw control characters have become escapes by now.
  const bare = text.replace(/^(?:\s*(?:\\e|\x1b)(?:\[[\d;?]*[A-Za-z]|\(B)|\\x[01789][\da-f])+\s*/, '');
  if (bare !== text && [...keywords, ...headings(dialect)].some((keyword) => bare.startsWith(keyword)))
    return 'a colour code or a control character stands before the keyword, so this line would be taken for description';
  const splits = Array.from(
    { length: Math.min(text.length, LONGEST_KEYWORD) },
    (_, i) => [text.slice(0, i).trim(), text.slice(i)] as const,
  );
  const leadsSteps = next.startsWith('|') || keywords.some((keyword) => next.startsWith(`${keyword} `));
  const heading = /^([^:：]*)[:：]/.exec(text)?.[1]?.trim() ?? '';
  const meantHeading = meantBy(heading, [...headings(dialect), ...headings(dialects.en!)]);
  // "Examples:" or "Rules:" over a table or a list is a usual thing in prose.
  const isList = !amongSteps && /^[|*]/.test(next);
  if (meantHeading && leadsSteps && !isList)
    return `"${heading}" is not a keyword here, so it and its steps would be taken for description; was "${meantHeading}:" meant?`;

  for (const [word, rest] of splits) {
    const meant = meantBy(word.replace(/[:,]$/, ''), keywords);
    const isWhole =
      /^\S/.test(rest) && (!/\w$/.test(word) || text[word.length] === ' ' || keywords.includes(word));
    if (
      !(meant || (amongSteps && /^\S+$/.test(word) && /^(?:the |\d)/.test(rest))) ||
      !isWhole ||
      !isStep(rest)
    )
      continue;
    if (!stepKeywords(dialect).includes(word) || amongSteps)
      return `this step would be taken for description, as it does not start with a keyword and a space${meant ? `; was "${meant}" meant?` : ''}`;
    return 'this step is in no scenario or background, so it would be taken for description';
  }
  const [first = ''] = text.split(' ');
  const shuffled = keywords.find(
    (keyword) =>
      keyword.length > 3 &&
      keyword[0] === first[0] &&
      keyword !== first &&
      lettersOf(keyword) === lettersOf(first),
  );
  if (amongSteps && shuffled)
    return `"${first}" is not a keyword, so this step would be taken for description; was "${shuffled}" meant?`;
  return amongSteps && isStep(text)
    ? 'this step has no keyword, so it would be taken for description'
    : undefined;
}

/** An error message, with file and line, for each piece of dropped text. */
export function droppedTextIn(
  { language, prose, dropped }: Suspects,
  isStep: (text: string) => boolean,
): string[] {
  const inProse = prose.flatMap((line) => {
    const cause = whyDropped(line, dialects[language]!, isStep);
    return cause ? `${line.place}: ${cause}` : [];
  });
  return [...inProse, ...dropped];
}
