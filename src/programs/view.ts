// How whole programs are shown.
import type { Finding } from '../report/causes.js';
import type { ProgramStatus } from '../report/program-table.js';
import { titleOfResult, type View } from '../report/view.js';
import { fingerprint } from '../run/verdict/difference-text.js';
import type { Result } from '../run/verdict/result.js';
import { FACET } from '../scenario/facets.js';
import { conclusionOf } from './conclusion.js';
import type { Change } from './differences.js';
import { screensHtml } from './screens-html.js';
import { drawLooks, drawScreens } from './screens-text.js';

/** The key of the one cause for all bundled programs that do not start. */
const NOT_STARTING = 'start';

const nameOf = ({ program, command }: Result): string => program?.name ?? command!;

function describeChange({ of, was, is }: Change): string {
  if (of === 'text' && !(was && is))
    return is ? `the screen now shows ${is}` : `the screen no longer shows ${was}`;
  if (of === 'text') return `the screen shows ${is} in the place of ${was}`;
  if (of === 'state') return `the terminal's ${is}, and not ${was}`;
  return `${of === 'style' ? "a cell's style" : FACET[of].aspect} is ${is || 'none'}, and not ${was || 'none'}`;
}

/**
 * The same change is one cause, whichever command shows it. Other failures of one program are one cause if they shrink
 * to the same keys, or differ in the same way.
 */
function findingOf(result: Result): Finding | undefined {
  const { id, reason, details = [], shortest, source = '', differences, program } = result;
  if (!differences) return undefined;
  const { facet, expected, got } = differences[0]!;
  const common = { scenarios: [id], violates: [], example: shortest ?? source, answers: details };
  if (program && result.atStart)
    return { ...common, key: NOT_STARTING, title: `programs end as they start, such as ${program.name}` };
  const change = !shortest && !program && result.change;
  const title = program ? `${program.name}, ${program.input}` : titleOfResult(result);
  return {
    key: change
      ? [...(change.of === 'text' ? [] : [change.of]), change.was, change.is].join(' ')
      : `${nameOf(result)}: ${facet} ${fingerprint(shortest?.replace(/^ {2}Scenario:.*/m, '') ?? `${expected} ${got}`)}`,
    title: change ? describeChange(change) : `${title}: ${reason}`,
    ...common,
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
  drawText: ({ screens, outcome }) =>
    screens?.looks.length && outcome !== 'match' ? ['', ...drawScreens(screens)] : [],
  drawHtml: ({ screens }) => screens && screensHtml(screens),
  drawRecording: ({ ncurses, trace }) => (ncurses === undefined ? drawLooks(trace) : undefined),

  findingOf,
  conclusionOf,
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
