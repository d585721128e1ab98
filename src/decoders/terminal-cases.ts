// Plays the bundled cases of one terminal to a decoder. What is typed depends on the modes that it set, and on how long it waits.
// Known-failure files hold the titles that are made here.
import { type Description, keysOf } from '../engine/pty/description.js';
import { emulatorOf } from '../engine/pty/terminal-recordings.js';
import type { TerminalOutput } from '../run/kind.js';
import { judgeOnBestClock } from '../run/real-time.js';
import { because } from '../run/verdict/reasons.js';
import { isFailure, resultOf, type Verdict } from '../run/verdict/result.js';
import { type Bytes, quote } from '../scenario/bytes.js';
import { controlCases, WHOLE_CHARACTERS } from './any-terminal.js';
import { type Case, describeEvents } from './case.js';
import {
  describedKeys,
  edgeCase,
  edgesOf,
  holdsNoKey,
  type Key,
  splitCase,
  wholeCase,
} from './described-keys.js';
import type { InputKind } from './input-kinds.js';
import { isTimed, judgeDecoder, scenarioOfCase, verdictOnFailure, verdictOnStart } from './judge.js';
import { ENDLESS_PASTE, inputCase, otherInputs } from './other-input.js';
import type { DecoderPlayer } from './player.js';
import { becauseOfDecoder } from './reasons.js';
import { recordedKeys } from './recorded-keys.js';
import type { KeyReport } from './results.js';
import type { DecoderModes } from './running.js';

const LONGEST_GAP_MS = 20;
const ESC = '\x1b';
/** More cases than any terminal has, so that each has a line number of its own. */
const LINES_A_TERMINAL = 10_000;

export class TerminalCases {
  private readonly findings: TerminalOutput & { keys: KeyReport[] } = { cases: [], keys: [] };
  /** The decoder's measured wait after each prefix. Undefined where the decoder failed at that prefix. */
  private readonly waits = new Map<Bytes, number | null | undefined>();
  /** The keys that the decoder named correctly, each with the name that it gave. */
  private readonly good: [Bytes, string][] = [];
  private readonly typed = new Set<Bytes>();
  private readonly sequences: Bytes[];

  constructor(
    private readonly player: DecoderPlayer,
    private readonly description: Description,
    /** The terminal's place among those of the run. */
    private readonly place: number,
  ) {
    this.sequences = keysOf(description).map(description.lookUp);
  }

  /** Plays all cases. The long paste is optional, as it is slow and differs little between terminals. */
  async run(pastes: boolean, refusal: Verdict | false): Promise<TerminalOutput> {
    const asked = refusal || (await this.player.start());
    try {
      if ('outcome' in asked) this.note('start', asked);
      else if ('cause' in asked) this.note('start', verdictOnStart(asked));
      else await this.typeAll(asked, pastes);
      return this.findings;
    } finally {
      await this.player.stop();
    }
  }

  private async typeAll(asked: DecoderModes, pastes: boolean) {
    const { description, player, findings } = this;
    const isFree = (bytes: Bytes) => holdsNoKey(bytes, this.sequences);
    const emulator = emulatorOf(description.name);
    const described = describedKeys(description, asked);
    if (player.isExact && isFree(ESC))
      findings.escapeTimeout = await this.waitAfter(ESC, 'the escape timeout');

    for (const key of described) {
      const { events, outcome } = await this.typeKey(key, wholeCase(key));
      const got = events ? describeEvents(events) : '';
      findings.keys.push({
        terminal: description.name,
        capability: key.title,
        bytes: key.bytes,
        expected: key.names[0]!,
        got,
        outcome,
      });
    }
    for (const key of emulator ? recordedKeys(emulator, asked, described) : [])
      if ((await this.typeKey(key, key.whole)).outcome === 'match')
        for (const held of key.repeatAndRelease) await this.judge(held);

    for (const control of controlCases(this.typed, described, asked)) await this.judge(control);
    await this.typeEdges(asked, pastes);

    const isAnsi = this.sequences.some((key) => /^\x1b[[O]/.test(key));
    for (const input of isAnsi ? otherInputs(emulator, asked, isFree) : []) {
      const { outcome } = await this.judge(inputCase(input));
      const cuts = outcome === 'match' && emulator ? await this.cutsOf(input.bytes) : [];
      if (Array.isArray(cuts) && cuts.length > 0) await this.judge(inputCase(input, cuts));
    }
    if (emulator && asked.modes.isOn(2004)) await this.judge(ENDLESS_PASTE);
  }

  /** Types a key whole and, if that is decoded correctly, split at every byte. */
  private async typeKey(key: Key, whole: Case) {
    if (!whole.obstacle) this.typed.add(key.bytes);
    const judged = await this.judge(whole);
    if (judged.outcome !== 'match' || judged.events?.length !== 1) return judged;
    this.good.push([key.bytes, judged.events[0]!]);
    // Alt is ESC with a key right behind it, so a pause may part the two.
    if (key.bytes.length < 2 || (whole.edition > 1 && !/^\x1b[[O]./.test(key.bytes))) return judged;
    const cuts = await this.cutsOf(key.bytes);
    const input: InputKind = whole.edition > 1 ? whole.input : 'split keys';
    // Earlier editions did not accept this name for the whole key, and so never typed the key split.
    const edition = key.laterNames?.includes(judged.events[0]!) ? 4 : whole.edition;
    const split = { ...splitCase(key, Array.isArray(cuts) ? cuts : []), input, edition };
    if (Array.isArray(cuts)) await this.judge(split);
    else if (whole.edition === 1) await this.judge({ ...split, actions: whole.actions, obstacle: cuts });
    return judged;
  }

  private async typeEdges({ modes }: DecoderModes, pastes: boolean) {
    const timeout = this.findings.escapeTimeout;
    const [bytes, name] = this.good.find(([key]) => /^\x1b./.test(key)) ?? [];
    if (bytes && name && timeout && timeout > 1)
      await this.judge(
        edgeCase(
          { title: 'a key split just inside the timeout', parts: [ESC, bytes.slice(1)], right: [[name]] },
          timeout - 1,
        ),
      );
    const gap = gapWithin([...this.waits.values()][0]);
    const whole = WHOLE_CHARACTERS.filter(({ parts }) => holdsNoKey(parts.join(''), this.sequences));
    const wrong = new Set<string | undefined>();
    for (const edge of [...whole, ...edgesOf(this.good, this.sequences, pastes)]) {
      const needsClock = (edge.hasEscape || edge.parts.length > 1) && !this.player.isExact;
      const isSpeltOtherwise = edge.hasEscape && modes.kittyFlags & 9;
      const obstacle = isSpeltOtherwise
        ? becauseOfDecoder('kittySpelling')
        : needsClock
          ? because('needsVirtualClock')
          : undefined;
      const one = { ...edgeCase(edge, Math.floor(gap / edge.parts.length)), obstacle };
      if (wrong.has(edge.follows)) one.obstacle ??= becauseOfDecoder('failsWhole');
      if ((await this.judge(one)).outcome === 'mismatch') wrong.add(edge.title);
    }
  }

  /** The offsets at which these bytes can be split, with a pause for each, or a verdict that says why there are none. */
  private async cutsOf(bytes: Bytes): Promise<[at: number, gap: number][] | Verdict> {
    if (!this.player.isExact) return becauseOfDecoder('splitNeedsVirtualClock');
    const hasEscape = this.sequences.some((key) => key.startsWith(ESC));
    // Where no key starts with ESC, a decoder has no cause to wait after one.
    const escapeWait = hasEscape
      ? this.waits.get(ESC)
      : await this.waitAfter(
          this.good.find(([key]) => key.length > 1)![0].charAt(0),
          "the timeout after a key's first byte",
        );
    if (!hasEscape && typeof escapeWait !== 'number') return becauseOfDecoder('unknownTimeout');
    // A decoder that takes a lone ESC at once may still wait once a sequence has begun.
    const opening = /\x1b[[O]/.exec(bytes)?.[0];
    const later =
      escapeWait === 0 && opening
        ? await this.waitAfter(opening, `the timeout after ${quote(opening)}`)
        : escapeWait;
    const cuts = Array.from(
      { length: bytes.length - 1 },
      (_, i) => [i + 1, bytes[i] === ESC ? escapeWait : later] as const,
    ).filter(([, wait]) => wait !== 0);
    return cuts.length > 0 ? cuts.map(([at, wait]) => [at, gapWithin(wait)]) : becauseOfDecoder('noTimeout');
  }

  /** Measures the decoder's wait after these bytes. If the decoder fails at them, that is reported under `title`. */
  private async waitAfter(bytes: Bytes, title: string): Promise<number | null | undefined> {
    if (this.waits.has(bytes)) return this.waits.get(bytes);
    const measured = await this.player.waitAfter(bytes);
    if ('cause' in measured)
      this.note(title, verdictOnFailure(measured, `a lone ${quote(bytes)}`), bytes.length > 1 ? 3 : 1);
    return this.waits.set(bytes, 'cause' in measured ? undefined : measured.ms).get(bytes);
  }

  private get nextLine(): number {
    return this.place * LINES_A_TERMINAL + this.findings.cases.length + 1;
  }

  private async judge(one: Case) {
    const { player } = this;
    const scenario = scenarioOfCase(one, this.description.name, this.nextLine, one.edition);
    let events: string[] | undefined;
    const obstacle =
      one.obstacle ??
      (isTimed(scenario.script) && !player.isExact ? because('needsVirtualClock') : undefined);
    const verdict =
      obstacle ??
      (await judgeOnBestClock(async (clock) => {
        // A sanitizer uses ptrace as the decoder dies, which the supervisor prevents, so this case is played in real
        // time.
        const own = clock === 'real' ? player.inRealTime() : undefined;
        const judged = await judgeDecoder(own ?? player, scenario.script, one).finally(() => own?.stop());
        events = judged.events;
        return judged.verdict;
      }));
    const result = resultOf(isFailure(verdict) ? scenario : { ...scenario, steps: [] }, verdict);
    this.findings.cases.push({
      result: { ...result, input: one.input, ...(one.relaxedIn && { relaxedIn: one.relaxedIn }) },
      edition: one.edition,
    });
    return { outcome: verdict.outcome, events };
  }

  private note(title: string, verdict: Verdict, edition = 1) {
    const scenario = scenarioOfCase({ title, actions: [] }, this.description.name, this.nextLine, edition);
    this.findings.cases.push({ result: resultOf({ ...scenario, steps: [] }, verdict), edition });
  }
}

const gapWithin = (wait: number | null | undefined) =>
  wait === null ? LONGEST_GAP_MS : Math.min(LONGEST_GAP_MS, (wait ?? 0) >> 1);
