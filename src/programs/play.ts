// Plays a whole program, and looks at its screen, at how it has ended, and at its files.
import type { StandaloneClock } from '../engine/clocks/standalone-clock.js';
import { type Standalone, startStandalone } from '../engine/launch.js';
import type { Part, Playback } from '../engine/playback.js';
import { toText } from '../scenario/bytes.js';
import { isSame } from '../scenario/facets.js';
import { causeOf, type Exit, neverRan, ProgramError } from '../scenario/failure.js';
import type { Facets } from '../scenario/observations.js';
import { type Picture, textOfRow, withoutAreas } from '../scenario/picture.js';
import type { Action, Script } from '../scenario/script.js';
import type { Observation, Trace } from '../scenario/trace.js';
import { Home } from './home.js';

/** How much time passes after the start and before a look, so that a program which draws on a timer has drawn. */
export const DRAWING_MS = 250;
const AWAITING_MS = 30_000;
/** Loading a runtime takes longer than dealing with a key. */
const START_TIMEOUT_FACTOR = 2;
/** A program that is stopped for never waiting, and has written this much meanwhile, floods its terminal. */
const FLOOD_BYTES = 2 ** 20;

/** The user's other variables, such as CI, EDITOR or NO_COLOR, would make a program behave otherwise on another machine. */
const INHERITED = /^(?:PATH|LD_LIBRARY_PATH|LD_PRELOAD|NODE_PATH|PYTHONPATH|VIRTUAL_ENV|\w+SAN_OPTIONS)$/;

export type CommandConditions = Omit<Standalone, 'command' | 'setup'>;

class CommandPart implements Part {
  private bells = 0;

  constructor(
    private readonly playback: Playback<StandaloneClock>,
    private readonly script: Script,
    private readonly home: Home,
  ) {
    const { terminal } = playback;
    terminal.onOutput = () => (this.bells += terminal.switches.catchUp());
  }

  async start(): Promise<void> {
    const { clock, terminal, program } = this.playback;
    clock.timeout *= START_TIMEOUT_FACTOR;
    await clock.pass(DRAWING_MS);
    clock.timeout /= START_TIMEOUT_FACTOR;
    terminal.programStarted();
    if (neverRan(program.exit) && !this.isStated(program.exit!))
      throw new ProgramError(causeOf('neverRan', program.exit!));
  }

  async observe(action: Action, index: number): Promise<Facets> {
    const { terminal, program } = this.playback;
    await this.passUntilLook(action, index);

    const exit = this.exit();
    if (exit?.signal && !this.isStated(exit)) throw new ProgramError(causeOf('exit', exit));
    if (exit && terminal.eventCount > 0) throw new ProgramError(causeOf('eventAfterEnd', exit));
    if (action.type === 'file') return { file: this.home.read(action.name) };
    if (action.type === 'poll') return { waiting: program.pty.hasInput() };
    const { bells } = this;
    this.bells = 0;
    return {
      termios: terminal.termios(),
      modes: terminal.switches.current(),
      ...(bells > 0 && { bells }),
      picture: this.picture(),
      exit: exit ?? 'running',
    };
  }

  /**
   * Before a look that follows an event, delivers all events and gives the program time to draw. After a pause or
   * another look, no time is added.
   */
  private async passUntilLook(action: Action, index: number) {
    const { clock, terminal } = this.playback;
    const { actions, stated } = this.script;
    const delivers = actions[index - 1]?.type === 'event' || (index >= stated && terminal.eventCount > 0);
    if (delivers || action.type === 'await') await clock.deliverAll();
    if (action.type === 'await') {
      const shows = () => this.picture().rows.some((row) => textOfRow(row).includes(toText(action.text)));
      if (!shows()) await clock.pass(AWAITING_MS, shows);
    }
    await clock.pass(delivers && action.type !== 'await' ? DRAWING_MS : 0);
  }

  /** How the program ended. A shell that outlives its program reports the program's death only as a status. */
  private exit(): Exit | undefined {
    const { exit, host } = this.playback.program;
    return host.inbox.relayedExit ?? exit;
  }

  private isStated(exit: Exit): boolean {
    return this.script.expectations.some(
      (one) => one.facet === 'exit' && isSame('exit', { exit: one.allowed[0] }, { exit }),
    );
  }

  private picture(): Picture {
    const picture = this.playback.terminal.screen.picture();
    for (const row of picture.rows) {
      const letters = row.map(({ text }) => (text.length === 1 ? text : '?')).join('');
      for (const [x, letter] of this.home.withoutRandomPart(letters).split('').entries())
        if (letter !== letters[x]) row[x] = { ...row[x]!, text: letter };
    }
    return withoutAreas(picture, this.script.setup.command!.varying);
  }
}

/** The shell's text and the variables that start a command in its folder. */
export function launchIn(home: Home, command: string, own: Record<string, string>) {
  const inherited = Object.entries(process.env).filter(([name]) => INHERITED.test(name));
  const usual = { HOME: home.path, TZ: 'UTC', SHELL: '/bin/sh', START_DIR: process.cwd() };
  return { command, folder: home.path, inherited: { ...Object.fromEntries(inherited), ...usual, ...own } };
}

export async function playCommand(
  script: Script,
  featureFolder: string,
  conditions: CommandConditions,
): Promise<Trace> {
  const { setup } = script;
  const home = new Home(setup.command!);
  const observations: Observation[] = [];
  let playback: Playback<StandaloneClock> | undefined;
  try {
    playback = startStandalone({
      ...conditions,
      setup,
      time: setup.command!.time,
      ...launchIn(home, setup.command!.text, { FEATURE_DIR: featureFolder }),
    });
    const part = new CommandPart(playback, script, home);
    await part.start();
    await playback.play(script.actions, part, observations);
    return { observations, margin: Infinity, ...playback.program.host.inbox.notes };
  } catch (error) {
    if (!playback) throw error;
    const { program, clock } = playback;
    const failure = program.failureFrom(error);
    const busy =
      program.outputCount > FLOOD_BYTES ? causeOf('flood', FLOOD_BYTES) : causeOf('busy', clock.timeout);
    const named = {
      ...failure,
      ...(failure.type === 'silence' && busy),
      output: home.withoutRandomPart(failure.output),
    };
    return { observations, margin: Infinity, failure: named, ...program.host.inbox.notes };
  } finally {
    await playback?.close();
    home.remove();
  }
}
