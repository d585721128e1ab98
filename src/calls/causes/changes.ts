// Changes to a scenario that make the reference imitate a bug. If ncurses without noecho() does just what the subject
// does with it, the subject ignores noecho(), wherever that shows. The ids of causes are made from the keys here.
import { quote } from '../../scenario/bytes.js';
import { type Call, formatCall, parseCall } from '../../scenario/call.js';
import { FUNCTIONS, signatureOf } from '../../scenario/functions.js';
import { BLOCKS, type Facets, HIDDEN } from '../../scenario/observations.js';
import { type Action, describeSetup, type Setup } from '../../scenario/script.js';
import { type Draft, isRead, typedBy } from '../../scenario/shrink/drafts.js';
import { sortOf, unitsOf } from '../../scenario/shrink/typed-units.js';
import { isExtendedKey, parseValue } from '../../scenario/values.js';
import type { Symptom } from '../results.js';
import type { Experiment } from './experiments.js';
import { requiredStepsOf } from './required-steps.js';
import { NO_EVENT, plainerSetups } from './simpler.js';
import { familyOf, isNothing } from './symptom-kinds.js';

export interface Change {
  /** Changes with one key are one bug. */
  key: string;
  /** Completes "as if …". It also identifies the change. */
  words: string;
  /** The call that the words name. */
  call?: Call;
  /** The action to play in the place of one, or undefined to leave it. */
  action?(action: Action): Action | undefined;
  /** What a changed call returns, where that is not what its replacement returns. */
  answer?: Facets;
  /** It fits too much by chance, and is believed only if other scenarios confirm it. */
  needsConfirming?: true;
  /** Limits the scenarios that the change is tried on. */
  only?(draft: Draft): boolean;
  /** The start state to play, or undefined to leave it. */
  setup?(setup: Setup): Setup | undefined;
  /** A call to make before all others. */
  first?: Call;
  /** The reads that return their input late, and by how much. */
  delay?: { reads(call: Call): boolean; ms: number };
  /** The same mistake with other numbers. These are tried on other scenarios too. */
  variants?: Change[];
  /** A function returns or stores one value for another. What else that does to the library is not imitated. */
  recode?: { name: string; facet: 'returns' | 'with'; map(value: string): string };
}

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

/** Whether a change does anything to a script's actions up to `last`. */
export function appliesTo(change: Change, { setup, actions }: Draft, last = Infinity): boolean {
  const touches = (action: Action) =>
    change.action?.(action) ??
    (change.recode && action.type === 'call' ? action.call.name === change.recode.name : undefined) ??
    (isRead(action) ? change.delay?.reads(action.call) : undefined) ??
    (change.first && action.type === 'call' && TIMERS[change.first.name]!.includes(action.call.name));
  if (change.only?.({ setup, actions }) === false) return false;
  return change.setup?.(setup) !== undefined || actions.some((action, i) => i <= last && touches(action));
}

/** The calls that set a timer which has a default, each with the calls that put that timer to use. */
const TIMERS: Record<string, string[]> = {
  set_escdelay: ['keypad', 'get_escdelay', 'ESCDELAY'],
  mouseinterval: ['mousemask', 'mouseinterval'],
};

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
  return { key: `${call.name} with argument ${index} ${key}`, words, call, action };
}

const nameOfArgument = ({ args }: Call, index: number) =>
  args.length === 1 ? 'its argument' : `argument ${index + 1}`;

/** The same offset for every value, and then another value for this one alone. */
function withArgument(call: Call, index: number, to: number): Change[] {
  const [{ name }, from, argument] = [call, call.args[index] as number, nameOfArgument(call, index)];
  const offset = `${name}() ${to > from ? 'added' : 'took'} ${Math.abs(to - from)} ${to > from ? 'to' : 'from'} ${argument}`;
  const key = `${from > 0 ? '' : `at ${Math.sign(from)} `}${to > from ? 'larger' : 'smaller'}`;
  const words = `${formatCall(call)} were ${formatCall({ ...call, args: call.args.with(index, to) })}`;
  const isAlike = (value: number) => Math.sign(value) === Math.sign(from);
  const variants = [
    mapping(
      call,
      index,
      key,
      `${offset} at ${Math.sign(from)}`,
      (value) => isAlike(value) && value + to - from,
    ),
    mapping(
      call,
      index,
      key,
      `${name}() had ${to} for ${argument}`,
      (value) => isAlike(value) && value < to === from < to && to,
    ),
  ];
  return [
    {
      ...mapping(call, index, `plus ${to - from}`, offset, (value) => value + to - from),
      needsConfirming: true,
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
function otherArguments(call: Call, { facet, got }: Symptom, lag: number): Change[] {
  return signatureOf(call.name).args.flatMap((kind, i) => {
    const value = call.args[i] as number;
    const isKey = kind === 'key' && facet === 'returns' && !isNothing(got) && !isExtendedKey(got);
    const others = kind === 'number' ? [value + lag, value + 1, value - 1] : isKey ? [parseValue(got)] : [];
    return [...new Set(others)].flatMap((to) => (to === value ? [] : withArgument(call, i, to)));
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

function ofCalls({ draft, sides }: Experiment, symptom: Symptom, lag: number): Change[] {
  return draft.actions
    .flatMap((action, index) => (action.type === 'call' ? { call: action.call, index } : []))
    .reverse()
    .flatMap(({ call, index }) => {
      const { reads, limited, createsWindow, topic, args } = FUNCTIONS.get(call.name)!;
      if (reads) return limited ? otherArguments(call, symptom, 0) : [];
      // Drawing only sets the scene: any bug of echo needs something drawn.
      if (topic === 'Drawing' && !args.includes('boolean')) return [];
      // Any wrong result could be imitated by a call that returns it and does nothing, which would explain nothing.
      const answer = sides[1]!.observations[index]?.facets ?? {};
      if (index === symptom.index && (symptom.facet === 'returns' || symptom.facet === 'with'))
        return [
          ...replacing(call),
          ...widerMask(call, answer),
          ...narrowerArguments(call),
          ...otherArguments(call, symptom, 0).filter(({ needsConfirming }) => needsConfirming),
        ];
      return [
        ...(createsWindow ? [] : ignoring(call, answer)),
        ...replacing(call),
        ...widerMask(call, answer),
        ...narrowerArguments(call),
        ...otherArguments(call, symptom, lag),
      ];
    });
}

function ofStartState({ setup }: Draft): Change[] {
  return plainerSetups(setup).flatMap((plainer) => {
    const step = describeSetup(setup).find((one) => !describeSetup(plainer).includes(one));
    const key = [...requiredStepsOf({ setup, actions: [] }).keys()].find(
      (name) => !requiredStepsOf({ setup: plainer, actions: [] }).has(name),
    );
    // Most of what goes wrong at an edge, or on an odd terminal, goes right without.
    if (!step || !key || ['size', 'terminal', 'stty', 'job'].includes(key)) return [];
    const has = (other: Setup) => requiredStepsOf({ setup: other, actions: [] }).has(key);
    const without = (other: Setup) =>
      has(other) ? plainerSetups(other).find((one) => !has(one)) : undefined;
    const ofValue = (other: Setup) =>
      other.environment[key] === setup.environment[key] ? without(other) : undefined;
    const value = setup.environment[key];
    return [
      { key, words: `it ignored ${key}`, setup: without },
      ...(value ? [{ key, words: `it ignored ${key}=${value}`, setup: ofValue }] : []),
    ];
  });
}

/** They hold the keys with modifiers, and the form of the mouse's reports. A port may have the one and not the other. */
function withoutExtendedCapabilities(draft: Draft): Change[] {
  const uses = (name: string) => draft.actions.some((one) => one.type === 'call' && one.call.name === name);
  const off = parseCall('use_extended_names(FALSE)');
  const what = uses('mousemask') ? 'the mouse' : 'keys';
  const change: Change = {
    key: `extended capabilities of ${what}`,
    words: `the terminal's description had no extended capabilities for ${what}`,
    setup: (setup) => ({ ...setup, before: [...setup.before, off] }),
  };
  return uses('keypad') ? [change] : [];
}

function ofEvents({ setup, actions }: Draft, { name }: Symptom): Change[] {
  const types = actions.flatMap((action) =>
    action.type === 'event' && !typedBy(action) ? action.event.type : [],
  );
  const lost = actions.flatMap((action) =>
    unitsOf(typedBy(action) ?? []).filter((unit) => sortOf(unit) === 'a control character'),
  );
  return [
    ...[...new Set(types)].map((type) => ({
      key: `no ${type}`,
      words: `the ${type} went unnoticed`,
      action: (action: Action) =>
        action.type === 'event' && action.event.type === type ? { ...action, event: NO_EVENT } : undefined,
    })),
    ...[...new Set(lost)].map((unit) => ({
      key: `the loss of ${quote([unit])}`,
      words: `${name}() skipped ${quote([unit])}`,
      // On another terminal the byte may be part of a key.
      only: (other: Draft) =>
        other.setup.terminal === setup.terminal &&
        other.actions.some((action) => isRead(action) && action.call.name === name),
      action(action: Action): Action | undefined {
        const units = unitsOf(typedBy(action) ?? []);
        if (action.type !== 'event' || !units.includes(unit)) return undefined;
        return { ...action, event: { type: 'send', bytes: units.filter((other) => other !== unit) } };
      },
    })),
  ];
}

function ofTime({ name, expected }: Symptom, lag: number, reference: Facets): Change[] {
  if (lag === 0 || !FUNCTIONS.get(name)?.reads) return [];
  const defaults = Object.keys(TIMERS).map((setter) => {
    const first = { name: setter, args: [Number(expected) + lag] };
    return { key: `the default of ${setter}`, words: `it started with ${formatCall(first)}`, first };
  });
  const late = (words: string, reads: (call: Call) => boolean): Change => ({
    key: `${familyOf(name)} is ${lag} ms late`,
    words: `${words} returned its input ${lag} ms late`,
    delay: { reads, ms: lag },
  });
  const own = late(`${name}()`, (call) => call.name === name);
  const family = late(`every form of ${name}()`, (call) => familyOf(call.name) === familyOf(name));
  const isLate = lag > 0 && !isNothing(reference.returns ?? BLOCKS);
  return [...(Number(expected) > 0 ? defaults : []), ...(isLate ? [{ ...own, variants: [family] }] : [])];
}

/** Keeps the text between the numbers, and adds to each number what the subject added. */
function offsetsOf(from: string, to: string) {
  const split = (value: string) => value.split(/\b(\d+)\b/);
  const [was, is] = [split(from), split(to)];
  if (
    from.startsWith('"') ||
    was.length !== is.length ||
    was.some((part, i) => i % 2 === 0 && part !== is[i])
  )
    return undefined;
  const offsets = was.map((part, i) => (i % 2 === 1 ? Number(is[i]) - Number(part) : 0));
  const map = (value: string) =>
    split(value)
      .map((part, i) => (offsets[i] ? Number(part) + offsets[i] : part))
      .join('');
  return { words: `added ${offsets.filter((_, i) => i % 2 === 1).join(', ')} to what it stores`, map };
}

function ofValues({ facet, name, expected: from, got: to }: Symptom): Change[] {
  const change = (words: string, map: (value: string) => string) => [
    {
      key: `${name} ${words}`,
      words: `${name}() ${words}`,
      needsConfirming: true as const,
      recode: { name, facet: facet as 'returns' | 'with', map },
    },
  ];
  if (facet === 'with') {
    const offsets = offsetsOf(from, to);
    const added = from.endsWith('"') && to.startsWith(from.slice(0, -1)) && to.slice(from.length - 1);
    if (added) return change(`added "${added} to what it stores`, (value) => value.slice(0, -1) + added);
    return offsets ? change(offsets.words, offsets.map) : [];
  }
  // A key that is not recognised comes back as its ESC. That is no mistake in a table of codes.
  const isOfRead = FUNCTIONS.get(name)?.reads !== undefined;
  if (
    facet !== 'returns' ||
    (isOfRead ? isNothing(from) || to === BLOCKS || to === '27' : signatureOf(name).returns !== 'status')
  )
    return [];
  return change(`returned ${to} for every ${from}`, (value) => (value === from ? to : value));
}

/** The changes that might imitate a shrunk failure, the likeliest first. `lag` is how late the subject is, beyond what known bugs explain. */
export function candidatesFor(experiment: Experiment, symptom: Symptom, lag: number): Change[] {
  const { draft, sides } = experiment;
  const all = [
    ...ofStartState(draft),
    ...ofCalls(experiment, symptom, lag),
    ...ofTime(symptom, lag, sides[0]!.observations[symptom.index]?.facets ?? {}),
    ...ofEvents(draft, symptom),
    ...withoutExtendedCapabilities(draft),
    ...ofValues(symptom),
  ];
  return [...new Map(all.map((change) => [change.words, change])).values()].filter((one) =>
    appliesTo(one, draft),
  );
}
