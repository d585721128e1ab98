// Plays a whole program, and looks at its screen, at how it has ended, and at its files.
import type { StandaloneClock } from '../engine/clocks/standalone-clock.js';
import { type Standalone, startStandalone } from '../engine/launch.js';
import type { Part, Playback } from '../engine/playback.js';
import { toText } from '../scenario/bytes.js';
import { isSame } from '../scenario/facets.js';
import { causeOf, type Exit, neverRan, ProgramError } from '../scenario/failure.js';
import type { Facets } from '../scenario/observations.js';
import type { Action, Script } from '../scenario/script.js';
import type { Observation, Trace } from '../scenario/trace.js';
import { placeOfText } from '../scenario/wrapped-lines.js';
import { Home } from './home.js';
import { Looker } from './look.js';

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
  readonly looker: Looker;

  constructor(
    private readonly playback: Playback<StandaloneClock>,
    private readonly script: Script,
    private readonly home: Home,
    private readonly hasLimits: boolean,
  ) {
    const { terminal } = playback;
    this.looker = new Looker(terminal, home);
    terminal.onOutput = () => terminal.switches.catchUp();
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
    const isOfChild = exit !== program.exit && this.isStatedOfChild(exit?.signal);
    if (exit?.signal && !this.isStated(exit) && !isOfChild) throw new ProgramError(causeOf('exit', exit));
    const { crashes } = program.host.inbox;
    const crash = crashes.find(({ signal }) => !this.isStatedOfChild(signal));
    if (crash) throw new ProgramError(causeOf('childCrash', crash.signal, crash.name));
    if (exit && terminal.eventCount > 0) throw new ProgramError(causeOf('eventAfterEnd', exit));
    if (action.type === 'file') return { file: this.home.read(action.name) };
    if (action.type === 'poll') return { waiting: program.pty.hasInput() };
    const limit = this.hasLimits && this.looker.exceededLimit;
    if (limit) throw new ProgramError(causeOf('overLimit', limit));
    return {
      ...this.looker.look(),
      exit: exit ?? 'running',
      children: crashes.map(({ signal }) => signal).sort(),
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
      const isDone = () =>
        Boolean(placeOfText(this.looker.picture().rows, toText(action.text))) === action.isShown;
      // A screen that has not been drawn yet does not show the text either.
      if (!action.isShown && delivers && isDone()) await clock.pass(DRAWING_MS);
      if (!isDone()) await clock.pass(AWAITING_MS, isDone);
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

  /** A shell reports its child's death as its own, so a step about the command covers the child too. */
  private isStatedOfChild(signal: string | undefined): boolean {
    return (
      signal !== undefined &&
      (this.isStated({ status: 0, signal }) ||
        this.script.expectations.some((one) => one.facet === 'children' && one.allowed[0] === signal))
    );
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
  const home = new Home(setup.command!, featureFolder);
  const observations: Observation[] = [];
  let playback: Playback<StandaloneClock> | undefined;
  let part: CommandPart | undefined;
  const isOlder = conditions.format === 2;
  try {
    playback = startStandalone({
      ...conditions,
      setup,
      time: setup.command!.time,
      findsDescription: setup.command!.findsDescription,
      ...launchIn(home, setup.command!.text, { FEATURE_DIR: featureFolder }),
    });
    part = new CommandPart(playback, script, home, !isOlder);
    await part.start();
    await playback.play(script.actions, part, observations);
    return { observations, margin: Infinity, ...playback.program.host.inbox.notes };
  } catch (error) {
    if (!playback) throw error;
    const { program, clock } = playback;
    const failure = program.failureFrom(error);
    // The screen shows why a step could not be taken.
    if (failure.kind === 'unmet' && observations.length > 0)
      observations.at(-1)!.facets = { picture: part!.looker.picture() };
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
