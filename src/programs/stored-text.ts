// The words about whole programs that recordings, known-failure files and the ids of causes hold.
// A change to any of them needs a new format.
import { type ReasonTable, SKIPPED, verdictsFrom } from '../run/verdict/reasons.js';
import { type Bytes, printable, quote, quoteText, utf8 } from '../scenario/bytes.js';
import { type Area, describeCursor, type Picture, quoteRow } from '../scenario/picture.js';
import type { Action } from '../scenario/script.js';
import { type Command, USUAL_TIME } from './command.js';

export const describeArea = ([top, left, bottom, right]: Area): string =>
  `the screen from ${top}, ${left} to ${bottom}, ${right} may vary`;

export const describePattern = (source: string): string =>
  `text matching "${printable(source.replaceAll('"', '\\"'))}" may vary`;

export const NO_DESCRIPTION = "the terminal's description is not supplied";

/** A command's start state, written as steps. */
export function describeCommand({
  text,
  files,
  time,
  varying,
  patterns,
  folders,
  findsDescription,
}: Command): string[] {
  return [
    ...folders.map((name) => `the files of ${quoteText(utf8(name))}`),
    ...files.map(([name, content]) => `a file ${quote(utf8(name))} holding ${quote(content)}`),
    ...(time === USUAL_TIME
      ? []
      : [`the time is "${new Date(time * 1000).toISOString().replace('.000', '')}"`]),
    ...varying.map(describeArea),
    ...patterns.map(describePattern),
    ...(findsDescription ? [NO_DESCRIPTION] : []),
    `the command "${printable(text.replaceAll('"', '\\"'))}" is running`,
  ];
}

export const RECORDING_FOLDER = 'commands';

export const lookFor = (text: Bytes, isShown: boolean): Action => ({
  type: 'await',
  text,
  isShown,
  spelling: `look for ${isShown ? '' : 'the end of '}${quote(text)}`,
});

export const lookAtFile = (name: string): Action => ({
  type: 'file',
  name,
  spelling: `look at the file ${quote(utf8(name))}`,
});

/** The two sides of a difference in a picture. */
export const PICTURE_TEXT = {
  row: (y: number, text: string) => `row ${y} ${quoteRow(text)}`,
  noRow: 'no such row',
  style: (style: string) => style || 'plain',
  styleAt: (style: string, y: number, x: number) => `${style || 'plain'} at ${y}, ${x}`,
  noCell: 'outside the screen',
  cursor: (cursor: Picture['cursor']) => `cursor ${describeCursor(cursor)}`,
  shows: (texts: string) => `shows ${texts}`,
  doesNotShow: (texts: string) => `does not show ${texts}`,
  notShown: 'does not show it',
  shownIn: (y: number) => `shows it in row ${y}`,
  scrolledOff: (y: number) => `shows it in line ${y} of those that scrolled off`,
  line: (y: number, text: string | undefined) =>
    text === undefined ? `no line ${y}` : `line ${y} ${quoteRow(text)}`,
  matches: (source: string) => `matches /${source}/`,
  doesNotMatch: (source: string) => `does not match /${source}/`,
  noMatch: 'no match',
  contains: (texts: string) => `contains ${texts}`,
};

/** The entries of a terminal's state that it need not give back to count as restored. */
export const NOT_RESTORED = {
  iconName: 'icon name',
  kittyBlinking: "kitty's blinking cursor",
  primarySelection: 'primary selection',
};
export const HIDDEN_CURSOR = { cursor: 'hidden' };

/** The description of a shrunk scenario's feature. A cause's id is made from that feature's text. */
export const SHRUNK_DESCRIPTION = 'The fewest keys that show the difference.';

export const PROGRAM_REASONS = {
  notInstalled: [SKIPPED, (name: string) => `${name} is not installed`],
  otherProgram: [SKIPPED, () => "it does not hold for this machine's own program"],
  referenceVaries: [
    SKIPPED,
    () => 'the command differs from itself when it is played again, so nothing can be compared with it',
  ],
  commandVaries: [
    { outcome: 'mismatch', varies: true },
    () => 'the command differs from itself when it is played again, so it is not recorded',
  ],
} as const satisfies ReasonTable;

declare module '../run/verdict/reasons.js' {
  interface ReasonsByKind {
    programs: keyof typeof PROGRAM_REASONS;
  }
}

export const becauseOfProgram = verdictsFrom(PROGRAM_REASONS);
