// A screen's mouse: whether it has one, what the program asked for, and the events that wait.
import { KEY_MOUSE } from '../../terminal/key-codes.js';
import { ALL_MOUSE_EVENTS, REPORT_MOUSE_POSITION } from '../../terminal/mouse-masks.js';
import type { Terminfo } from '../../terminal/terminfo/entry.js';
import { tparm } from '../../terminal/terminfo/parameters.js';
import type { Behaviour } from '../behaviour.js';
import type { Reading } from '../ports.js';
import type { KeyTable } from './key-table.js';
import {
  type MouseEvent,
  MouseEvents,
  pressed,
  QueuedMouseEvents,
  withPartsOfClicks,
} from './mouse-events.js';
import { MouseReports } from './mouse-reports.js';
import type { Source } from './source.js';

/** Events that cannot be part of a click, so that a read returns them without waiting for more. */
const ENDS_A_RUN = REPORT_MOUSE_POSITION | pressed(4) | pressed(5);

interface Protocol {
  sgr: boolean;
  /** The capability that switches reports on with 1 and off with 0. */
  switch: string;
}

function protocolOf(terminfo: Terminfo): Protocol {
  const own = terminfo.string('XM');
  if (own !== undefined) {
    // ncurses checks only the first list of private modes, and mistakes 1, 10 and 100 for 1006.
    const modes = /\[\?(\d[\d;]*)?/.exec(own)?.[1]?.split(';') ?? [];
    return { sgr: modes.some((mode) => mode !== '' && '1006'.startsWith(mode)), switch: own };
  }
  const sgr = terminfo.number('XM') === 1006;
  return { sgr, switch: `\x1b[?${sgr ? '1006;' : ''}1000%?%p1%th%el%;` };
}

export class Mouse {
  /** The longest gap within a click, in milliseconds. */
  interval = 166;
  mask = 0;
  readonly events: MouseEvents;

  private readonly reports: MouseReports;
  private probed = false;
  private protocol: Protocol | undefined;

  constructor(
    private readonly terminfo: Terminfo,
    private readonly keys: KeyTable,
    private readonly behaviour: Behaviour,
  ) {
    this.events = behaviour.oldestMouseEventFirst ? new QueuedMouseEvents() : new MouseEvents();
    this.reports = new MouseReports(
      () => (behaviour.reportsBareMotion ? REPORT_MOUSE_POSITION : this.events.leftover),
      behaviour.wheelHasThirdButton,
    );
  }

  /** When true, avoids ncurses' mistakes with extra buttons, and with double clicks across two cells. */
  set isStrict(on: boolean) {
    this.reports.isStrict = this.events.isStrict = on;
  }

  /** False until a mask has been asked for. */
  get exists(): boolean {
    return this.protocol !== undefined;
  }

  /** Sets the mouse mask. Returns the bytes to send to the terminal. */
  setMask(wanted: number): string {
    if (wanted !== 0) this.probe();
    if (!this.exists) return '';
    this.mask = wanted & (ALL_MOUSE_EVENTS | REPORT_MOUSE_POSITION);
    return this.switchReports(this.mask !== 0);
  }

  /**
   * Returns the bytes that switch mouse reports on or off. Switching on undoes keyok(KEY_MOUSE, FALSE), and counts
   * every button as up.
   */
  switchReports(on: boolean): string {
    if (on) {
      this.keys.enable(KEY_MOUSE, true);
      this.reports.forgetButtons();
    }
    return tparm(this.protocol?.switch ?? '', Number(on));
  }

  /** Returns true if the report ends the read at once. */
  *readReport(source: Source): Reading<boolean> {
    if (!this.protocol) return false;
    const event = yield* this.protocol.sgr ? this.reports.sgr(source) : this.reports.x10(source);
    // A malformed report uses up a slot, and the slot's stale state is used in its place.
    const state = event?.bstate ?? this.events.leftover & ~REPORT_MOUSE_POSITION;
    if (event) this.events.add(event);
    else this.events.skip();
    return (state & ENDS_A_RUN) !== 0;
  }

  /** Merges the last `count` reports. Returns true if an event results that the program asked for. */
  settle(count: number): boolean {
    if (!this.exists) return true;
    // With no interval there are no clicks to make, so an event that is asked for stays as it is.
    if (
      this.interval === 0 &&
      this.events instanceof QueuedMouseEvents &&
      (this.events.oldest?.bstate ?? 0) & this.mask
    )
      return true;
    const wider = withPartsOfClicks(this.mask);
    this.events.settle(count, this.behaviour.reportsPartsOfClicks ? this.mask : wider, wider);
    return (
      ((this.events.newest?.bstate ?? 0) & (this.behaviour.reportsPartsOfClicks ? wider : this.mask)) !== 0
    );
  }

  take(): MouseEvent | undefined {
    return this.exists ? this.events.take(withPartsOfClicks(this.mask)) : undefined;
  }

  /** Whether the ring of events has been set up, which the first mask does even where there is no mouse. */
  get isProbed(): boolean {
    return this.probed;
  }

  private probe() {
    if (this.probed) return;
    this.probed = true;
    this.events.empty();
    const described = Boolean(this.terminfo.string('kmous'));
    // A terminal that only calls itself xterm is assumed to send X10 reports.
    const assumed = !described && this.terminfo.names.some((name) => name.includes('xterm'));
    if (assumed) this.keys.active.add('\x1b[M', KEY_MOUSE);
    if (described || assumed) this.protocol = protocolOf(this.terminfo);
  }
}
