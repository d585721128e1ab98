// Gathers a scenario's steps into a script, refusing what could not be played.
import { InputError, OutOfPlaceError, unknown } from '../files/errors.js';
import { checkLimit, LIMITS } from '../files/limits.js';
import { isTerminalName } from '../terminal/terminfo/names.js';
import type { Bytes, Template } from './bytes.js';
import { type Call, isWindow, parseCalls, STDSCR } from './call.js';
import type { TerminalEvent } from './events.js';
import { signatureOf } from './functions.js';
import { BLOCKS, type Position } from './observations.js';
import {
  type Action,
  defaultSetup,
  type Script,
  type Setup,
  type Start,
  STARTS,
  templatesOf,
  unhandledSignals,
} from './script.js';
import type { Statement } from './stated.js';
import { applyStty, formatStty } from './stty.js';

/** Only xterm's screen is rendered. */
export const isRendered = (terminal: string): boolean => /^xterm(?:-(?:256)?color)?$/.test(terminal);

export function checkSize(rows: number, columns: number) {
  if (rows < 1 || columns < 1) throw new InputError('a terminal needs at least 1 row and 1 column');
  checkLimit('rows', rows, LIMITS.size);
  checkLimit('columns', columns, LIMITS.size);
}

/** Builds a script of calls. A kind of scenario whose steps mean something else extends it. */
export class ScriptBuilder {
  /** The index of the step being read. */
  step = 0;
  /** Steps before this index come from a background, which a scenario's start state may follow. */
  firstOwnStep = 0;
  /** The step that last chose the terminal. */
  terminalStep: number | undefined;

  /** The folder of the feature file, if the steps come from one. */
  folder: string | undefined;

  protected readonly script: Script = {
    setup: defaultSetup(),
    actions: [],
    steps: [],
    stated: 0,
    expectations: [],
  };
  private readonly windows = new Set([STDSCR]);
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

  /** Takes over the start state of a scenario of calls. */
  setUp({ terminal, rows, columns, stty, environment, starts, piped, before }: Setup) {
    this.terminal(terminal, rows, columns);
    this.stty(stty);
    for (const [name, value] of Object.entries(environment)) this.environment(name, value);
    for (const start of starts) this.start(start, piped);
    for (const call of before) this.beforeStart(call);
  }

  call(call: Call) {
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

  /** Adds calls, written as in a step with semicolons between them. */
  calls(text: string) {
    for (const call of parseCalls(text)) this.call(call);
  }

  send(bytes: Bytes, after = 0) {
    this.event({ type: 'send', bytes: [bytes] }, after);
  }

  /** A getch, with what it must return and when. */
  expectKey(value: string, after?: number) {
    this.calls('getch()');
    this.expect({ facet: 'returns', allowed: [value] });
    if (after !== undefined) this.expect({ facet: 'after', allowed: [after] });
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
    this.checkWindow(window);
    this.add({ type: 'look', window });
  }

  screen() {
    if (!isRendered(this.script.setup.terminal)) {
      throw new InputError('the screen is rendered only for xterm, xterm-color and xterm-256color');
    }
    this.add({ type: 'screen' });
  }

  poll() {
    this.add({ type: 'poll' });
  }

  /** Steps that follow each other share one look. */
  lookAtProgram() {
    if (unhandledSignals(this.script.setup).length === 0)
      throw new InputError(`only a signal can end a program of calls; begin with "${STARTS['no-sigint']}"`);
    if (this.script.actions.at(-1)?.type !== 'exit') this.add({ type: 'exit' });
  }

  /** States something about the last action. */
  expect(statement: Statement, action = this.script.actions.length - 1) {
    this.script.expectations.push({ ...statement, action, step: this.step });
    this.blocked ||= statement.facet === 'returns' && statement.allowed[0] === BLOCKS;
  }

  expectScreenRow(row: number, allowed: Template[]) {
    this.screen();
    this.expect({ facet: 'screen', row, allowed });
  }

  expectScreenCursor(cursor: Position) {
    this.screen();
    this.expect({ facet: 'screen', allowed: [cursor] });
  }

  /** States an effect of the last call, or how the program left the terminal if it was looked at since. */
  expectEffect(statement: Statement) {
    const isOfTerminal = statement.facet === 'termios' || statement.facet === 'modes';
    const action = this.script.actions.findLastIndex(
      ({ type }) => type === 'call' || (type === 'exit' && isOfTerminal),
    );
    if (action < 0) throw new OutOfPlaceError('this step describes the last call, and no call has been made');
    this.expect(statement, action);
  }

  /** Closes the script with a look at every window and at the screen. */
  finish(withScreen = true): Script {
    const { setup } = this.script;
    if (setup.starts.includes('output-pipe') && !setup.starts.includes('newterm'))
      throw new InputError(`initscr would draw into the pipe; add "${STARTS.newterm}"`);
    const closing = [...this.windows].map((window): Action => ({ type: 'look', window }));
    return this.closedWith(
      withScreen && isRendered(setup.terminal) ? [...closing, { type: 'screen' }] : closing,
    );
  }

  protected closedWith(closing: Action[]): Script {
    const { actions, steps } = this.script;
    return {
      ...this.script,
      actions: [...actions, ...closing],
      steps: [...steps, ...closing.map(() => this.step)],
      stated: actions.length,
    };
  }

  protected startState(): Setup {
    if ((this.script.steps.at(-1) ?? -1) >= this.firstOwnStep) {
      throw new InputError('this step sets the start state; move it before the first call or event');
    }
    return this.script.setup;
  }

  protected countBytes(count: number) {
    checkLimit('bytes in one scenario', (this.byteCount += count), LIMITS.scriptBytes);
  }

  private checkWindow(name: string) {
    if (!this.windows.has(name)) throw new OutOfPlaceError(unknown('window', name, this.windows).message);
  }

  add(action: Action) {
    if (this.blocked) throw new InputError('nothing can happen after a call that blocks; remove this step');
    for (const piece of templatesOf(action).flat())
      this.countBytes(typeof piece === 'string' ? piece.length : 8);
    checkLimit('calls and events in one scenario', this.actionCount + 1, LIMITS.actions);
    this.script.actions.push(action);
    this.script.steps.push(this.step);
  }
}
