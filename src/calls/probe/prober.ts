// Plays short probe scenarios to a subject.
import { Description } from '../../engine/pty/description.js';
import { ClockLost, withRealTimeFallback } from '../../run/real-time.js';
import type { Settings } from '../../run/settings.js';
import { bundledStore } from '../../run/store/choose.js';
import { Terminals } from '../../run/terminals.js';
import type { Verdict } from '../../run/verdict/result.js';
import { parseCall } from '../../scenario/call.js';
import type { Failure } from '../../scenario/failure.js';
import type { Facets } from '../../scenario/observations.js';
import { type Compile, madeScenario } from '../../scenario/scenario.js';
import { emptyScript, functionsCalled } from '../../scenario/script.js';
import { DEFAULT_PATCH } from '../../terminal/dialects.js';
import { compileEntry, withNumbersOf } from '../../terminal/terminfo/writing.js';
import { compare } from '../compare.js';
import type { Implementation } from '../implementation.js';
import type { Declaration } from '../protocol/declaration.js';
import { subjectFor } from '../runner.js';
import { timingOn } from '../timing.js';

const PROBE_TERMINAL = 'conformance-probe';
/** Key strings that no real terminal uses for the up arrow. */
const PROBE_STRINGS = {
  kcuu1: '\x1b[97;3q',
  clear: '\x1b[H\x1b[J',
  cup: '\x1b[%i%p1%d;%p2%dH',
  cr: '\r',
  el: '\x1b[K',
};

export const ON_PROBE_TERMINAL = `the terminal is "${PROBE_TERMINAL}"`;

export interface Answer {
  failure?: Failure;
  /** What was observed at each call, in order. */
  calls: Facets[];
  /** The first difference from what the steps state. */
  verdict: Verdict;
}

export class Prober {
  private readonly terminals = new Terminals(bundledStore());
  private readonly subjects: Implementation[] = [];
  subject: Implementation;
  /** The waits that the subject's clock was found not to see. */
  readonly escapes = new Set<string>();

  constructor(
    private readonly settings: Settings,
    private readonly compile: Compile,
  ) {
    this.subject = this.assume({});
  }

  /** From now on the subject is taken to have declared this. */
  assume(assumed: Partial<Declaration>): Implementation {
    this.subjects.push((this.subject = subjectFor(this.settings, assumed)));
    return this.subject;
  }

  /** A step that makes these calls, leaving out those that the subject lacks. */
  async calling(...calls: string[]): Promise<string[]> {
    const declaration = await this.subject.declaration();
    const offered = calls.filter(
      (call) => 'calls' in declaration && declaration.calls.includes(parseCall(call).name),
    );
    return offered.map((call) => `the program calls ${call}`);
  }

  /** Plays the steps. Returns undefined if the subject lacks a call that they make. */
  async ask(...texts: string[]): Promise<Answer | undefined> {
    const steps = texts.map((text) => ({
      keyword: '*',
      text,
      line: 0,
      inBackground: false,
      table: undefined,
      docString: undefined,
    }));
    const { script } = this.compile({ ...madeScenario('probe', '', 0, emptyScript()), steps });
    const declaration = await this.subject.declaration();
    if ('calls' in declaration && !functionsCalled(script).every((name) => declaration.calls.includes(name)))
      return undefined;
    const { terminal } = script.setup;
    const description =
      terminal === PROBE_TERMINAL
        ? new Description(terminal, withNumbersOf(4, compileEntry(terminal, PROBE_STRINGS)))
        : await this.terminals.describe(terminal);
    const conditions = { description, patch: DEFAULT_PATCH, dialect: 'ncurses' };
    const timing = await this.subject.timing();
    const { value: side, lost } = await withRealTimeFallback(async (clock) => {
      const played = await this.subject.play(script, conditions, timingOn(clock, timing));
      if (played.trace.failure?.kind === 'unseen') throw new ClockLost('subject', played.trace.failure);
      return played;
    });
    if (lost) this.escapes.add(lost.failure.cause);
    const { observations, failure } = side.trace;
    const calls = observations.map(({ facets }) => facets).filter(({ returns }) => returns !== undefined);
    return { failure, calls, verdict: compare(script, [side], description.lookUp) };
  }

  async close(): Promise<void> {
    await Promise.all(this.subjects.map((subject) => subject.close()));
  }
}
