// A command that plays scenarios, on the best clock that it can have.
import { preloadablePath, supervisorPath } from '../engine/binaries/clocks.js';
import { NoToolchainError } from '../engine/binaries/compiler.js';
import { provideLocale } from '../engine/binaries/locales.js';
import { supervision } from '../engine/supervision.js';
import { InputError } from '../files/errors.js';
import type { Settings } from '../run/settings.js';
import { bundledStore } from '../run/store/choose.js';
import { Substitute } from '../run/substitute.js';
import { Terminals } from '../run/terminals.js';
import type { Side } from '../run/verdict/comparison.js';
import type { Failure } from '../scenario/failure.js';
import { defaultSetup, emptyScript, type Script } from '../scenario/script.js';
import { DEFAULT_PATCH } from '../terminal/dialects.js';
import { keepsHiddenClock } from './hidden-clock.js';
import type { Conditions } from './player/calls-part.js';
import { Player } from './player/player.js';
import type { Declaration } from './protocol/declaration.js';
import { type ClockSource, EXACT, fallbackTiming, type Timing, timingOf } from './timing.js';

/** `notice` says why the clock is not the best one. */
export type Chosen = Timing & { notice?: string };

/** For each command, whether it bypasses the supervisor's clock. */
const hiddenClocks = new Map<string, Promise<boolean>>();

const usualConditions = async (): Promise<Conditions> => ({
  description: await new Terminals(bundledStore()).describe(defaultSetup().terminal),
  patch: DEFAULT_PATCH,
  dialect: 'ncurses',
});

export class Implementation {
  private readonly players = new Map<ClockSource, Player>();
  private known: Declaration | undefined;
  private chosen: Promise<Chosen> | undefined;
  private crashInProbe: Failure | undefined;

  constructor(
    readonly name: 'subject' | 'oracle' | 'library',
    private readonly command: string,
    readonly settings: Settings,
    private readonly assumed?: Partial<Declaration>,
  ) {}

  /** The same command, for another process. */
  twin(): Implementation {
    return Object.assign(new Implementation(this.name, this.command, this.settings, this.assumed), {
      chosen: this.chosen,
    });
  }

  async declaration(): Promise<Declaration | Failure> {
    if (this.known) return this.known;
    const answer = await (await this.player('own')).handshake();
    if (!('cause' in answer)) return (this.known = answer);
    this.noteCrash(answer);
    return answer;
  }

  async timing(): Promise<Chosen> {
    const declaration = await this.declaration();
    return 'cause' in declaration ? EXACT : (this.chosen ??= this.choose(declaration));
  }

  async play(script: Script, conditions: Conditions, { source, tolerance } = EXACT): Promise<Side> {
    const env = await provideLocale(script.setup.environment);
    if (typeof env === 'string') throw new InputError(env);
    const own =
      this.name === 'subject' &&
      this.settings.terminfo &&
      Substitute.of(this.settings)!.descriptionFor(conditions.description);
    const ofDatabase = own && !('outcome' in own) && own.environment(this.known?.terminfo ?? 'compiled');
    const trace = await (
      await this.player(source)
    ).play(script, { ...conditions, env: { ...env, ...ofDatabase }, tolerance });
    const { observes = [], features = [] } = this.known ?? {};
    const readsOnlyAscii = features.includes('ascii-text');
    return { name: this.name, trace, observes, tolerance, isReference: false, readsOnlyAscii };
  }

  /** Ends the process. Returns its failure if it crashed while exiting. */
  async close(): Promise<Failure | undefined> {
    const failures = await Promise.all([...this.players.values()].map((player) => player.close()));
    return failures.find(Boolean) ?? this.crashInProbe;
  }

  private async choose({ clocks, features, calls }: Declaration): Promise<Chosen> {
    const { clock, tolerance, preloadClock } = this.settings;
    if (clock === 'real') return timingOf('real', tolerance);
    const [hasOwn, asks] = [clocks.includes('virtual'), features.includes('supervise')];
    if (hasOwn && (!asks || this.name === 'oracle')) return timingOf('own', tolerance, true);

    const obstacle = await this.obstacleToSupervision();
    if (!obstacle && (await this.keepsHiddenClock(calls))) {
      const notice =
        'The subject keeps time in a way that the supervisor cannot see, so it is played in real time.';
      return { ...fallbackTiming(tolerance), notice };
    }
    if (!obstacle) return timingOf('supervised', tolerance, asks || preloadClock);
    const notice = `The subject is not supervised: ${obstacle}.`;
    const preloads = !hasOwn && preloadClock && (await this.canPreload());
    if (!hasOwn && !preloads)
      return { ...fallbackTiming(tolerance), notice: `${notice} It is played in real time.` };
    return {
      ...timingOf(hasOwn ? 'own' : 'preloaded', tolerance, true),
      notice: `${notice} Its clock stands in for libc's; a scenario in which it sleeps past that clock for 30 ms is played in real time.`,
    };
  }

  private async obstacleToSupervision(): Promise<string | undefined> {
    const supervisor = await supervision();
    if ('cause' in supervisor) return supervisor.cause;
    const player = await this.player('supervised');
    const greeting = await player.handshake();
    if ('cause' in greeting) {
      // A crash that does not repeat under the supervisor was not caused by the supervisor.
      if (greeting.kind !== 'crash' || 'cause' in (await player.handshake()))
        return `under the supervisor it ${greeting.cause}`;
      this.noteCrash(greeting);
    }
    const { failure } = await player.play(emptyScript(), await usualConditions());
    // A leak checker shows itself only as the process ends.
    const last = failure ?? (await player.close());
    this.noteCrash(last);
    return last?.kind === 'unseen' ? `it ${last.cause}` : undefined;
  }

  private async keepsHiddenClock(calls: string[]): Promise<boolean> {
    const play = async (script: Script, source: ClockSource) => {
      const trace = await (await this.player(source)).play(script, await usualConditions());
      this.noteCrash(trace.failure);
      return trace;
    };
    if (!hiddenClocks.has(this.command)) hiddenClocks.set(this.command, keepsHiddenClock(calls, play));
    return hiddenClocks.get(this.command)!;
  }

  private noteCrash(failure: Failure | undefined): void {
    if (failure?.kind === 'crash') this.crashInProbe ??= { ...failure, inProbe: true };
  }

  private async canPreload(): Promise<boolean> {
    try {
      await this.player('preloaded');
      return true;
    } catch (error) {
      if (error instanceof NoToolchainError) return false;
      throw error;
    }
  }

  private async player(source: ClockSource): Promise<Player> {
    const known = this.players.get(source);
    if (known) return known;
    const { command, assumed, settings } = this;
    const supervisor = source === 'supervised' && { supervisor: await supervisorPath() };
    const preload =
      source === 'preloaded' && [await preloadablePath(), process.env.LD_PRELOAD].filter(Boolean);
    const player = new Player({
      command,
      assumed,
      timeout: settings.timeout,
      clock: supervisor || (source === 'real' ? 'real' : 'virtual'),
      ...(preload && { preload: preload.join(':') }),
    });
    return this.players.set(source, player).get(source)!;
  }
}
