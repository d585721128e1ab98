// Judges a key decoder: by the bundled cases of a terminal, or by a user's own scenario.
import { Supervisor } from '../engine/processes/supervisor.js';
import { keysOf } from '../engine/pty/description.js';
import { COLUMNS } from '../engine/pty/recorded-inputs.js';
import { emulatorOf } from '../engine/pty/terminal-recordings.js';
import { supervision } from '../engine/supervision.js';
import { InputError } from '../files/errors.js';
import {
  type Introduction,
  isScenario,
  type Job,
  type RunContext,
  type Runner,
  type TerminalJob,
  type TerminalOutput,
} from '../run/kind.js';
import type { Pace } from '../run/lanes.js';
import type { ClockChoice } from '../run/real-time.js';
import { because } from '../run/verdict/reasons.js';
import type { Verdict } from '../run/verdict/result.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import { defaultSetup, describeSetup, type Setup } from '../scenario/script.js';
import { isNoScreen } from '../terminal/terminfo/entry.js';
import { isTimed, judgeDecoder, verdictOnStart } from './judge.js';
import { DecoderPlayer } from './player.js';
import { becauseOfDecoder } from './reasons.js';
import { FOR_DECODERS } from './results.js';
import { TerminalCases } from './terminal-cases.js';

export const COMMON_TERMINALS =
  'xterm xterm-256color tmux tmux-256color screen screen-256color linux rxvt rxvt-unicode vt100 vt220 putty kitty alacritty foot wezterm'.split(
    ' ',
  );

export const noticeOfRealTime = (cause: string): string =>
  `The decoder is not supervised: ${cause}. Only whole keys are sent, in real time.`;

export class DecoderRunner implements Runner {
  private supervisor: Supervisor | undefined;
  /** How long the last step listens, by the start state for which the decoder's wait was measured. */
  private readonly listenTimes = new Map<string, number>();

  constructor(private readonly context: RunContext) {}

  /** Even without the supervisor, time stands still while the decoder works, so lanes do not disturb each other. */
  async pace(): Promise<Pace> {
    return 'supervised';
  }

  async introduce(jobs: Job[]): Promise<Introduction> {
    const { decoder = '', failUnsupported } = this.context.settings;
    const supervisor = await supervision();
    const clock = 'cause' in supervisor ? 'real' : 'virtual';
    const what = jobs.some(isScenario)
      ? `${jobs.length} scenario(s)`
      : `the keys of ${jobs.length} terminal(s)`;
    return {
      subject: decoder,
      reference: "the terminals' descriptions, as ncurses reads them",
      clock,
      uncompared: [],
      terms: { clock, unsupported: failUnsupported ? 'fails' : 'skipped' },
      lines: [{ text: `Typing ${what} at ${decoder} on the ${clock} clock` }],
      notices: 'cause' in supervisor ? [noticeOfRealTime(supervisor.cause)] : [],
    };
  }

  /** A user's scenario may leave the decoder in any state, so each has a process of its own. */
  async judge({ script }: CompiledScenario, clock: ClockChoice): Promise<Verdict> {
    const { player } = await this.playerFor(script.setup, clock);
    try {
      const asked = await player.start();
      if ('cause' in asked) return verdictOnStart(asked);
      const start = describeSetup(script.setup).join();
      if (player.isExact && !this.listenTimes.has(start)) {
        await player.waitAfter('\x1b').then(() => player.stop());
        this.listenTimes.set(start, player.listenMs);
      }
      player.listenMs = this.listenTimes.get(start) ?? player.listenMs;
      const needsClock = isTimed(script) && !player.isExact;
      if (needsClock && clock === 'best') return because('needsVirtualClock');
      const { verdict } = await judgeDecoder(player, script);
      return needsClock && verdict.outcome !== 'crash' ? because('needsVirtualClock') : verdict;
    } finally {
      await player.stop();
    }
  }

  async judgeTerminal({ terminal, place }: TerminalJob, clock: ClockChoice): Promise<TerminalOutput> {
    const setup = { ...defaultSetup(), terminal, ...(emulatorOf(terminal) && { columns: COLUMNS }) };
    const { description, player } = await this.playerFor(setup, clock);
    const refusal =
      keysOf(description).length === 0
        ? because('noKeys')
        : isNoScreen(description.terminfo) && becauseOfDecoder('noScreen');
    const pastes = !this.context.settings.all || COMMON_TERMINALS.includes(terminal);
    return new TerminalCases(player, description, place).run(pastes, refusal);
  }

  async close(): Promise<undefined> {
    await this.supervisor?.stop();
  }

  private async playerFor(setup: Setup, clock: ClockChoice) {
    const { settings, terminals } = this.context;
    if (settings.decoder === undefined) throw new InputError(FOR_DECODERS);
    const [found, description] = [await supervision(), await terminals.describe(setup.terminal)];
    const supervisor =
      clock === 'best' && 'path' in found ? (this.supervisor ??= new Supervisor(found.path)) : undefined;
    const options = { command: settings.decoder, timeout: settings.timeout, supervisor, description, setup };
    return { description, player: new DecoderPlayer(options) };
  }
}
