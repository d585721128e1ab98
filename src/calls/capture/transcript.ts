// Turns a program's log into the actions of a scenario, with what the program got at each read.
import { type Description, keysOf } from '../../engine/pty/description.js';
import { extendedKeyOf, withKeyNames } from '../../engine/typing/key-spelling.js';
import { decodeBytes } from '../../engine/wire.js';
import { LIMITS } from '../../files/limits.js';
import { fill, type Template, toText } from '../../scenario/bytes.js';
import { type Argument, type Call, isWindow, STDSCR } from '../../scenario/call.js';
import type { TerminalEvent } from '../../scenario/events.js';
import { FUNCTIONS, type Signature } from '../../scenario/functions.js';
import type { Facets } from '../../scenario/observations.js';
import { defaultSetup, type Setup } from '../../scenario/script.js';
import { KEY_CAPABILITIES } from '../../terminal/key-capabilities.js';
import type { Size } from '../../terminal/termios.js';
import { decodeReturn, WindowNumbers } from '../protocol/calls.js';
import { Numbering } from '../protocol/numbering.js';
import type { CallLog, Entry } from './call-log.js';
import { Folding } from './folding.js';
import { isStart, signatureIn, type Survey } from './survey.js';
import { REFRESHES } from './traced.js';

/** The program did something that no scenario can express. */
class Unsayable extends Error {}

/** In real time, input that comes this late in a read may have missed it. */
const LANDING_MS = 5;
const OWN_NUMBERS = { keys: new Map(), buttons: new Map(), keyNames: new Map() };

export class Transcript {
  readonly folding = new Folding();
  readonly setup: Setup;
  /** Why the transcript ends before the log does. */
  stop: string | undefined;
  /** Window names by address. The name is empty for a window that is never read from. */
  private readonly windows = new Map<string, string>();
  private events: { at: number; event: TerminalEvent }[] = [];
  private readBegan: number | undefined;
  /** The calls of a signal handler that has interrupted the read under way. A scenario makes them behind the read. */
  private readonly ofHandler: string[][] = [];
  private escdelay: number | undefined;
  private made = 0;
  /** The codes that the program has given to keys. */
  readonly ownCodes = new Set<number>();
  private needsRefresh = false;
  /** The last key that a signal handler pushed back during a read, and how many reads in a row have returned it since. */
  private pushedInRead: { key: string; reads: number } | undefined;

  constructor(
    private readonly log: CallLog,
    private readonly survey: Survey,
    private readonly description: Description,
    { rows, columns }: Size,
  ) {
    this.setup = {
      ...defaultSetup(),
      terminal: description.name,
      rows,
      columns,
      starts: survey.handlesResize ? ['winch'] : [],
    };
  }

  async read(): Promise<this> {
    try {
      for await (const entry of this.log.entries()) this.take(entry);
    } catch (error) {
      if (!(error instanceof Unsayable)) throw error;
      this.stop = error.message;
    }
    return this;
  }

  private take({ kind, pid, at, words, event }: Entry) {
    if (event?.type === 'resume' && !this.setup.starts.includes('job')) this.setup.starts.unshift('job');
    if (event) return void this.events.push({ at, event });
    if (pid !== this.survey.pid) {
      if (kind === 'reading') throw new Unsayable('a second process reads the terminal');
    } else if (kind === 'bypass')
      throw new Unsayable('the program reads the terminal itself, and not through curses');
    else if (kind === 'reading') this.beginRead(at, Number(words[0]));
    else if (kind === 'call' && isStart(words[0])) this.start(words);
    else if (kind === 'call' && this.readBegan !== undefined && !signatureIn(words)?.reads)
      this.ofHandler.push(words);
    else if (kind === 'call') this.call(at, words);
    if (this.folding.actions.length > LIMITS.actions - 1000)
      throw new Unsayable('a scenario has no room for more');
  }

  private start([name, stdscr = '', locale = 'x', variable = 'NULL', escdelay]: string[]) {
    if (this.windows.get(stdscr) === STDSCR) return;
    // ncurses starts only once by initscr, so a program that calls it again after a resize still has its first screen.
    if (name === 'initscr' && this.escdelay !== undefined && !this.setup.starts.includes('newterm')) return;
    if (this.escdelay !== undefined) throw new Unsayable('the program opens a second screen');
    const { environment, starts } = this.setup;
    const localeName = toText(decodeBytes(locale));
    if (!/utf-?8/i.test(localeName)) environment.LC_ALL = localeName;
    if (variable !== 'NULL') environment.ESCDELAY = toText(decodeBytes(variable));
    if (name === 'newterm') starts.unshift('newterm');
    // A program may have set the variable ESCDELAY before it started curses.
    this.escdelay = variable === 'NULL' ? 1000 : Number(escdelay);
    this.windows.set(stdscr, STDSCR);
  }

  private beginRead(at: number, escdelay: number) {
    if (escdelay >= 0 && escdelay !== this.escdelay)
      this.folding.call({ name: 'set_escdelay', args: [(this.escdelay = escdelay)] });
    this.readBegan = at;
    this.deliver(this.events.splice(0));
  }

  /** Events before a call have no gaps, as a scenario's time runs only within reads. */
  private deliver(events: Transcript['events'], from?: number) {
    let previous = from;
    for (const { at, event } of events) {
      const after = previous === undefined ? 0 : Math.max(0, Math.floor(at - previous));
      const named =
        event.type === 'send'
          ? { ...event, bytes: withKeyNames(event.bytes.join(''), this.description) }
          : event;
      this.folding.add({ type: 'event', event: named, after });
      this.needsRefresh ||= event.type === 'resize';
      if (previous !== undefined) previous += after;
    }
  }

  private call(at: number, words: string[]): void {
    const [name = '', value = '', ...rest] = words;
    const signature = signatureIn(words)!;
    const call = this.callOf(name === 'subpad' ? 'derwin' : name, signature, value, rest);
    if (signature.beforeStart) return void (this.escdelay === undefined && this.setup.before.push(call!));
    if (signature.reads && !call)
      throw new Unsayable('the program reads from a window that it got from dupwin or getwin');
    if (this.escdelay === undefined || !call || !this.matters(call, value)) return;

    const stored = rest[signature.args.length];
    const line = `return value=${value}${stored ? ` stored=${stored}` : ''}`;
    const result =
      (signature.reads ?? name === 'getmouse')
        ? decodeReturn(
            line,
            call,
            { observes: [], hides: [] },
            new WindowNumbers(),
            new Numbering(OWN_NUMBERS),
          )
        : undefined;
    if (signature.reads) {
      // ncurses returns a key twice if it is pushed back during a read. A scenario can only push it afterwards, and
      // then gets the key and ERR.
      const pushed =
        this.pushedInRead?.key === value && this.events.length === 0 ? this.pushedInRead : undefined;
      this.endRead(at, call, pushed && ++pushed.reads === 2 ? { returns: 'ERR' } : result!);
      const key = this.ofHandler.findLast(([one]) => one === 'ungetch')?.[2];
      this.pushedInRead = key === undefined ? pushed : { key, reads: 0 };
      this.readBegan = undefined;
      return this.ofHandler.splice(0).forEach((later) => this.call(at, later));
    }
    this.deliver(this.events.splice(0));
    if (name === 'set_escdelay') this.escdelay = call.args[0] as number;
    if (name === 'define_key') this.ownCodes.add(call.args[1] as number);
    if (name === 'endwin') this.needsRefresh = true;
    this.folding.call(call, result);
  }

  private endRead(at: number, call: Call, result: Facets) {
    const isEmpty = result.returns === 'ERR';
    const mayHaveMissed = ({ at: typed, event }: Transcript['events'][number]) =>
      this.log.isRealTime && isEmpty && event.type === 'send' && typed > at - LANDING_MS;
    const missed = this.events.findIndex(mayHaveMissed);
    const within = this.events.splice(0, missed < 0 ? Infinity : missed);
    if (isEmpty && within.length === 0) return this.folding.poll(call, result);
    // The program's handler may restart the read, and the oracle's does not. So the resize is placed before the read.
    const survived = this.survey.handlesResize
      ? within.slice(0, -1).findLastIndex(({ event }) => event.type === 'resize')
      : -1;
    this.deliver(within.splice(0, survived + 1));
    // A key's position within a polling loop is arbitrary, so it is moved to the start of an iteration.
    const first = within[0];
    this.deliver(
      within,
      this.folding.hasPolled(call) && first?.event.type === 'send' ? first.at : this.readBegan,
    );
    this.folding.call(call, result);
    if (result.returns === 'KEY_RESIZE' || result.with === 'KEY_RESIZE') this.needsRefresh = false;
  }

  /** Parses a logged call. Returns undefined for a call on a window that is never read from. */
  private callOf(
    name: string,
    { args: kinds, createsWindow }: Signature,
    value: string,
    words: string[],
  ): Call | undefined {
    const args = kinds.map((kind, i): Argument | undefined => {
      const word = words[i]!;
      if (kind === 'window') return this.windowAt(word);
      // How large a pad is has no bearing on input.
      if (kind === 'size') return Math.min(Number(word), LIMITS.size);
      if (kind !== 'string or NULL') return Number(word);
      return word === 'NULL' ? null : withKeyNames(decodeBytes(word), this.description);
    });
    if (REFRESHES.includes(name)) return { name: 'doupdate', args: [] };
    if (createsWindow) {
      this.windows.set(value, this.survey.windows.has(++this.made) ? this.freeName(value) : '');
      return this.windows.get(value)
        ? { name, args: args as Argument[], assigns: this.windows.get(value)! }
        : undefined;
    }
    // meta and intrflush ignore their window argument.
    if (name === 'meta' || name === 'intrflush') args[0] = { window: STDSCR };
    if (name === 'delwin') this.windows.set(words[0]!, '');
    if (args.includes(undefined)) return undefined;
    const plain = name.replace(/^(mv)?w(?=get|timeout)/, '$1');
    const isOfStdscr = isWindow(args[0]) && args[0].window === STDSCR;
    if (isOfStdscr && name === 'delwin') return undefined;
    return isOfStdscr && plain !== name && FUNCTIONS.has(plain)
      ? { name: plain, args: args.slice(1) as Argument[] }
      : { name, args: args as Argument[] };
  }

  private windowAt(address: string): Argument | undefined {
    const window = this.windows.get(address);
    return address === '0' ? null : window ? { window } : undefined;
  }

  private freeName(address: string): string {
    const taken = [...this.windows].flatMap(([other, name]) => (other === address ? [] : name));
    const name = Array.from({ length: LIMITS.windows }, (_, i) => `w${i + 1}`).find(
      (one) => !taken.includes(one),
    );
    if (!name) throw new Unsayable(`the program reads from more than ${LIMITS.windows} windows at once`);
    return name;
  }

  /** Calls about keys that were never typed are left out, and so are refreshes that only draw. */
  private matters({ name, args: [first, second] }: Call, value: string): boolean {
    const { survey, description } = this;
    const wasTyped = (sequence: string) => survey.typed.includes(sequence);
    const codeWasTyped = (code: number) =>
      keysOf(description).some(
        (key) =>
          (KEY_CAPABILITIES.get(key) === code || extendedKeyOf(code, description) === key) &&
          wasTyped(description.lookUp(key)),
      );
    if (name === 'doupdate') {
      const needed = this.needsRefresh || this.events.some(({ event }) => event.type === 'resize');
      if (needed) this.deliver(this.events.splice(0));
      this.needsRefresh = false;
      return needed;
    }
    if (name === 'mousemask' || name === 'mouseinterval')
      return /\x1b\[[<M]/.test(survey.typed) || survey.pushesMouse;
    if (name === 'keyok')
      return value === '0' && (codeWasTyped(first as number) || this.ownCodes.has(first as number));
    if (name !== 'define_key') return true;
    return first === null
      ? codeWasTyped(second as number) || this.ownCodes.has(second as number)
      : wasTyped(fill(first as Template, description.lookUp));
  }
}
