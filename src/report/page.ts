// What every HTML page shares: one file, with nothing to fetch.
import { createHash } from 'node:crypto';
import { Markup, markup } from './markup.js';

const STYLE = new Markup(`
:root { color-scheme: light dark; --line: #8884; --good: #2a8a4a; --bad: #d1453b; --idle: #8886; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
table { border-collapse: collapse; width: 100%; margin: 0.5rem 0 1rem; }
th, td { text-align: left; padding: 0.15rem 0.6rem; border-bottom: 1px solid var(--line); vertical-align: top; }
.scores td, .scores th + th, .time { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.scores th { white-space: nowrap; } .scores tbody th { font-weight: normal; }
.bar { display: flex; min-width: 6rem; height: 0.7rem; margin-top: 0.4rem; }
.match { background: var(--good); } .failed { background: var(--bad); } .unsupported { background: var(--idle); }
.timeline, pre { font: 13px/1.5 ui-monospace, monospace; white-space: pre-wrap; }
.timeline .time { width: 1%; } .timeline td + td { border-left: 1px solid var(--line); }
.timeline [colspan] { text-align: center; } .differs { background: #d1453b28; font-weight: bold; }
.scroll { overflow-x: auto; } .place { opacity: 0.7; }
details.result { border: 1px solid var(--line); border-radius: 6px; padding: 0.4rem 0.8rem; margin: 0.5rem 0; }
summary { cursor: pointer; } summary b { color: var(--bad); } summary b.passed { color: var(--good); }
summary b.skipped { color: inherit; opacity: 0.7; } a { color: inherit; } [hidden] { display: none !important; }
form { display: flex; flex-wrap: wrap; gap: 0.5rem; align-items: center; position: sticky; top: 0; padding: 0.5rem 0; background: Canvas; }
input, select, button { font: inherit; max-width: 100%; } input { flex: 1; min-width: 10rem; }
pre { margin: 0.5rem 0; } .source { background: #8881; padding: 0.5rem; border-radius: 4px; }
.grid { width: auto; } .grid td { text-align: center; white-space: nowrap; border: 1px solid var(--line); }
.grid thead th { overflow-wrap: normal; } .grid tbody th { font-weight: normal; min-width: 12rem; }
.looks input { width: 100%; } .screens { display: flex; flex-wrap: wrap; gap: 0.5rem; overflow-x: auto; } figure { margin: 0; }
.screen { font-size: 10.5px; line-height: 1.25; white-space: pre; color: #e5e5e5; background: #000; padding: 0.3rem; }
.screen span { display: inline-block; vertical-align: top; } .screen .bold { font-weight: bold; } .screen .italic { font-style: italic; }
.screen .dim, .screen .varying { opacity: 0.6; } .screen .strike { text-decoration: line-through; } .screen .overline { text-decoration: overline; }
.screen [class*="underline"], .screen [title] { text-decoration: underline; } .screen .curly-underline { text-decoration-style: wavy; }
.screen .double-underline { text-decoration-style: double; } .screen .dotted-underline { text-decoration-style: dotted; }
.screen .dashed-underline { text-decoration-style: dashed; }
.screen .marked { box-shadow: inset 0 0 0 1px #ff4d8d; } .screen .cursor { outline: 1px solid #ffd400; }
td.good { background: #2a8a4a30; } td.bad { background: #d1453b50; } td.idle { background: #8882; }
`);

/** Shows the items whose data fit the form. A link to #name=value fills the form in. A slider chooses a whole program's look. */
const SCRIPT = `
const form = document.querySelector('form');
const items = [...document.querySelectorAll('[data-item]')].map((node) => [node, node.textContent.toLowerCase()]);
function filter() {
  const { text, ...chosen } = Object.fromEntries(new FormData(form));
  const fits = (node) => Object.entries(chosen).every(([name, value]) => !value || JSON.parse(node.dataset[name]).includes(value));
  for (const [node, all] of items) node.hidden = !(fits(node) && all.includes(text.toLowerCase()));
  for (const section of document.querySelectorAll('section')) {
    const shown = section.querySelectorAll('[data-item]:not([hidden])').length;
    section.hidden = shown === 0;
    section.querySelector('h2 span').textContent = shown;
  }
  form.querySelector('output').textContent = items.filter(([node]) => !node.hidden).length + ' of ' + items.length;
}
function follow() {
  const wanted = new URLSearchParams(location.hash.slice(1));
  for (const field of form.querySelectorAll('[name]')) field.value = wanted.get(field.name) ?? '';
  filter();
  if (location.hash) form.previousElementSibling.scrollIntoView();
}
form.addEventListener('input', filter);
form.addEventListener('submit', (event) => event.preventDefault());
addEventListener('hashchange', follow);
for (const slider of document.querySelectorAll('.looks input')) {
  const looks = [...slider.parentNode.querySelectorAll('.look')];
  slider.addEventListener('input', () => looks.forEach((look, index) => (look.hidden = index + 1 !== slider.valueAsNumber)));
}
follow();
`;

export type Filters = Record<string, readonly string[]>;

export const linkTo = (filter: string, value: string, text = value): Markup =>
  markup`<a href="#${filter}=${encodeURIComponent(value)}">${text}</a>`;

/** The attributes of something that the form can hide. */
export const itemOf = (filters: Filters): Markup =>
  markup` data-item${Object.entries(filters).map(([name, values]) => markup` data-${name}="${JSON.stringify(values)}"`)}`;

export function filterForm(items: Filters[]): Markup {
  const selects = Object.keys(items[0] ?? {}).map((name) => {
    const values = [...new Set(items.flatMap((item) => item[name] ?? []))].sort((a, b) =>
      a.localeCompare(b, 'en', { numeric: true }),
    );
    const options = values.map((value) => markup`<option>${value}</option>`);
    return markup`<select name="${name}" aria-label="${name}"><option value="">any ${name}</option>${options}</select>`;
  });
  return markup`<hr><form><input type="search" name="text" placeholder="Search" aria-label="Search">${selects}<output></output></form>`;
}

export const section = (title: string, count: number, body: Markup | Markup[]): Markup | false =>
  count > 0 && markup`<section><h2>${title} (<span>${count}</span>)</h2>${body}</section>`;

export function page(title: string, body: Markup): string {
  const hash = createHash('sha256').update(SCRIPT).digest('base64');
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>curses-conformance: ${title}</title><style>${STYLE}</style></head><body>
${body}
<script>${new Markup(SCRIPT)}</script></body></html>
`.source;
}
