// How a key decoder is shown: a table of terminals, and the wrong keys by cause.
import { bySeverity } from '../report/cause-text.js';
import type { Console } from '../report/console.js';
import { type Markup, markup } from '../report/markup.js';
import { type About, fileLineOf, type Report } from '../report/report.js';
import type { View } from '../report/view.js';
import { isFailure, type Result, wasJudged, WHOLE_RUN } from '../run/verdict/result.js';
import { groupBy } from '../scenario/groups.js';
import { ASKED_FOR, INPUT_KINDS } from './input-kinds.js';
import { KEYS } from './results.js';

const MOST_TERMINALS = 20;
/** The most lines for wrong keys, shared among the causes. */
const KEY_LINES = 30;
const MOST_CAUSES = 12;

/** Reports of earlier releases have no kinds of input. */
const isSplit = ({ id, input }: Result) => (input ? input === 'split keys' : /: \S+ \w+ split$/.test(id));

function terminalTable(console: Console, { results, keys = [] }: Report) {
  const resultsOf = groupBy(results, ({ topic }) => [topic]);
  const keysOf = groupBy(keys, ({ terminal }) => [terminal]);
  const terminals = [...resultsOf.keys()].filter((name) => name !== WHOLE_RUN);
  const width = Math.max(8, ...terminals.map((name) => name.length));
  const row = (name: string, ...cells: (string | number)[]) =>
    name.padEnd(width) + cells.map((cell) => String(cell).padStart(10)).join('');
  const rows = terminals.map((terminal) => {
    const whole = (test: RegExp) =>
      (keysOf.get(terminal) ?? []).filter((key) => test.test(key.outcome)).length;
    const failed = resultsOf.get(terminal)!.filter(isFailure);
    const [wrong, split] = [whole(/mismatch|crash|hang/), failed.filter(isSplit).length];
    const text = row(
      terminal,
      whole(/^match/),
      whole(/unsupported/),
      whole(/skipped/),
      wrong,
      resultsOf.get(terminal)!.some((one) => isSplit(one) && wasJudged(one)) ? split : 'not typed',
      failed.length - wrong - split,
    );
    return { text, failed: failed.length };
  });
  console.line(row('terminal', 'right', 'unnamed', 'skipped', 'wrong', 'if split', 'other'), 'dim');
  if (rows.length > MOST_TERMINALS) rows.sort((a, b) => b.failed - a.failed);
  for (const { text } of rows.slice(0, MOST_TERMINALS)) console.line(text);
  if (rows.length > MOST_TERMINALS) console.line(`… and ${rows.length - MOST_TERMINALS} more terminals.`);
}

/** The escape timeouts on the terminals that were typed at. Null is never. */
function escapeTimeoutsOf({ terms, escapeTimeout }: About): (number | null)[] {
  const values = terms?.timeouts?.map((word) => word.slice(word.indexOf('/') + 1)) ?? [
    String(escapeTimeout ?? 'never'),
  ];
  return [...new Set(values)].flatMap((value) =>
    value === 'never' ? [null] : /^\d/.test(value) ? Number(value) : [],
  );
}

/** A decoder need not wait on a terminal where no key starts with ESC. */
const escapeTimeoutOf = (about: About) =>
  escapeTimeoutsOf(about).sort((a, b) => Number(a === 0) - Number(b === 0))[0] ?? null;

function describeTimeouts(report: Report): string {
  const said = escapeTimeoutsOf(report).map((ms) =>
    ms === null ? 'none: a lone ESC never comes out' : `${ms} ms`,
  );
  return `Escape timeout: ${said.join(', or on other terminals ') || 'not measured'}`;
}

/** A row for each kind of input, below a row of titles. Reports of earlier releases have no kinds. */
function inputRows({ results }: Report): (string | number)[][] {
  const byInput = groupBy(results, ({ input }) => (input ? [input] : []));
  const hasRecorded = byInput.has('replies');
  const rows = INPUT_KINDS.map((input) => {
    const count = (test: RegExp) => byInput.get(input)!.filter(({ outcome }) => test.test(outcome)).length;
    if (byInput.has(input))
      return [input, count(/^match/), count(/unsupported/), count(/skipped/), count(/mismatch|crash|hang/)];
    return [input, ASKED_FOR.includes(input) && hasRecorded ? 'never asked for' : 'not typed', '', '', ''];
  });
  return byInput.size > 0 ? [['input', 'right', 'unnamed', 'skipped', 'wrong'], ...rows] : [];
}

function listWrongKeys(console: Console, report: Report, all = false): void {
  console.line(describeTimeouts(report));
  terminalTable(console, report);
  console.table(inputRows(report));
  const byId = new Map(report.results.map((result) => [result.id, result]));
  const causes = bySeverity(report.causes).slice(0, all ? Infinity : MOST_CAUSES);
  const share = all ? Infinity : Math.max(2, Math.floor(KEY_LINES / causes.length));
  for (const [index, { id: causeId, title, scenarios, command }] of causes.entries()) {
    console.line(`Cause ${index + 1}, ${scenarios.length} time(s): ${title}`, 'red');
    const lines = scenarios.flatMap((id) =>
      (byId.get(id)!.details ?? [id]).map((line) => `  ${byId.get(id)!.topic}: ${line}`),
    );
    for (const line of lines.slice(0, share)) console.line(line);
    if (lines.length > share)
      console.line(`  … and ${lines.length - share} more; --all-failures lists them`, 'dim');
    console.line(`  id: ${causeId}${command ? `; rerun: ${command}` : ''}`);
  }
  const unnamed = (report.keys ?? [])
    .filter(({ outcome }) => outcome === 'unsupported')
    .map(({ terminal, capability }) => `${terminal} ${capability}`);
  if (unnamed.length > 0)
    console.line(
      `Unnamed: ${unnamed.slice(0, all ? Infinity : 20).join(', ')}${!all && unnamed.length > 20 ? ', …' : ''}`,
    );
}

/** A table with a row for each terminal and a column for each key. */
function keyGrid(report: Report): Markup {
  const { keys = [], results } = report;
  const [head = [], ...inputs] = inputRows(report);
  const terminals = [...new Set(keys.map(({ terminal }) => terminal))];
  const cells = new Map(keys.map((key) => [`${key.terminal} ${key.capability}`, key]));
  const splits = new Set(results.filter(({ outcome }) => outcome === 'mismatch').map(({ id }) => id));
  const cell = (terminal: string, capability: string) => {
    const key = cells.get(`${terminal} ${capability}`);
    if (!key) return markup`<td></td>`;
    const breaks = splits.has(`keys: ${terminal} ${capability} split`);
    const shade =
      key.outcome === 'match' && !breaks ? 'good' : /skipped|unsupported/.test(key.outcome) ? 'idle' : 'bad';
    return markup`<td class="${shade}" title="expected: ${key.expected}">${key.got || key.outcome}${breaks && ', not if split'}</td>`;
  };
  const rows = [...new Map(keys.map(({ capability, expected }) => [capability, expected]))].map(
    ([capability, expected]) =>
      markup`<tr><th>${capability} <span class="place">${expected}</span></th>${terminals.map((terminal) => cell(terminal, capability))}</tr>\n`,
  );
  return markup`<h2>Kinds of input</h2><p>${describeTimeouts(report)}</p>
<table class="grid"><thead><tr>${head.map((title) => markup`<th>${title}</th>`)}</tr></thead><tbody>${inputs.map(([name, ...cells]) => markup`<tr><th>${name}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</tbody></table>
<h2>Terminals against keys</h2>
<div class="scroll"><table class="grid"><thead><tr><td></td>${terminals.map((terminal) => markup`<th>${terminal}</th>`)}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

export const DECODERS_VIEW: View = {
  owns: ({ uri }) => uri === KEYS,
  placeOf: ({ id }) => id,
  selectorOf(result, command) {
    if (command !== KEYS) return undefined;
    if (result.uri !== KEYS) return result.source ? ['--cases', fileLineOf(result)] : undefined;
    const title = result.id.slice(`${KEYS}: `.length).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    return ['--name', `^${title}$`, result.topic];
  },
  summarise(console, report, allFailures) {
    if (report.keys?.length) listWrongKeys(console, report, allFailures);
    return Boolean(report.keys?.length);
  },
  sectionOf: (report) => Boolean(report.keys?.length) && keyGrid(report),
  reportFields(parts, results) {
    if (!parts[0]!.keys) return {};
    // The keys come in the order of the terminals, as the results do.
    const places = new Map(results.map(({ topic }, index) => [topic, index]));
    const keys = parts
      .flatMap((part) => part.keys ?? [])
      .sort((a, b) => places.get(a.terminal)! - places.get(b.terminal)!);
    return { keys, escapeTimeout: escapeTimeoutOf(parts[0]!) };
  },
};
