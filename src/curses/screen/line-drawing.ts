import type { Locale } from '../../terminal/locale.js';
import { type Terminfo, withoutPadding } from '../../terminal/terminfo/entry.js';

/** Letters that a VT100's alternate set lacks, and the glyphs that ncurses shows for them where the locale can. */
const LETTERS = '+,-.0hABCDEFGHIJKLMNQRTUVWXY';
const GLYPHS = '→←↑↓▮▒╝╗╔╚╬╠╣╩╦┛┓┏┗╋━═┣┫┻┳┃║';

/** What to send so that a letter shows as its line-drawing glyph. */
export function lineDrawingBytes(letter: string, terminfo: Terminfo, locale: Locale): string {
  const pair = terminfo
    .string('acsc')
    ?.match(/../gs)
    ?.find((candidate) => candidate.startsWith(letter));
  if (pair)
    return withoutPadding(
      `${terminfo.string('enacs') ?? ''}${terminfo.string('smacs') ?? ''}${pair.charAt(1)}${terminfo.string('rmacs') ?? ''}`,
    );
  const glyph = GLYPHS[LETTERS.indexOf(letter)];
  const bytes = glyph && locale.encode(glyph.charCodeAt(0));
  return bytes ? String.fromCharCode(...bytes) : letter;
}
