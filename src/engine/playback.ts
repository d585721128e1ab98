// Plays a script's terminal events and pauses. Every other action goes to a `Part` for that kind of program.
import type { Facets } from '../scenario/observations.js';
import { type Action, describeAction, type Setup } from '../scenario/script.js';
import { applyStty } from '../scenario/stty.js';
import type { Observation } from '../scenario/trace.js';
import { localeFrom } from '../terminal/system/locale.js';
import { setTermios } from '../terminal/system/termios.js';
import type { Clock } from './clocks/clock.js';
import type { Program } from './processes/program.js';
import type { Description } from './pty/description.js';
import { Terminal } from './pty/terminal.js';

/** What a terminal and its program start from. */
export interface StartState {
  setup: Setup;
  description: Description;
  /** Added to the scenario's environment, such as where its locale is. */
  env?: Record<string, string>;
}

export interface Part {
  /** Performs an action that is neither an event nor a pause, and returns what it observed. */
  observe(action: Action, index: number): Facets | Promise<Facets>;
  /** True once nothing more is to happen to the program. Later actions are only observed. */
  readonly isOver?: boolean;
  /** Whether the program has gone on past this action by itself, so that nothing can be delivered behind it. */
  isPast?(index: number): boolean;
  /** Whether an error only means that the program has ended in a way that its scenario allows. */
  takesForEnd?(error: unknown): boolean;
}

export class Playback<Kind extends Clock = Clock> {
  readonly terminal: Terminal;
  readonly clock: Kind;

  constructor(
    readonly program: Program,
    { setup, description, env }: StartState,
    clockFor: (terminal: Terminal) => Kind,
  ) {
    setTermios(program.pty.master, applyStty(setup.stty));
    this.terminal = new Terminal(program, description, setup, localeFrom({ ...setup.environment, ...env }));
    this.clock = clockFor(this.terminal);
  }

  /** Plays the actions. `observations` is filled as they begin, so that it shows how far a failing program got. */
  async play(actions: readonly Action[], part: Part, observations: Observation[] = []): Promise<void> {
    const { terminal } = this;
    for (const [index, action] of actions.entries()) {
      const observation: Observation = {
        action: describeAction(action),
        at: terminal.now,
        marks: [],
        facets: {},
      };
      observations.push(observation);
      terminal.marks = observation.marks;
      try {
        await this.take(action, index, part, observation);
      } catch (error) {
        if (!part.takesForEnd?.(error)) throw error;
        if (action.type === 'exit') observation.facets = await part.observe(action, index);
      }
    }
  }

  private async take(action: Action, index: number, part: Part, observation: Observation) {
    const { terminal, clock } = this;
    if (action.type !== 'event' && action.type !== 'pass')
      observation.facets = await part.observe(action, index);
    else if (part.isOver) return;
    else if (action.type === 'event') terminal.schedule(action.event, action.after);
    else await clock.pass(action.ms);
    if (terminal.isBehind && !part.isOver && !part.isPast?.(index)) await clock.catchUp();
  }

  /** Ends the program, with all that it started. */
  close(): Promise<void> {
    return this.program.dispose();
  }
}
