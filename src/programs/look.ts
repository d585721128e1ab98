// One look at a whole program's terminal: all that a user could notice of it.
import type { Terminal } from '../engine/pty/terminal.js';
import { LIMITS } from '../files/limits.js';
import type { Bytes } from '../scenario/bytes.js';
import type { Facets } from '../scenario/observations.js';
import { cellOf, type Picture, type Row, wrappingRow } from '../scenario/picture.js';
import { cellIndexesOf, linesOf, placeInRows } from '../scenario/wrapped-lines.js';
import type { Home } from './home.js';
import { restyling } from './masks.js';
import { stateOf } from './terminal-state.js';

/** Looks at a terminal, and leaves out the random part of the scenario's folder wherever it shows. */
export class Looker {
  private counted = { bells: 0, flashes: 0, unknown: 0 };
  private scrolled: { real: Row[]; masked: Row[] } = { real: [], masked: [] };
  private readonly inLinks = restyling((style) => this.home.withoutRandomPart(style));

  constructor(
    private readonly terminal: Terminal,
    private readonly home: Home,
  ) {}

  /** The limit that the terminal has gone past, if it has. */
  get exceededLimit(): 'scrolledLines' | 'clipboardBytes' | 'unknownBytes' | undefined {
    const { grid, window, unknownLength } = this.terminal.screen;
    if (grid.hasLostLines) return 'scrolledLines';
    if (window.clipboard.length > LIMITS.clipboardBytes) return 'clipboardBytes';
    return unknownLength > LIMITS.unknownBytes ? 'unknownBytes' : undefined;
  }

  picture(): Picture {
    const { screen } = this.terminal;
    const { rows, cursor } = screen.picture();
    // The folder's name may start in a line that has scrolled off.
    const above = screen.scrolledOff(-1);
    return { rows: this.withoutRandomPart([...above, ...rows]).slice(above.length), cursor };
  }

  look(): Facets {
    const { terminal, counted } = this;
    const { screen } = terminal;
    const plain = (bytes: Bytes) => this.home.withoutRandomPart(bytes);
    const [bells, flashes] = [screen.bells - counted.bells, screen.flashes - counted.flashes];
    const unknown = plain(screen.unknown.slice(counted.unknown).join(''));
    this.counted = { bells: screen.bells, flashes: screen.flashes, unknown: screen.unknown.length };
    terminal.switches.catchUp();
    return {
      termios: terminal.termios(),
      modes: terminal.switches.current(),
      picture: this.picture(),
      scrolled: this.scrolledOff(),
      title: plain(screen.window.title),
      clipboard: plain(screen.window.clipboard),
      state: Object.fromEntries(Object.entries(stateOf(screen)).map(([name, value]) => [name, plain(value)])),
      ...(bells > 0 && { bells }),
      ...(flashes > 0 && { flashes }),
      ...(unknown && { unknown }),
      ...(terminal.jobIsStopped && { stopped: true }),
    };
  }

  /** The same list as at the last look, if nothing has scrolled off since. */
  private scrolledOff(): Row[] {
    const { screen } = this.terminal;
    const [real, earlier] = [screen.scrolledOff(), this.scrolled];
    if (real.length === earlier.real.length && real.at(-1) === earlier.real.at(-1)) return earlier.masked;
    const isGrown = real[earlier.real.length - 1] === earlier.real.at(-1);
    let kept = isGrown ? earlier.real.length : 0;
    while (kept > 0 && real[kept - 1]!.wraps) kept--;
    const added = this.withoutRandomPart([...real.slice(kept), screen.picture().rows[0]!]).slice(0, -1);
    this.scrolled = { real, masked: [...earlier.masked.slice(0, kept), ...added] };
    return this.scrolled.masked;
  }

  private withoutRandomPart(rows: Row[]): Row[] {
    const masked = rows.map(this.inLinks);
    for (const line of linesOf(masked)) {
      const text = this.home.withoutRandomPart(line.text);
      if (text === line.text) continue;
      const indexes = cellIndexesOf(line);
      for (let at = 0; at < text.length; at++) {
        if (text[at] === line.text[at]) continue;
        const [y, x] = placeInRows(rows, line, indexes[at]!);
        const row = masked[y]!;
        masked[y] = wrappingRow(row.with(x, cellOf(text[at]!, row[x]!.style)), row.wraps);
      }
    }
    return masked;
  }
}
