// Plays one script against one program that has shaken hands.
import { decodeReturn, decodeWindow, encodeCall, WindowNumbers } from '../protocol/calls.js';
import type { ClockName, Declaration } from '../protocol/declaration.js';
import { fieldsOf } from '../protocol/words.js';
import type { Call } from '../script/call.js';
import { signatureOf } from '../script/functions.js';
import { type Action, BLOCKS, describeAction, type Effect, type Script } from '../script/script.js';
import { applyStty } from '../script/stty.js';
import type { Facets, Observation, Trace } from '../script/trace.js';
import { setTermios } from '../terminal/system/termios.js';
import type { Clock } from './clock.js';
import type { Description } from './description.js';
import type { Program } from './program.js';
import { RealClock } from './real-clock.js';
import { Terminal } from './terminal.js';
import { VirtualClock } from './virtual-clock.js';

/** All that a playing depends on, besides the script. */
export interface Conditions {
  description: Description;
  /** The patch date of the ncurses that is the reference. */
  patch: number;
  dialect: string;
  /** For the real clock: the same script on the virtual one. */
  guide?: Trace;
}

export class Playback {
  readonly observations: Observation[] = [];
  readonly clock: Clock;
  blocked = false;

  private readonly terminal: Terminal;
  private readonly windows = new WindowNumbers();
  private modes: string;

  constructor(
    private readonly program: Program,
    private readonly declaration: Declaration,
    private readonly script: Script,
    private readonly conditions: Conditions,
    private readonly clockName: ClockName,
    private readonly patience: number,
  ) {
    const syncPatience = declaration.features.includes('sync') ? patience : undefined;
    this.terminal = new Terminal(program, conditions.description, script.setup, syncPatience);
    this.clock = new (clockName === 'virtual' ? VirtualClock : RealClock)(program, this.terminal, patience);
    this.modes = this.terminal.switches.describe();
  }

  /** `preamble` goes out with the `start` request. */
  async play(preamble: string[]): Promise<void> {
    const { program, terminal, conditions } = this;
    setTermios(program.pty.master, applyStty(this.script.setup.stty));
    const start = `start clock=${this.clockName} ncurses=${conditions.patch} dialect=${conditions.dialect}`;
    fieldsOf(await this.ask([...preamble, start].join('\n'), 'start'), 'started');
    terminal.programStarted();

    for (const [index, action] of this.script.actions.entries()) {
      const observation: Observation = {
        action: describeAction(action),
        at: terminal.now,
        marks: [],
        facets: {},
      };
      this.observations.push(observation);
      if (this.blocked && action.type !== 'screen') continue;
      terminal.marks = observation.marks;
      observation.facets = await this.perform(action, conditions.guide?.observations[index]);
      if (terminal.isBehind && !this.blocked) await terminal.catchUp();
    }
  }

  private observes(effect: Effect): boolean {
    return this.declaration.observes.includes(effect);
  }

  private async ask(request: string, name: string): Promise<string> {
    this.program.link.send(request);
    return (await this.program.receive(this.patience, `answer to "${name}"`)).line;
  }

  private async perform(action: Action, guide: Observation | undefined): Promise<Facets> {
    switch (action.type) {
      case 'call':
        return this.call(action.call, guide);
      case 'event':
        this.terminal.schedule(action.event, action.after);
        return {};
      case 'pass':
        await this.clock.pass(action.ms);
        return {};
      case 'look':
        if (!this.observes('cursor') && !this.observes('text')) return {};
        return decodeWindow(
          await this.ask(`look ${this.windows.of(action.window)}`, 'look'),
          this.declaration.observes,
        );
      case 'screen':
        this.program.drain();
        return this.observes('screen') ? { screen: await this.terminal.screen.describe() } : {};
    }
  }

  private async call(call: Call, guide: Observation | undefined): Promise<Facets> {
    const { terminal } = this;
    const signature = signatureOf(call.name);
    const began = terminal.now;
    this.program.link.send(encodeCall(call, signature, this.windows, this.conditions.description.stored));
    const line = await this.clock.answer(signature.reads === true, guide);
    this.blocked = line === undefined;
    const facets =
      line === undefined ? { returns: BLOCKS } : decodeReturn(line, signature, this.declaration.observes);
    facets.after = String(terminal.now - began);
    // Real time goes on from where virtual time did, so that small delays do not add up.
    if (guide?.facets.after !== undefined) terminal.now = began + Number(guide.facets.after);

    // A library may put off its output until it reads, so the switches and the bell are counted up only then.
    let bells = 0;
    if (signature.reads || call.name === 'endwin' || call.name === 'beep') {
      this.program.drain();
      bells = terminal.switches.catchUp();
      this.modes = terminal.switches.describe();
    }
    if (this.observes('termios')) facets.termios = terminal.termios();
    if (this.observes('modes')) facets.modes = this.modes;
    if (this.observes('bells') && bells > 0) facets.bells = String(bells);
    return facets;
  }
}
