// Gathers a scenario's steps into a script, refusing what could not be played.
import { isTerminalName } from '../terminal/terminfo/names.js';
import type { Bytes } from './bytes.js';
import { type Call, isWindow, parseCalls, STDSCR } from './call.js';
import { type Area, type Command, USUAL_TIME } from '../programs/command.js';
import { FOR_DECODERS, InputError, OutOfPlaceError, unknown } from '../files/errors.js';
import type { TerminalEvent } from './events.js';
import type { Facet } from './facets.js';
import { signatureOf } from './functions.js';
import { checkLimit, LIMITS } from '../files/limits.js';
import { parseReports } from '../decoders/events.js';
import {
  type Action,
  BLOCKS,
  closingLooks,
  defaultSetup,
  type Expectation,
  type PicturePart,
  type Script,
  type Setup,
  type Start,
  STARTS,
  templatesOf,
  unhandledSignals,
} from './script.js';
import { applyStty, formatStty } from './stty.js';

/** Only xterm's screen is rendered. */
const isRendered = (terminal: string) => /^xterm(?:-(?:256)?color)?$/.test(terminal);

export const canShowCommand = (terminal: string): boolean =>
  isRendered(terminal) || /^(?:xterm-)?kitty$/.test(terminal);

const NOT_FOR_COMMANDS = 'a scenario with a command has no calls; it is judged by its screen';

export function checkSize(rows: number, columns: number) {
  if (rows < 1 || columns < 1) throw new InputError('a terminal needs at least 1 row and 1 column');
  checkLimit('rows', rows, LIMITS.size);
  checkLimit('columns', columns, LIMITS.size);
}

export class ScriptBuilder {
  /** The index of the step being read. */
  step = 0;
  /** Steps before this index come from a background, which a scenario's start state may follow. */
  firstOwnStep = 0;
  /** The step that last chose the terminal. */
  terminalStep: number | undefined;

  private readonly script: Script = {
    setup: defaultSetup(),
    actions: [],
    steps: [],
    stated: 0,
    expectations: [],
  };
  private readonly windows = new Set([STDSCR]);
  /** What the steps have said of a whole program. Its text may come last. */
  private world: Command | undefined;
  private byteCount = 0;
  private blocked = false;

  get actionCount(): number {
    return this.script.actions.length;
  }

  terminal(name: string, rows = this.script.setup.rows, columns = this.script.setup.columns) {
    if (!isTerminalName(name)) {
      throw new InputError(`"${name}" is not a terminal's name, which has only letters, digits and . + - _`);
    }
    checkSize(rows, columns);
    Object.assign(this.startState(), { terminal: name, rows, columns });
    this.terminalStep = this.step;
  }

  stty(settings: string) {
    const setup = this.startState();
    setup.stty = formatStty(applyStty(settings, applyStty(setup.stty)));
  }

  environment(name: string, value: string) {
    if (name === 'TERM') return this.terminal(value);
    if (/^(?:TERMINFO|CURSES_CONFORMANCE_|LD_)/.test(name)) {
      throw new InputError(`a scenario cannot set ${name}; set it for the whole run instead`);
    }
    if (value.includes('\0')) throw new InputError('the environment cannot hold a NUL');
    checkLimit(`length of ${name}`, value.length, 4096);
    if (name === 'LINES' || name === 'COLUMNS')
      checkLimit(name, Number(value) || parseInt(value), LIMITS.size);
    this.startState().environment[name] = value;
  }

  start(start: Start, piped: Bytes = '') {
    const setup = this.startState();
    checkLimit('bytes in the pipe', piped.length, LIMITS.pipeBytes);
    setup.starts = [...new Set([...setup.starts, start])].sort();
    if (start === 'pipe') setup.piped = piped;
  }

  beforeStart(call: Call) {
    if (!signatureOf(call.name).beforeStart)
      throw new InputError(`${call.name} cannot come before initscr; write "the program calls"`);
    checkLimit('calls before initscr', this.startState().before.push(call), LIMITS.callsBeforeStart);
  }

  command(text: string) {
    if (this.script.setup.command) throw new InputError('a scenario has one command; join two with && or ;');
    if (text.trim() === '' || text.includes('\0'))
      throw new InputError('the command is empty, or holds a NUL');
    if (this.script.actions.some(({ type }) => type !== 'event' && type !== 'pass'))
      throw new InputError("the command must come before the background's calls and looks");
    checkLimit('length of the command', text.length, LIMITS.commandBytes);
    this.startState().command = Object.assign(this.commandState(), { text });
  }

  file(name: string, content: Bytes) {
    const world = this.commandState();
    const others = world.files.filter(([other]) => other !== name);
    const [clash] =
      others.find(([other]) => other.startsWith(`${name}/`) || name.startsWith(`${other}/`)) ?? [];
    if (clash)
      throw new InputError(
        `"${name}" and "${clash}" cannot both be files, as one is the folder of the other`,
      );
    checkLimit('bytes in one scenario', (this.byteCount += content.length), LIMITS.scriptBytes);
    world.files = [...others, [name, content]];
  }

  time(seconds: number) {
    this.commandState().time = seconds;
  }

  mayVary(area: Area) {
    if (area[0] > area[2] || area[1] > area[3])
      throw new InputError('give the top left corner first, and then the bottom right');
    this.commandState().varying.push(area);
  }

  /** Takes over the start state of a scenario of calls. */
  setUp({ terminal, rows, columns, stty, environment, starts, piped, before }: Setup) {
    this.terminal(terminal, rows, columns);
    this.stty(stty);
    for (const [name, value] of Object.entries(environment)) this.environment(name, value);
    for (const start of starts) this.start(start, piped);
    for (const call of before) this.beforeStart(call);
  }

  call(call: Call) {
    if (this.script.setup.command) throw new InputError(NOT_FOR_COMMANDS);
    if (signatureOf(call.name).beforeStart)
      throw new InputError(
        `${call.name} has no effect after initscr; write "before initscr the program calls"`,
      );
    if (call.name === 'delwin' && isWindow(call.args[0]) && call.args[0].window === STDSCR)
      throw new InputError('stdscr cannot be deleted: every later call would use freed memory');
    for (const argument of call.args) if (isWindow(argument)) this.checkWindow(argument.window);
    if (call.assigns) this.windows.add(call.assigns);
    checkLimit('windows', this.windows.size - 1, LIMITS.windows);
    this.add({ type: 'call', call });
  }

  /** As a step spells them, with semicolons between. */
  calls(text: string) {
    for (const call of parseCalls(text)) this.call(call);
  }

  send(bytes: Bytes, after = 0) {
    this.event({ type: 'send', bytes: [bytes] }, after);
  }

  /** A getch, with what it must return and when. */
  expectKey(value: string, after?: number) {
    this.calls('getch()');
    this.expect('returns', [value]);
    if (after !== undefined) this.expect('after', [String(after)]);
  }

  event(event: TerminalEvent, after = 0) {
    if (event.type === 'resize') checkSize(event.rows, event.columns);
    const isJob = this.script.setup.starts.includes('job');
    if (event.type === 'resume' && !isJob)
      throw new InputError(`only a job can be resumed; begin with "${STARTS.job}"`);
    if (event.type === 'stty' && !isJob)
      throw new InputError(`only the shell of a job can set modes; begin with "${STARTS.job}"`);
    if (event.type === 'hangup' && isJob)
      throw new InputError('what a hang-up does to a job is up to its shell, so it cannot be played');
    this.add({ type: 'event', event, after });
  }

  pass(ms: number) {
    this.add({ type: 'pass', ms });
  }

  look(window = STDSCR) {
    if (this.script.setup.command)
      throw new InputError(`a command's windows cannot be seen; write "screen row" or "the screen's cursor"`);
    this.checkWindow(window);
    this.add({ type: 'look', window });
  }

  screen() {
    if (this.script.setup.command) return this.commandScreen();
    if (!isRendered(this.script.setup.terminal)) {
      throw new InputError('the screen is rendered only for xterm, xterm-color and xterm-256color');
    }
    this.add({ type: 'screen' });
  }

  /** Steps that follow each other share one look, so that adding one leaves a recording valid. */
  commandScreen() {
    this.needCommand();
    const last = this.script.actions.at(-1)?.type;
    if (last !== 'screen' && last !== 'await') this.add({ type: 'screen' });
  }

  await(text: Bytes) {
    this.needCommand();
    this.add({ type: 'await', text });
  }

  lookAtFile(name: string) {
    this.needCommand();
    this.add({ type: 'file', name });
  }

  poll() {
    this.add({ type: 'poll' });
  }

  /** Steps that follow each other share one look. */
  lookAtProgram() {
    if (this.script.setup.command) return this.commandScreen();
    if (unhandledSignals(this.script.setup).length === 0)
      throw new InputError(`only a signal can end a program of calls; begin with "${STARTS['no-sigint']}"`);
    if (this.script.actions.at(-1)?.type !== 'exit') this.add({ type: 'exit' });
  }

  reports(text: string) {
    if (this.script.setup.command) throw new InputError(FOR_DECODERS);
    this.add({ type: 'reports', text, reports: parseReports(text) });
  }

  /** States a value for the last action, or several that are each allowed. */
  expect(facet: Facet, allowed: Expectation['expected'][], row?: number) {
    this.state(this.script.actions.length - 1, facet, allowed, row);
    this.blocked ||= facet === 'returns' && allowed[0] === BLOCKS;
  }

  expectOfPicture(part: PicturePart, allowed: Expectation['expected'][]) {
    this.expect('picture', allowed);
    this.script.expectations.at(-1)!.part = part;
  }

  /** The row or the cursor of the screen, of either kind of program. */
  expectOfScreen(allowed: Expectation['expected'][], row?: number) {
    this.screen();
    if (this.script.setup.command)
      this.expectOfPicture(row === undefined ? { type: 'cursor' } : { type: 'row', y: row }, allowed);
    else this.expect('screen', row === undefined ? [`cursor ${String(allowed[0])}`] : allowed, row);
  }

  /** The same for the last call, or for a whole program's terminal as it is now. */
  expectOfCall(facet: Facet, allowed: string[]) {
    if (this.script.setup.command) {
      if (facet === 'errno' || facet === 'signals') throw new InputError(NOT_FOR_COMMANDS);
      this.commandScreen();
      return this.expect(facet, allowed);
    }
    const action = this.script.actions.findLastIndex(
      ({ type }) =>
        type === 'call' ||
        (type === 'exit' && (facet === 'termios' || facet === 'modes' || facet === 'exit')),
    );
    if (action < 0) throw new OutOfPlaceError('this step describes the last call, and no call has been made');
    this.state(action, facet, allowed);
  }

  /** Closes the script with a look at every window and at the screen. */
  finish(withScreen = true): Script {
    const { actions, steps, setup } = this.script;
    if (this.world) this.checkCommand();
    if (setup.starts.includes('output-pipe') && !setup.starts.includes('newterm') && !setup.command)
      throw new InputError(`initscr would draw into the pipe; add "${STARTS.newterm}"`);
    const closing: Action[] = setup.command
      ? closingLooks(setup, actions)
      : [...this.windows].map((window) => ({ type: 'look', window }));
    if (withScreen && !setup.command && isRendered(setup.terminal)) closing.push({ type: 'screen' });
    return {
      ...this.script,
      actions: [...actions, ...closing],
      steps: [...steps, ...closing.map(() => this.step)],
      stated: actions.length,
    };
  }

  private state(
    action: number,
    facet: Facet,
    [expected, ...others]: Expectation['expected'][],
    row?: number,
  ) {
    this.script.expectations.push({
      action,
      step: this.step,
      facet,
      expected: expected!,
      ...(others.length > 0 && { others }),
      ...(row !== undefined && { row }),
    });
  }

  private startState() {
    if ((this.script.steps.at(-1) ?? -1) >= this.firstOwnStep) {
      throw new InputError('this step sets the start state; move it before the first call or event');
    }
    return this.script.setup;
  }

  private commandState(): Command {
    this.startState();
    return (this.world ??= { text: '', files: [], time: USUAL_TIME, varying: [] });
  }

  private needCommand() {
    if (!this.script.setup.command)
      throw new OutOfPlaceError(
        'this step is about a whole program; begin with: the command "COMMAND" is running',
      );
  }

  private checkCommand() {
    const { command, terminal, starts, before } = this.script.setup;
    if (!command)
      throw new InputError(
        'files, the time and what may vary are for a whole program; add: the command "COMMAND" is running',
      );
    if (
      before.length > 0 ||
      starts.includes('winch') ||
      starts.includes('newterm') ||
      unhandledSignals({ starts }).length > 0
    )
      throw new InputError(NOT_FOR_COMMANDS);
    if (!canShowCommand(terminal))
      throw new InputError(
        "a command's screen is rendered only for xterm, xterm-color, xterm-256color and xterm-kitty",
      );
  }

  private checkWindow(name: string) {
    if (!this.windows.has(name)) throw new OutOfPlaceError(unknown('window', name, this.windows).message);
  }

  private add(action: Action) {
    if (this.blocked) throw new InputError('nothing can happen after a call that blocks; remove this step');
    for (const piece of templatesOf(action).flat())
      this.byteCount += typeof piece === 'string' ? piece.length : 8;
    checkLimit('bytes in one scenario', this.byteCount, LIMITS.scriptBytes);
    checkLimit('calls and events in one scenario', this.actionCount + 1, LIMITS.actions);
    this.script.actions.push(action);
    this.script.steps.push(this.step);
  }
}
