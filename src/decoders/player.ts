// Plays scripts to a key decoder, and listens to what it reports. One process serves script after script until it goes wrong.
import type { Standalone } from '../engine/launch.js';
import { ClockLost } from '../run/real-time.js';
import type { Bytes } from '../scenario/bytes.js';
import type { Action, Script } from '../scenario/script.js';
import { areReported, type Reports } from './events.js';
import { type DecoderModes, RunningDecoder } from './running.js';

export type DecoderFailure = ReturnType<RunningDecoder['failureFrom']>;

export interface Answer {
  /** The index of the action in the script. */
  index: number;
  events: string[];
  isRight: boolean;
}

export interface DecoderAnswers {
  answers: Answer[];
  failure?: DecoderFailure;
}

/** A decoder that has not reported a lone ESC after this long never will. */
const NEVER_MS = 30_000;
/** The default pause, for a decoder that has no escape timer or polls only occasionally. */
const PAUSE_MS = 100;
/** How long to keep listening after a right answer. It is short, as a runtime's own timers cost real time. */
const BRIEF_MS = 20;

/** Turns an event's delay into a pause before it, as a decoder has no call during which the event could arrive. */
const withGapAsPause = (action: Action): Action[] =>
  action.type === 'event' && action.after > 0
    ? [
        { type: 'pass', ms: action.after },
        { ...action, after: 0 },
      ]
    : [action];

export class DecoderPlayer {
  private running: RunningDecoder | undefined;
  /** How long to listen for a report. It is longer than any of the decoder's waits that have been measured. */
  listenMs = PAUSE_MS;

  constructor(private readonly options: Standalone) {}

  get isExact(): boolean {
    return this.options.supervisor !== undefined;
  }

  /** A player for the same decoder without the supervisor. */
  inRealTime(): DecoderPlayer {
    return Object.assign(new DecoderPlayer({ ...this.options, supervisor: undefined }), {
      listenMs: this.listenMs,
    });
  }

  /** Throws ClockLost if the supervisor cannot keep the decoder's time. */
  async start(): Promise<DecoderModes | DecoderFailure> {
    const asked = await this.guarded(() => (this.running = new RunningDecoder(this.options)).untilReady());
    if ('cause' in asked && asked.kind === 'unseen') throw new ClockLost('decoder', asked);
    return asked;
  }

  /** How long the decoder holds these bytes before it reports anything: null if for ever. */
  async waitAfter(bytes: Bytes): Promise<{ ms: number | null } | DecoderFailure> {
    const measured = await this.guarded(async () => {
      const decoder = await this.ready();
      const { terminal } = decoder.playback;
      const began = terminal.now;
      const isOut = () => decoder.events.length > 0;
      decoder.type(bytes);
      await decoder.wait(NEVER_MS, isOut);
      const ms = isOut() ? terminal.now - began : null;
      this.listenMs = Math.max(this.listenMs, PAUSE_MS + (ms ?? 0));
      await decoder.wait(this.listenMs);
      decoder.take();
      return { ms };
    });
    await this.recover();
    return measured;
  }

  /** Plays a script. With `isThorough`, the player keeps listening after a right answer, as it does after a wrong one. */
  async play(script: Script, isThorough: boolean): Promise<DecoderAnswers> {
    const answers: Answer[] = [];
    const outcome = await this.guarded(() => this.perform(script, isThorough, answers));
    return 'cause' in outcome ? { answers, failure: outcome } : outcome;
  }

  async stop(): Promise<void> {
    await this.running?.close();
    this.running = undefined;
  }

  /** Plays up to one `reports` step at a time, as the decoder may be restarted after a wrong answer. */
  private async perform(
    { actions, stated }: Script,
    isThorough: boolean,
    answers: Answer[],
  ): Promise<DecoderAnswers> {
    let from = 0;
    for (const [index, action] of actions.slice(0, stated).entries()) {
      const decoder = await this.ready();
      if (action.type !== 'reports') continue;
      const isLast = index === stated - 1;
      const waits =
        actions[index - 1]?.type === 'pass'
          ? [0]
          : isLast && isThorough
            ? [2 * this.listenMs]
            : [...(isLast ? [] : [0]), BRIEF_MS, this.listenMs];
      await decoder.playback.play(actions.slice(from, (from = index + 1)).flatMap(withGapAsPause), {
        observe: async () => (
          answers.push({ index, ...(await this.listen(decoder, action.reports, waits)) }),
          {}
        ),
      });
      if (!answers.at(-1)!.isRight) await this.recover();
    }
    const { playback } = (from < stated && this.running) || {};
    await playback?.play(actions.slice(from, stated).flatMap(withGapAsPause), { observe: () => ({}) });
    if (playback) await this.running!.wait(0);
    return { answers };
  }

  private async listen(decoder: RunningDecoder, reports: Reports, waits: number[]) {
    for (const ms of waits) {
      await decoder.wait(ms);
      if (areReported(reports, decoder.events)) break;
    }
    const events = decoder.take();
    return { events, isRight: areReported(reports, events) };
  }

  /** After a wrong answer the decoder may still hold bytes, which would spoil the next key. If it does, it is replaced. */
  private async recover() {
    const decoder = this.running;
    if (!decoder) return;
    const answer = await this.guarded(async () => {
      decoder.type('=');
      await decoder.wait(this.listenMs);
      return decoder.take();
    });
    if (String(answer) !== '=') await this.stop();
  }

  private async ready(): Promise<RunningDecoder> {
    if (!this.running) await (this.running = new RunningDecoder(this.options)).untilReady();
    return this.running;
  }

  private async guarded<Value>(work: () => Promise<Value>): Promise<Value | DecoderFailure> {
    try {
      return await work();
    } catch (error) {
      if (!this.running) throw error;
      const failure = this.running.failureFrom(error);
      await this.stop();
      return failure;
    }
  }
}
