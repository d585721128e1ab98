// How whole programs are shown.
import type { Finding } from '../report/causes.js';
import type { ProgramStatus } from '../report/program-table.js';
import { titleOfResult, type View } from '../report/view.js';
import { cutShort, fingerprint } from '../run/verdict/difference-text.js';
import type { Result } from '../run/verdict/result.js';
import { parsePicture, quoteRow, textOfRow } from '../scenario/picture.js';
import { screensHtml } from './screens-html.js';
import { drawLooks, drawScreens } from './screens-text.js';

const nameOf = ({ program, command }: Result): string => program?.name ?? command!;

/** The words in which the two sides' first differing row differs, if both have some there. */
function changedWordsOf({ screens }: Result): [was: string, is: string] | undefined {
  const [a, b] = screens?.looks.at(-1)?.pictures.filter(Boolean).map(parsePicture) ?? [];
  const y = a && b ? a.rows.findIndex((row, i) => textOfRow(row) !== textOfRow(b.rows[i] ?? [])) : -1;
  if (y < 0) return undefined;
  const [was = [], is = []] = [a!, b!].map(({ rows }) => textOfRow(rows[y] ?? []).split(/\s+/));
  const [gone, come] = [was.filter((word) => !is.includes(word)), is.filter((word) => !was.includes(word))];
  return gone.length > 0 && come.length > 0 ? [gone.join(' '), come.join(' ')] : undefined;
}

/**
 * Failures of one program are one cause if they shrink to the same keys, or differ in the same way.
 * A word that has become another is one cause, whichever command shows it.
 */
function findingOf(result: Result): Finding | undefined {
  const { id, reason, details = [], shortest, source = '', differences, program } = result;
  if (!differences) return undefined;
  const { facet, expected, got } = differences[0]!;
  const words = facet === 'picture' && !shortest && !program && changedWordsOf(result);
  const [was, is] = words ? words.map((text) => quoteRow(cutShort(text, 50))) : [];
  const title = program ? `${program.name}, ${program.input}` : titleOfResult(result);
  return {
    key: words
      ? `${was} ${is}`
      : `${nameOf(result)}: ${facet} ${fingerprint(shortest?.replace(/^ {2}Scenario:.*/m, '') ?? `${expected} ${got}`)}`,
    title: words ? `the screen shows ${is} in the place of ${was}` : `${title}: ${reason}`,
    scenarios: [id],
    violates: [],
    example: shortest ?? source,
    answers: details,
    ...(shortest && { shrunk: true }),
  };
}

function statusOf({ outcome, isBroken, isCosmetic }: Result): ProgramStatus {
  if (outcome === 'match') return { word: 'works', shade: 'good' };
  if (isBroken) return { word: 'breaks', shade: 'bad', verb: 'breaks' };
  return isCosmetic
    ? { word: 'looks different', shade: 'bad', verb: 'looks different in' }
    : { word: 'fails', shade: 'bad', verb: 'fails for' };
}

export const PROGRAMS_VIEW: View = {
  owns: ({ command }) => command !== undefined,
  drawText: ({ screens }) => (screens?.looks.length ? ['', ...drawScreens(screens)] : []),
  drawHtml: ({ screens }) => screens && screensHtml(screens),
  drawRecording: ({ ncurses, trace }) => (ncurses === undefined ? drawLooks(trace) : undefined),

  findingOf,
  brokenProgram: (result) => (result.isBroken ? nameOf(result) : undefined),
  describeCause: ({ breaks }, { isBroken, shortest }) => ({
    label: isBroken && `breaks ${breaks.join(', ')}`,
    importance: [
      ...(isBroken ? [`Breaks ${breaks.join(', ')}.`] : []),
      ...(shortest ? ['The fewest keys that show it:'] : []),
    ],
    needsFailure: true,
  }),
  // What a step states must be edited, and a crash is never recorded.
  canAccept: ({ differences, outcome }) =>
    outcome !== 'skipped' && !differences?.some(({ stated }) => stated),
  table: {
    title: 'Whole programs',
    all: 'work',
    about: 'Each program was run, and its screens were compared.',
    statusOf,
  },
};
