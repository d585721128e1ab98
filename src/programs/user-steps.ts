// Turns what was typed into a user's steps: keys by name, pastes and clicks. Plain text and the rest stay bytes.
import type { Description } from '../engine/pty/description.js';
import { ALL_KEYS } from '../engine/pty/recorded-inputs.js';
import { sentBy } from '../engine/pty/terminal-recordings.js';
import { withKeyNames } from '../engine/typing/key-spelling.js';
import type { Typed } from '../engine/typing/typed.js';
import type { Bytes } from '../scenario/bytes.js';
import type { TerminalEvent } from '../scenario/events.js';
import { bestNameOfKey } from '../terminal/key-names.js';

/** What a terminal sends in answer to a question. The player's terminal gives its own answers. `\e[1;2R` is also a key. */
const REPLY =
  /\x1b(?:\[(?:[?>][\d;]*[cmu]|\??[\d;]+\$y|\??(?!1;[2-8]R)\d+;\d+(?:;1)?R|0n|[468];\d+;\d+t)|[\]P_][^\x07\x1b]+(?:\x07|\x1b\\))/g;
const PASTE = /\x1b\[200~([^]*?)\x1b\[201~/;
const LEFT_BUTTON = /^\x1b\[<0;(\d+);(\d+)([Mm])$/;
const UNIT = /\x1b\x1b?(?:\[M[^]{3}|\[\[?[ -?]*[@-~]|O[!-~])|\x1b[^\x1b]?|[\0-\x1f\x7f]|[^\0-\x1f\x7f]+/g;

/** For each sequence that xterm or kitty sends in any mode, the key with the fewest modifiers that gives it. */
function keysByBytes(): Map<Bytes, string> {
  const plainestFirst = ALL_KEYS.toSorted((a, b) => a.split('+').length - b.split('+').length);
  const keyboards = (['xterm', 'kitty'] as const).flatMap((emulator) => [...sentBy(emulator).values()]);
  const names = [...plainestFirst, ...plainestFirst.map((name) => `release ${name}`)];
  const pairs = keyboards.flatMap((keyboard) => names.map((name) => [keyboard.get(name), name] as const));
  return new Map(pairs.filter((pair): pair is [Bytes, string] => pair[0] !== undefined).toReversed());
}

const sending = (piece: Bytes | { capability: string }): TerminalEvent => ({ type: 'send', bytes: [piece] });

const clickIn = (event: TerminalEvent | undefined) =>
  event?.type === 'send' && typeof event.bytes[0] === 'string' ? LEFT_BUTTON.exec(event.bytes[0]) : null;

/** Joins each press of the left button with a release that follows it in the same place. */
function withClicks(events: Typed['events']): Typed['events'] {
  const isClick = (i: number) => {
    const [down, up] = [clickIn(events[i]?.event), clickIn(events[i + 1]?.event)];
    return down?.[3] === 'M' && up?.[0] === `${down[0].slice(0, -1)}m`;
  };
  return events.flatMap((one, i) => {
    if (!isClick(i)) return isClick(i - 1) ? [] : one;
    const [, x, y] = clickIn(one.event)!;
    return { at: one.at, event: { type: 'click', target: [Number(y) - 1, Number(x) - 1] } as const };
  });
}

/** Keys go by name, so that those typed at another terminal come out as the scenario's terminal sends them. */
export function asUserSteps(typed: Typed, typedAt: Description, playedAt: Description): Typed {
  const keys = keysByBytes();
  const eventsOfUnit = (unit: Bytes): TerminalEvent[] => {
    if (/^[^\0-\x1f\x7f]/.test(unit)) return [sending(unit)];
    const [piece, more] = withKeyNames(unit, typedAt);
    const capability = typeof piece === 'object' && !more ? piece.capability : undefined;
    const described = capability && bestNameOfKey(capability, typedAt.terminfo);
    const key = described && ALL_KEYS.includes(described) ? described : keys.get(unit);
    // A press is followed by its release wherever the program has asked for that.
    if (key) return key.startsWith('release ') ? [] : [{ type: 'press', key }];
    return [sending(capability && playedAt.terminfo.string(capability) ? { capability } : unit)];
  };
  const eventsOf = (bytes: Bytes) =>
    bytes
      .split(PASTE)
      .flatMap((part, i): TerminalEvent[] =>
        i % 2
          ? [{ type: 'paste', text: part.replace(/\r\n?/g, '\n') }]
          : (part.replace(REPLY, '').match(UNIT) ?? []).flatMap(eventsOfUnit),
      );

  // A long paste is read in several parts.
  const whole: Typed['events'] = [];
  for (const one of typed.events) {
    const last = whole.at(-1)?.event;
    const before = last?.type === 'send' ? last.bytes.join('') : '';
    const isInPaste = before.lastIndexOf('\x1b[200~') > before.lastIndexOf('\x1b[201~');
    if (isInPaste && one.event.type === 'send')
      whole.at(-1)!.event = sending(before + one.event.bytes.join(''));
    else whole.push({ ...one });
  }
  const events = whole.flatMap(({ at, event }) =>
    (event.type === 'send' ? eventsOf(event.bytes.join('')) : [event]).map((one) => ({ at, event: one })),
  );
  return { ...typed, events: withClicks(events) };
}
