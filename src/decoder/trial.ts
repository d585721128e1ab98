// Puts a decoder through the keys of one terminal, and through the edges.
import { Description, keysOf } from '../player/description.js';
import { type Bytes, quote } from '../script/bytes.js';
import { skipped } from '../verdict/plan.js';
import type { Outcome, Verdict } from '../verdict/result.js';
import { cutShort } from '../verdict/symptoms.js';
import { type EdgeCase, edgeCases, type KeyCase, keyCases } from './cases.js';
import { Desk, type DeskOptions } from './desk.js';
import { describeEvents, faultIn, UNKNOWN } from './events.js';

export interface KeyReport {
  terminal: string;
  capability: string;
  bytes: Bytes;
  expected: string;
  got: string;
  outcome: Outcome;
}

export interface Findings {
  /** Each with its title, as in "kcuu1 split". */
  verdicts: [string, Verdict][];
  keys: KeyReport[];
  /** Null if it never gives up; undefined if it was not measured. */
  escapeTimeout?: number | null;
}

/** A lone ESC that has not come out by then never will. */
const NEVER_MS = 30_000;
/** For a decoder with no escape timer, and for one that looks only now and then. */
const PAUSE_MS = 100;

const LONGEST_GAP_MS = 20;
const ESC = '\x1b';

const unjudged = (reason: string): Verdict => ({
  ...skipped(reason),
  ...(reason.includes('decoder') && { dodged: true }),
});
const wrong = (reason: string, details: string[]): Verdict => ({
  outcome: 'mismatch',
  reason,
  kind: reason,
  details,
});

export class Trial {
  private readonly findings: Findings = { verdicts: [], keys: [] };
  private desk: Desk | undefined;
  private settling = PAUSE_MS;

  constructor(
    private readonly options: DeskOptions,
    private readonly description: Description,
    private readonly pastes: boolean,
  ) {}

  async run(): Promise<Findings> {
    const { findings, description } = this;
    const started = await this.guarded('the start', () => this.start());
    if ('outcome' in started) return { ...findings, verdicts: [['start', started]] };
    try {
      const sequences = keysOf(description).map(description.lookUp);
      const isFree = (bytes: Bytes) => !sequences.some((key) => bytes.includes(key));
      const isExact = this.options.supervisor !== undefined;
      const cases = keyCases(description, started.keypadOn, started.modes);
      if (isExact && isFree(ESC)) findings.escapeTimeout = await this.timeoutAfter(ESC, 'the escape timeout');
      const { escapeTimeout } = findings;
      this.settling = PAUSE_MS + (escapeTimeout ?? 0);
      // Where no key starts with ESC, a decoder has no cause to wait after one.
      const lead = sequences.some((key) => key.startsWith(ESC))
        ? undefined
        : cases.find(({ bytes, obstacle }) => bytes.length > 1 && !obstacle)?.bytes.charAt(0);
      const { gap, unsplit } = !isExact
        ? { gap: 0, unsplit: 'a key can be split only on the virtual clock' }
        : await this.gapWithinKeys(lead);

      const good: [Bytes, string][] = [];
      for (const key of cases) {
        const name = await this.whole(key);
        if (!name) continue;
        good.push([key.bytes, name]);
        if (key.bytes.length > 1)
          findings.verdicts.push([
            `${key.capability} split`,
            unsplit ? unjudged(unsplit) : await this.split(key, gap),
          ]);
      }
      const [bytes, name] = good.find(([key]) => /^\x1b./.test(key)) ?? [];
      if (bytes && name && escapeTimeout && escapeTimeout > 1) {
        const edge = {
          title: 'a key split just inside the timeout',
          parts: [ESC, bytes.slice(1)],
          right: [[name]],
        };
        findings.verdicts.push([edge.title, await this.edge(edge, escapeTimeout - 1)]);
      }
      for (const edge of edgeCases(good, isFree, this.pastes)) {
        const isTimed = edge.parts.length > 1 || /ESC|Alt/.test(edge.title);
        findings.verdicts.push([
          edge.title,
          isTimed && !isExact
            ? skipped('it needs the virtual clock')
            : await this.edge(edge, Math.floor(gap / edge.parts.length)),
        ]);
      }
      return findings;
    } finally {
      await this.stop();
    }
  }

  private start() {
    return (this.desk = new Desk(this.options, this.description)).untilReady();
  }

  private async stop() {
    await this.desk?.close();
    this.desk = undefined;
  }

  /** `what` says what is being typed, in case the decoder fails at it. */
  private async guarded<Value>(what: string, work: () => Promise<Value>): Promise<Value | Verdict> {
    try {
      return await work();
    } catch (error) {
      if (!this.desk) throw error;
      const { kind, cause, output } = this.desk.blame(error);
      await this.stop();
      const reason = `the decoder ${cause}`;
      if (kind !== 'crash' && kind !== 'hang') return unjudged(reason);
      return { outcome: kind, reason, kind: reason, details: [`at ${what}; its last output: ${output}`] };
    }
  }

  private async press(parts: Bytes[], gap: number, settling = this.settling): Promise<string[]> {
    if (!this.desk) await this.start();
    for (const [index, part] of parts.entries()) {
      await this.desk!.type(part);
      await this.desk!.wait(index < parts.length - 1 ? gap : settling);
    }
    return this.desk!.take();
  }

  /** A runtime spends real time on its own timers, so the whole timeout is waited out only in doubt. */
  private async pressKey(parts: Bytes[], gap: number, names: string[]): Promise<string[]> {
    const events = await this.press(parts, gap, LONGEST_GAP_MS);
    return events.length === 1 && names.includes(events[0]!)
      ? events
      : [...events, ...(await this.press([''], 0))];
  }

  /** After a surprise it may still hold bytes, which would spoil the next key. */
  private async recover() {
    const events = await this.guarded('"="', () => this.press(['='], 0));
    if (String(events) !== '=') await this.stop();
  }

  /** How long a pause a key may have in it, or why it may have none. `lead` is the keys' first byte, if that is not ESC. */
  private async gapWithinKeys(lead: Bytes | undefined): Promise<{ gap: number; unsplit?: string }> {
    const timeout = lead
      ? await this.timeoutAfter(lead, "the timeout after a key's first byte")
      : this.findings.escapeTimeout;
    if (timeout === 0) return { gap: 0, unsplit: 'the decoder does not wait for the rest of a key' };
    if (typeof timeout === 'number') {
      this.settling = Math.max(this.settling, PAUSE_MS + timeout);
      return { gap: Math.min(LONGEST_GAP_MS, timeout >> 1) };
    }
    if (lead)
      return {
        gap: 0,
        unsplit: "the decoder reports nothing for a key's first byte, so its timeout is not known",
      };
    return { gap: timeout === null ? LONGEST_GAP_MS : 0 };
  }

  /** Undefined if the decoder fails at the byte, which is then a verdict with this title. */
  private async timeoutAfter(byte: Bytes, title: string): Promise<number | null | undefined> {
    const timeout = await this.guarded(`a lone ${quote(byte)}`, () => this.measureWait(byte));
    if (timeout === null || typeof timeout === 'number') return timeout;
    this.findings.verdicts.push([title, timeout]);
    return undefined;
  }

  /** The least time after which a lone byte has come out. */
  private async measureWait(byte: Bytes): Promise<number | null> {
    const isOutAfter = async (ms: number, flush: number) => {
      const isOut = (await this.press([byte], 0, ms)).length > 0;
      if (!isOut && (await this.press([''], 0, flush)).length === 0) await this.stop();
      return isOut;
    };
    let [low, high] = [-1, 1024];
    for (; !(await isOutAfter(high, 0)); high *= 2) if ((low = high) > NEVER_MS) return null;
    for (const most = high; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (await isOutAfter(middle, most)) high = middle;
      else low = middle;
    }
    return high;
  }

  /** Returns the decoder's name for the key, if that is right. */
  private async whole({ capability, bytes, names, obstacle }: KeyCase): Promise<string | undefined> {
    const events = obstacle
      ? unjudged(obstacle)
      : await this.guarded(`${capability} ${quote(bytes)}`, () => this.pressKey([bytes], 0, names));
    const got = Array.isArray(events) ? describeEvents(events) : '';
    const isRight = Array.isArray(events) && events.length === 1 && names.includes(events[0]!);
    const details = [`${capability} ${quote(bytes)} is ${names[0]}, and it gave ${got}`];
    let verdict: Verdict = { outcome: 'match' };
    if (!Array.isArray(events)) verdict = events;
    else if (got === UNKNOWN)
      verdict = { outcome: 'unsupported', reason: 'the decoder has no name for it', details, dodged: true };
    else if (!isRight) verdict = wrong(`a key ${faultIn(events, names)}`, details);
    if (!isRight && Array.isArray(events)) await this.recover();
    this.findings.verdicts.push([capability, verdict]);
    this.findings.keys.push({
      terminal: this.description.name,
      capability,
      bytes,
      expected: names[0]!,
      got,
      outcome: verdict.outcome,
    });
    return isRight ? events[0] : undefined;
  }

  private async split({ capability, bytes, names }: KeyCase, gap: number): Promise<Verdict> {
    const faults: [reason: string, detail: string][] = [];
    for (let cut = 1; cut < bytes.length; cut++) {
      const events = await this.guarded(`${capability} ${quote(bytes)}, split`, () =>
        this.pressKey([bytes.slice(0, cut), bytes.slice(cut)], gap, names),
      );
      if (!Array.isArray(events)) return events;
      if (events.length === 1 && names.includes(events[0]!)) continue;
      const detail = `${capability} ${quote(bytes)} is ${names[0]}; split after ${quote(bytes.slice(0, cut))} it gave ${describeEvents(events)}`;
      faults.push([`a key that is split within the decoder's own timeout ${faultIn(events, names)}`, detail]);
      await this.recover();
    }
    return faults[0]
      ? wrong(
          faults[0][0],
          faults.map(([, detail]) => detail),
        )
      : { outcome: 'match' };
  }

  private async edge({ title, parts, right, tailOnly }: EdgeCase, gap: number): Promise<Verdict> {
    // Where ESC ESC begins a key, each of the two may wait out the timeout.
    const events = await this.guarded(title, () => this.press(parts, gap, 2 * this.settling));
    if (!Array.isArray(events)) return events;
    const isRight = right.some(
      (list) => (tailOnly ? events.slice(-list.length) : events).join('\n') === list.join('\n'),
    );
    if (isRight) return { outcome: 'match' };
    await this.recover();
    const wanted = `${tailOnly ? 'end in' : 'give'} ${right.map(describeEvents).join(' or ')}`;
    const details = [
      `${cutShort(quote(parts.join('')), 50)} should ${wanted}, and it gave ${describeEvents(events)}`,
    ];
    if (String(events) === UNKNOWN && !tailOnly && parts.length === 1 && right[0]!.length < 3)
      return { outcome: 'unsupported', reason: 'the decoder has no name for it', details, dodged: true };
    return wrong(`${title.replace(/^\S split/u, 'a character split')} goes wrong`, details);
  }
}
