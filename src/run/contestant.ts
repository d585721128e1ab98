// A command that plays scenarios, on whichever clock a scenario needs.
import type { Conditions } from '../player/playback.js';
import { Player, type PlayerOptions } from '../player/player.js';
import type { ClockName, Declaration } from '../protocol/declaration.js';
import type { Script } from '../script/script.js';
import type { Failure } from '../script/trace.js';
import type { Side } from '../verdict/compare.js';
import type { Timing } from '../verdict/plan.js';
import type { Settings } from './settings.js';

const EXACT: Timing = { clock: 'virtual', tolerance: 0 };

export class Contestant {
  private readonly players: Record<ClockName, Player>;
  private known: Declaration | undefined;

  /** `preload` is the path of the virtual clock as a library, for a program that has none of its own. */
  constructor(
    readonly name: string,
    command: string,
    private readonly settings: Settings,
    private readonly preload?: string,
  ) {
    const options: Omit<PlayerOptions, 'clock'> = { command, patience: settings.timeout };
    const env = preload
      ? { LD_PRELOAD: [preload, process.env.LD_PRELOAD].filter(Boolean).join(':') }
      : undefined;
    this.players = {
      virtual: new Player({ ...options, clock: 'virtual', env }),
      real: new Player({ ...options, clock: 'real' }),
    };
  }

  async declaration(): Promise<Declaration | Failure> {
    if (this.known) return this.known;
    const answer = await this.players.virtual.handshake();
    if ('cause' in answer) return answer;
    return (this.known = this.preload ? { ...answer, clocks: [...answer.clocks, 'virtual'] } : answer);
  }

  async timing(): Promise<Timing> {
    const declaration = await this.declaration();
    const hasVirtual = 'cause' in declaration || declaration.clocks.includes('virtual');
    return hasVirtual && this.settings.clock === 'virtual'
      ? EXACT
      : { clock: 'real', tolerance: this.settings.tolerance };
  }

  async play(script: Script, conditions: Conditions, { clock, tolerance } = EXACT): Promise<Side> {
    const trace = await this.players[clock].play(script, conditions);
    return { name: this.name, trace, observes: this.known?.observes ?? [], tolerance, isReference: false };
  }

  async close(): Promise<void> {
    await Promise.all([this.players.virtual.close(), this.players.real.close()]);
  }
}
