// Turns a sketch into a script for its terminal, placing each delay near the timeout that is then in force.
import { type Description, keysOf } from '../../engine/pty/description.js';
import { ScriptBuilder } from '../../scenario/builder.js';
import { type Bytes, quote } from '../../scenario/bytes.js';
import { isWindow, parseCall, STDSCR } from '../../scenario/call.js';
import { type Script, type Start, unhandledSignals } from '../../scenario/script.js';
import type { Gap, Input, Move, Repertoire, Sketch, Timer, Typing } from './sketch.js';

const TIMER_SETTERS: Record<string, [Timer, number]> = {
  set_escdelay: ['escdelay', 1],
  timeout: ['timeout', 1],
  wtimeout: ['timeout', 1],
  halfdelay: ['halfdelay', 100],
  mouseinterval: ['click', 1],
};

const X10_START = '\x1b[M';

function cut(bytes: Bytes, cuts: number[]): Bytes[] {
  const places = bytes.length < 2 ? [] : cuts.map((place) => 1 + (place % (bytes.length - 1)));
  const edges = [0, ...new Set(places.sort((a, b) => a - b)), bytes.length];
  return edges.slice(1).map((end, i) => bytes.slice(edges[i], end));
}

const SHELL_SETTINGS = ['erase ^H', 'kill ^A -iexten', '-isig noflsh', 'iutf8 -icrnl'];

class Realiser {
  readonly script = new ScriptBuilder();
  private readonly timers: Record<Timer, number> = {
    escdelay: 1000,
    timeout: 100,
    halfdelay: 100,
    click: 166,
  };
  private readonly windows: string[] = [];
  private starts: Start[] = [];
  private hasRippedLines = false;
  private hasSavedModes = false;
  private hasSubwindows = false;
  /**
   * What the screen shows is not defined: the program may believe in a size that the terminal does not have (the
   * emulator has two columns at least), or leave the cursor wherever its drawing ends.
   */
  screenIsUndefined = false;

  /** `edge` is how many milliseconds before or after a timeout an event is placed. */
  constructor(
    private readonly description: Description,
    private readonly edge: number,
    private readonly functions: readonly string[],
    private readonly signals: boolean,
    private readonly wholeMasksOnly = false,
  ) {}

  start({ terminal, size, stty, environment, starts, before }: Sketch) {
    this.starts = starts;
    this.hasRippedLines = before.some((text) => parseCall(text).name === 'ripoffline');
    this.screenIsUndefined = size[1] === 1 || before.some((text) => /filter|use_env/.test(text));
    // ncurses does not start if it must take the size from a description that has none.
    const hasSize = this.description.terminfo.number('lines') !== undefined;
    // ncurses does not start if ripoffline leaves stdscr no row.
    const hasRows =
      size[0] > 2 && !before.includes('filter()') && !environment.some(([name]) => name === 'LINES');
    for (const call of before.map((text) => parseCall(text)))
      if ((hasSize || call.name !== 'use_env') && (hasRows || call.name !== 'ripoffline'))
        this.script.beforeStart(call);
    for (const start of starts) this.script.start(start, `a${this.key(0, 'lookUp')}\xc3\xa9\rb\n\x1b`);
    this.script.terminal(terminal, ...size);
    this.script.stty(this.signals ? stty : stty.replace('intr ^A', ''));
    for (const [name, value] of environment) {
      this.script.environment(name, value);
      if (name === 'ESCDELAY') this.timers.escdelay = Number(value) || this.timers.escdelay;
    }
  }

  play(move: Move) {
    if (move.type === 'pass') return this.script.pass(this.measure(move.gap));
    if (move.type === 'poll') return this.script.poll();
    if (move.type === 'call') return this.call(move.call, move.pick);
    if (move.type === 'run') return this.run(move);
    if (move.type === 'stop') return this.starts.includes('job') ? this.stop(move) : undefined;
    for (const typing of move.typing) this.type(typing);
    const readsLine = /str\(/.test(move.call);
    // Most reads get input that ends them, so that few scenarios stop early at a call that blocks.
    if (move.pick < 20 && (readsLine || move.typing.length < move.times))
      this.send(readsLine ? '\r' : 'x\n', 0);
    for (let i = 0; i < (readsLine ? 1 : move.times); i++) this.call(move.call, move.pick);
    if (move.typing.some(({ input }) => input.type === 'mouse') && this.functions.includes('getmouse'))
      this.call('getmouse()');
  }

  call(text: string, pick = 0) {
    if (this.wholeMasksOnly && /^mousemask\((?!0|-1)/.test(text)) text = 'mousemask(ALL_MOUSE_EVENTS)';
    if (
      text.includes('(PAD') &&
      !this.windows.includes('p') &&
      pick < 20 &&
      this.functions.includes('newpad')
    )
      this.call('p = newpad(3, 10)');
    text = text.replace('(PAD', this.windows.includes('p') && pick < 20 ? '(p' : '(WIN');
    const window =
      pick === 23
        ? 'NULL'
        : [STDSCR, ...this.windows, ...this.windows][pick % (1 + 2 * this.windows.length)]!;
    const call = parseCall(
      text.replace('(WIN', `(${window}`).replace('(KEY', () => `(${quote(this.key(pick, 'stored'))}`),
    );
    const [first] = call.args;
    const isStdscr = isWindow(first) && first.window === STDSCR;
    if ((call.name === 'delwin' && isStdscr) || (call.name === 'resetty' && !this.hasSavedModes)) return;
    // ncurses 6.4 frees a pad under its subwindows, and they then read freed memory.
    if (call.name === 'delwin' && this.windows.includes('p') && this.hasSubwindows) return;
    this.hasSubwindows ||= call.name === 'derwin' || call.name === 'subwin';
    this.hasSavedModes ||= call.name === 'savetty';
    this.screenIsUndefined ||= /^resize_?term$|^leaveok$/.test(call.name);
    this.script.call(call);
    if (call.assigns && !this.windows.includes(call.assigns)) this.windows.push(call.assigns);
    const [timer, unit = 1] = TIMER_SETTERS[call.name] ?? [];
    const value = call.args.at(-1);
    if (timer && typeof value === 'number' && value >= 0) this.timers[timer] = value * unit;
  }

  private run({ typing, interval }: Extract<Move, { type: 'run' }>) {
    for (const call of [
      'keypad(stdscr, TRUE)',
      'timeout(500)',
      'mousemask(ALL_MOUSE_EVENTS)',
      `mouseinterval(${interval})`,
    ])
      this.call(call);
    this.type(typing);
    const count = typing.input.type === 'mouse' ? typing.input.reports.length : 0;
    for (let i = 0; i <= count; i++) for (const call of ['getch()', 'getmouse()']) this.call(call);
  }

  /** Reads a little of what is left, which shows a key that was pushed back wrongly, or an event that was invented. */
  readRest() {
    const reader = ['get_wch', 'getch'].find((name) => this.functions.includes(name));
    if (!reader || !this.functions.includes('timeout')) return;
    for (const call of ['timeout(0)', `${reader}()`, `${reader}()`]) this.call(call);
  }

  private stop({ gap, meanwhile, call, pick }: Extract<Move, { type: 'stop' }>) {
    const after = this.measure(gap);
    if (pick % 2 === 0) this.script.send('\x1a', after);
    else this.script.event({ type: 'signal', signal: 'SIGTSTP' }, after);
    for (const typing of meanwhile) this.type(typing);
    if (pick % 3 === 0)
      this.script.event({ type: 'stty', settings: SHELL_SETTINGS[pick % SHELL_SETTINGS.length]! });
    this.script.event({ type: 'resume' }, 30);
    this.send('x\r', 30);
    this.call(call, pick);
  }

  private key(index: number, form: 'stored' | 'lookUp'): Bytes {
    const keys = keysOf(this.description);
    return keys.length > 0 ? this.description[form](keys[index % keys.length]!) : '\x1b';
  }

  private measure(gap: Gap): number {
    return typeof gap === 'number' ? gap : Math.max(0, this.timers[gap.timer] + gap.offset * this.edge);
  }

  private send(bytes: Bytes, after: number) {
    // Stop signals are generated separately, with their fg. The others would kill a subject that has no handlers.
    const harmful = !this.signals
      ? /[\x03\x1a\x1c\x83\x9a\x9c]/g
      : this.starts.includes('job')
        ? /[\x1a\x9a]/g
        : undefined;
    this.script.send(harmful ? bytes.replace(harmful, 'z') : bytes, after);
  }

  private type({ input, gaps: [first, between] }: Typing) {
    if (input.type === 'event') {
      // A job gets no signal but its stop: which of two handlers runs first at fg is not defined.
      if (this.starts.includes('job') && input.event.type !== 'resize') return;
      // A resize that leaves stdscr no row fails, and curses then draws for a size that the terminal does not have.
      if (this.hasRippedLines && input.event.type === 'resize' && input.event.rows <= 2) return;
      this.screenIsUndefined ||=
        input.event.type === 'resize' && (this.starts.includes('winch') || input.event.columns === 1);
      return this.script.event(input.event, this.measure(first));
    }
    for (const [i, part] of this.partsOf(input).entries())
      this.send(part, this.measure(i === 0 ? first : between));
  }

  private partsOf(input: Exclude<Input, { type: 'event' }>): Bytes[] {
    if (input.type === 'bytes') return cut(input.bytes, input.cuts);
    if (input.type === 'key') {
      const parts = cut(this.key(input.index, 'lookUp'), input.cuts);
      // An X10 report stays whole: if a signal cuts one off, ncurses takes its position from uninitialised memory.
      if (parts.join('') === X10_START) return [`${X10_START} !!`];
      return input.cutShort ? parts.slice(0, 1) : parts;
    }
    const sgr = this.description.terminfo.string('kmous') === '\x1b[<';
    return input.reports.map(({ button, down, x }) =>
      sgr
        ? `\x1b[<${button};${x};3${down ? 'M' : 'm'}`
        : `${X10_START}${String.fromCharCode(32 + (down ? button : button | 3), 32 + x, 35)}`,
    );
  }
}

export function realise(
  sketch: Sketch,
  description: Description,
  { functions, events, wholeMasksOnly }: Repertoire,
  edge = 1,
): Script {
  const realiser = new Realiser(description, edge, functions, events.includes('signal'), wholeMasksOnly);
  realiser.start(sketch);
  for (const call of sketch.opening) if (call) realiser.call(call);
  for (const move of sketch.moves) realiser.play(move);
  realiser.readRest();
  if (unhandledSignals(sketch).length > 0) realiser.script.lookAtProgram();
  return realiser.script.finish(!realiser.screenIsUndefined);
}
