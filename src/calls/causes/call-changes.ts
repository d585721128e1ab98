// The changes that ignore a call, replace it, or alter its arguments. The ids of causes are made from the keys here.
import { type Call, formatCall } from '../../scenario/call.js';
import { FUNCTIONS, signatureOf } from '../../scenario/functions.js';
import { type Facets, HIDDEN } from '../../scenario/observations.js';
import type { Draft } from '../../scenario/shrink/drafts.js';
import { isExtendedKey, parseValue } from '../../scenario/values.js';
import type { Symptom } from '../results.js';
import { type Change, isOldTimer, TIMERS } from './changes.js';
import type { Experiment } from './experiments.js';
import { settingsIn } from './required-steps.js';
import { isNothing } from './symptom-kinds.js';

/** It changes nothing. */
const IDLE_CALL: Call = { name: 'isendwin', args: [] };

/** Functions that a port may implement as another of the same row. */
const ALIKE = [
  ['cbreak', 'raw'],
  ['nocbreak', 'noraw'],
  ['resizeterm', 'resize_term'],
  ['derwin', 'subwin', 'newwin'],
  ['def_prog_mode', 'def_shell_mode', 'savetty'],
  ['reset_prog_mode', 'reset_shell_mode', 'resetty'],
];

const onCalls =
  (name: string, edit: (call: Call) => Call | false | undefined): Change['action'] =>
  (action) => {
    const call = action.type === 'call' && action.call.name === name && edit(action.call);
    return call ? { type: 'call', call } : undefined;
  };

/** The arguments that a port may treat specially: a switch's position, or else all but the window. */
function valuesOf({ name, args }: Call): string {
  const kinds = signatureOf(name).args;
  return JSON.stringify(
    args.filter((_, i) => (kinds.includes('boolean') ? kinds[i] === 'boolean' : kinds[i] !== 'window')),
  );
}

/** `answer` is what the subject returned for the call. */
function ignoring(call: Call, { returns, with: stored }: Facets): Change[] {
  const [{ name }, answer] = [call, { returns, with: stored }];
  const verb = returns === 'ERR' ? 'failed' : 'did nothing';
  const always = {
    key: name,
    words: `${name}() ${verb}`,
    call,
    answer,
    action: onCalls(name, () => IDLE_CALL),
  };
  const sometimes = {
    ...always,
    key: `${name} ${valuesOf(call).replace(/[1-9]\d*/g, '1')}`,
    words: `${formatCall(call)} ${verb}`,
    action: onCalls(name, (other) => valuesOf(other) === valuesOf(call) && IDLE_CALL),
  };
  return valuesOf(call) === '[]' ? [always] : [always, sometimes];
}

function replacing(call: Call): Change[] {
  const others = ALIKE.find((row) => row.includes(call.name))?.filter((name) => name !== call.name) ?? [];
  return others.flatMap((name) => {
    const dropped = call.args.length - signatureOf(name).args.length;
    const action = onCalls(call.name, (other) => ({ ...other, name, args: other.args.slice(dropped) }));
    return dropped < 0
      ? []
      : { key: `${call.name} as ${name}`, words: `${call.name}() were ${name}()`, call, action };
  });
}

/** A change to one argument of every call of a function. `map` returns false for a value that it leaves. */
function mapping(
  call: Call,
  index: number,
  key: string,
  words: string,
  map: (value: number) => number | false,
): Change {
  const action = onCalls(call.name, (other) => {
    const value = map(other.args[index] as number);
    return (
      value !== false && value !== other.args[index] && { ...other, args: other.args.with(index, value) }
    );
  });
  return {
    key: `${call.name} with argument ${index} ${key}`,
    words,
    call,
    action,
    distorts: isOldTimer(call.name),
  };
}

const nameOfArgument = ({ args }: Call, index: number) =>
  args.length === 1 ? 'its argument' : `argument ${index + 1}`;

/**
 * The same offset for every value, and then another value for this one alone. The latter fits any wrong time, so its key and its
 * variants are tied to the other settings that the example needs: a timeout that is cut only in cooked mode is not the bug that caps it.
 */
function withArgument(call: Call, index: number, to: number, settings: string[]): Change[] {
  const [{ name }, from, argument] = [call, call.args[index] as number, nameOfArgument(call, index)];
  const offset = `${name}() ${to > from ? 'added' : 'took'} ${Math.abs(to - from)} ${to > from ? 'to' : 'from'} ${argument}`;
  const others = settings.filter((step) => ![name, ...(TIMERS[name] ?? [])].includes(step.split('(')[0]!));
  const key = [
    ...(from > 0 ? [] : [`at ${Math.sign(from)}`]),
    to > from ? 'larger' : 'smaller',
    ...others.sort(),
  ].join(' ');
  const words = `${formatCall(call)} were ${formatCall({ ...call, args: call.args.with(index, to) })}`;
  const isAlike = (value: number) => Math.sign(value) === Math.sign(from);
  const variants = [
    // An offset that turns a timeout into a wait for ever, or into none, would fit other bugs by chance.
    mapping(
      call,
      index,
      key,
      `${offset} ${['below', 'at', 'above'][Math.sign(from) + 1]} 0`,
      (value) =>
        isAlike(value) &&
        [from, to].map(Math.sign).includes(Math.sign(value + to - from)) &&
        value + to - from,
    ),
    mapping(
      call,
      index,
      key,
      `${name}() had ${to} for ${argument}`,
      (value) => isAlike(value) && value < to === from < to && to,
    ),
  ].map((variant) => ({
    ...variant,
    only: (draft: Draft) => others.every((step) => settingsIn(draft).includes(step)),
  }));
  const plus = (words: string, isChanged: (value: number) => boolean) =>
    mapping(call, index, `plus ${to - from}`, words, (value) => isChanged(value) && value + to - from);
  return [
    // A negative argument mostly has a meaning of its own, which a port may get right.
    {
      ...plus(offset, () => true),
      needsConfirming: true,
      variants: [plus(`${offset} from 0 up`, (value) => value >= 0)],
    },
    { ...mapping(call, index, key, words, (value) => value === from && to), variants },
  ];
}

/** A port may keep an argument in a narrower type, or drop a switch that is one of several arguments. */
function narrowerArguments(call: Call): Change[] {
  return signatureOf(call.name).args.flatMap((kind, i) => {
    const narrower = (words: string, map: (value: number) => number) => ({
      ...mapping(call, i, words, `${call.name}() ${words} ${nameOfArgument(call, i)}`, map),
      needsConfirming: true as const,
    });
    if (kind === 'boolean') return call.args.length > 2 ? narrower('had FALSE for', () => 0) : [];
    if (!['number', 'key', 'character'].includes(kind)) return [];
    return [
      narrower('kept 8 bits of', (value) => value & 0xff),
      narrower('kept 7 bits of', (value) => value & 0x7f),
      narrower('kept 16 bits of', (value) => (value << 16) >> 16),
    ].filter(({ action }) => action!({ type: 'call', call }));
  });
}

/** With a number one off, or off by as much as the subject's time is, or with the key that the subject returned. */
function otherArguments(call: Call, { facet, got }: Symptom, lag: number, settings: string[]): Change[] {
  return signatureOf(call.name).args.flatMap((kind, i) => {
    const value = call.args[i] as number;
    const isKey = kind === 'key' && facet === 'returns' && !isNothing(got) && !isExtendedKey(got);
    const others = kind === 'number' ? [value + lag, value + 1, value - 1] : isKey ? [parseValue(got)] : [];
    return [...new Set(others)].flatMap((to) => (to === value ? [] : withArgument(call, i, to, settings)));
  });
}

/** mousemask returns the events that it will report, which may be more than were asked for. */
function widerMask(call: Call, { returns = '' }: Facets): Change[] {
  const added =
    call.name === 'mousemask' && !isNothing(returns) && returns !== HIDDEN ? parseValue(returns) : 0;
  if ((added & ~(call.args[0] as number)) === 0) return [];
  const action = onCalls(
    call.name,
    (other) => other.args[0] !== 0 && { ...other, args: [(other.args[0] as number) | added] },
  );
  return [{ key: 'a wider mask', words: `mousemask() added ${returns} to its mask`, call, action }];
}

export function ofCalls({ draft, sides }: Experiment, symptom: Symptom, lag: number): Change[] {
  const settings = settingsIn(draft);
  return draft.actions
    .flatMap((action, index) => (action.type === 'call' ? { call: action.call, index } : []))
    .reverse()
    .flatMap(({ call, index }) => {
      const { reads, limited, createsWindow, topic, args } = FUNCTIONS.get(call.name)!;
      if (reads) return limited ? otherArguments(call, symptom, 0, settings) : [];
      // Drawing only sets the scene: any bug of echo needs something drawn.
      if (topic === 'Drawing' && !args.includes('boolean')) return [];
      // Any wrong result could be imitated by a call that returns it and does nothing, which would explain nothing.
      const answer = sides[1]!.observations[index]?.facets ?? {};
      if (index === symptom.index && (symptom.facet === 'returns' || symptom.facet === 'with'))
        return [
          ...replacing(call),
          ...widerMask(call, answer),
          ...narrowerArguments(call),
          ...otherArguments(call, symptom, 0, settings).filter(({ needsConfirming }) => needsConfirming),
        ];
      return [
        ...(createsWindow ? [] : ignoring(call, answer)),
        ...replacing(call),
        ...widerMask(call, answer),
        ...narrowerArguments(call),
        ...otherArguments(call, symptom, lag, settings),
      ];
    });
}
