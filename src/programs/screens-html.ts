// Draws a whole program's screens on the page, in colour, with a slider that steps through the scenario.
import { usualColour } from '../engine/screen/palette.js';
import { type Markup, markup } from '../report/markup.js';
import {
  ATTRIBUTES,
  type Cell,
  coloursOf,
  parsePicture,
  runsOf,
  textOfRow,
  VARYING,
  wordsOfStyle,
} from '../scenario/picture.js';
import type { Look, Screens } from './results.js';

const DEFAULTS: Record<string, string> = { fg: '#e5e5e5', bg: '#000' };
const CLASSES: string[] = [...ATTRIBUTES, VARYING.style];

/** A colour as CSS; the first sixteen are xterm's. A report is untrusted input, so only valid colours get into a style. */
function cssColour(colour: string): string {
  if (/^\d+$/.test(colour) && Number(colour) < 256) return usualColour('xterm', Number(colour));
  return /^#[\da-f]{6}$/.test(colour)
    ? colour
    : Object.hasOwn(DEFAULTS, colour)
      ? DEFAULTS[colour]!
      : 'inherit';
}

function rowOf(row: Cell[], marksAt: (x: number) => string) {
  // A font may give a character outside ASCII any width, so each such cell is a box of its own.
  const keys = row.map(
    (cell, x) =>
      `${cell.style} ${marksAt(x)} ${/^[ -~]$/.test(cell.text) ? '' : x - Number(cell.text === '')}`,
  );
  return runsOf(keys).map(({ from, to }) => {
    const { style } = row[from]!;
    const [ink, paper] = coloursOf(style).map(cssColour);
    const classes = [...wordsOfStyle(style).filter((word) => CLASSES.includes(word)), marksAt(from)]
      .join(' ')
      .trim();
    const link = wordsOfStyle(style).find((word) => word.startsWith('link='));
    const css = `width:${to - from + 1}ch${style && `;color:${ink};background:${paper}`}`;
    return markup`<span${classes && markup` class="${classes}"`}${link && markup` title="${link}"`} style="${css}">${textOfRow(row.slice(from, to + 1))}</span>`;
  });
}

function screenOf(name: string, text: string, { marked }: Look) {
  const { rows, cursor } = parsePicture(text);
  const places = new Set(marked.map(String));
  const marksAt = (y: number) => (x: number) =>
    `${places.has(`${y},${x}`) ? 'marked' : ''}${String(cursor) === `${y},${x}` ? ' cursor' : ''}`;
  return markup`<figure><figcaption>${name}</figcaption><pre class="screen">${rows.map((row, y) => markup`${rowOf(row, marksAt(y))}\n`)}</pre></figure>`;
}

export function screensHtml({ sides, looks: all }: Screens): Markup | false {
  const looks = all.filter(({ pictures }) => pictures.length > 0);
  const frames = looks.map(
    (look, index) =>
      markup`<div class="look"${index < looks.length - 1 && markup` hidden`}><p>Look ${index + 1} of ${looks.length}, ${look.after.length > 0 ? `after ${look.after.join('; ')}` : index === 0 ? 'at the start' : 'later'}</p>
<div class="screens">${look.pictures.map((picture, side) => picture !== '' && screenOf(sides[side]!, picture, look))}</div></div>`,
  );
  const slider = markup`<input type="range" min="1" max="${looks.length}" value="${looks.length}" aria-label="Step through the scenario">`;
  return looks.length > 0 && markup`<div class="looks">${looks.length > 1 && slider}${frames}</div>`;
}
