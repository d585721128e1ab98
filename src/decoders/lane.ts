// A lane for a decoder: it plays the bundled cases of one terminal after another, or a user's own scenarios.
import { Supervisor } from '../engine/processes/supervisor.js';
import { keysOf } from '../engine/pty/description.js';
import { emulatorOf } from '../engine/pty/terminal-recordings.js';
import type { Lane } from '../run/lanes.js';
import { Terminals } from '../run/terminals.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import { defaultSetup, describeSetup, type Setup } from '../scenario/script.js';
import { isNoScreen } from '../terminal/terminfo/entry.js';
import { because } from '../run/verdict/reasons.js';
import { toResult } from '../run/verdict/result.js';
import { COLUMNS } from './inputs.js';
import { judgeDecoder, verdictOnFailure } from './judge.js';
import { DecoderPlayer } from './player.js';
import { type Findings, TerminalCases } from './terminal-cases.js';

export const COMMON_TERMINALS =
  'xterm xterm-256color tmux tmux-256color screen screen-256color linux rxvt rxvt-unicode vt100 vt220 putty kitty alacritty foot wezterm'.split(
    ' ',
  );

export interface DecoderSettings {
  command: string;
  timeout: number;
  /** Without one, time is real. */
  supervisorPath: string | undefined;
  /** Whether every terminal gets the long paste, and not only those in common use. */
  pastes: boolean;
}

type DecoderRun = DecoderSettings & {
  terminals: Terminals;
  /** How long the last step listens, by the start state for which the decoder's wait was measured. */
  listenTimes: Map<string, number>;
};

/** A terminal with its place in the whole run, or a user's scenario. */
export type Work = { terminal: string; place: number } | CompiledScenario;

export type WorkResult = Findings & { notice?: string | undefined };

async function playerFor(run: DecoderRun, supervisor: Supervisor | undefined, setup: Setup) {
  const { command, timeout, terminals } = run;
  const description = await terminals.describe(setup.terminal);
  return { description, player: new DecoderPlayer({ command, timeout, supervisor, description, setup }) };
}

async function playTerminal(
  run: DecoderRun,
  supervisor: Supervisor | undefined,
  terminal: string,
  place: number,
): Promise<WorkResult> {
  const setup = { ...defaultSetup(), terminal, ...(emulatorOf(terminal) && { columns: COLUMNS }) };
  const { description, player } = await playerFor(run, supervisor, setup);
  const refusal =
    keysOf(description).length === 0
      ? because('noKeys')
      : isNoScreen(description.terminfo) && because('noScreen');
  const findings = await new TerminalCases(player, description, place).run(
    run.pastes || COMMON_TERMINALS.includes(terminal),
    refusal,
  );
  return { ...findings, notice: player.notice };
}

/** A user's scenario may leave the decoder in any state, so each has a process of its own. */
async function playScenario(
  run: DecoderRun,
  supervisor: Supervisor | undefined,
  scenario: CompiledScenario,
): Promise<WorkResult> {
  const { player } = await playerFor(run, supervisor, scenario.script.setup);
  try {
    const asked = await player.start();
    if ('cause' in asked)
      return {
        results: [
          [toResult(scenario, { ...verdictOnFailure(asked, 'the start'), neverStarted: true }, 'skipped'), 1],
        ],
        keys: [],
      };
    // The wait is measured so that the last step knows how long to listen.
    const start = describeSetup(scenario.script.setup).join();
    if (player.isExact && !run.listenTimes.has(start)) {
      await player.waitAfter('\x1b').then(() => player.stop());
      run.listenTimes.set(start, player.listenMs);
    }
    player.listenMs = run.listenTimes.get(start) ?? player.listenMs;
    return {
      results: [[toResult(scenario, (await judgeDecoder(player, scenario)).verdict, 'skipped'), 1]],
      keys: [],
      notice: player.notice,
    };
  } finally {
    await player.stop();
  }
}

async function openDecoderLane(settings: DecoderSettings): Promise<Lane<Work, WorkResult>> {
  const run = { ...settings, terminals: new Terminals(), listenTimes: new Map<string, number>() };
  const supervisor = settings.supervisorPath ? new Supervisor(settings.supervisorPath) : undefined;
  return {
    depth: 1,
    play: (work) =>
      'script' in work
        ? playScenario(run, supervisor, work)
        : playTerminal(run, supervisor, work.terminal, work.place),
    close: async () => void (await supervisor?.stop()),
  };
}

export default { module: import.meta.url, open: openDecoderLane };
