// The terminal's colours, which a program can ask for and change.
import { sentBy } from '../pty/terminal-recordings.js';
import { hexOf } from './pen.js';

/** A number up to 255, or one of the colours that the operating system commands 10, 11 and 12 set. */
export type ColourName = number | 'foreground' | 'background' | 'cursor';
export const NAMED_COLOURS = ['foreground', 'background', 'cursor'] as const;

/** The red, green and blue of a colour from 16 to 255: a cube of 6 by 6 by 6, and then greys. */
function rgbOf(index: number): number[] {
  if (index >= 232) return Array<number>(3).fill(8 + 10 * (index - 232));
  return [36, 6, 1]
    .map((step) => Math.floor((index - 16) / step) % 6)
    .map((level) => level && 55 + 40 * level);
}

/** Reads X11's `rgb:r/g/b` or `#rrggbb` as `#rrggbb`. Undefined for any other form, such as a name. */
export function parseColour(text: string): string | undefined {
  const parts = /^rgb:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})$/i.exec(text)?.slice(1);
  if (parts) return hexOf(parts.map((part) => parseInt(part.padEnd(2, part).slice(0, 2), 16)));
  return /^#[\da-f]{6}$/i.test(text) ? text.toLowerCase() : undefined;
}

/** A colour as `#rrggbb`, before any program has changed it. */
export function usualColour(emulator: 'xterm' | 'kitty', name: ColourName): string {
  const recorded =
    typeof name === 'number'
      ? sentBy(emulator).get('palette')!.get(String(name))
      : sentBy(emulator)
          .get('reply')!
          .get(name === 'background' ? 'the background' : 'the foreground');
  return recorded ? parseColour(/rgb:[\w/]+/.exec(recorded)![0])! : hexOf(rgbOf(name as number));
}
