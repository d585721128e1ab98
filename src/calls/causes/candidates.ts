// The changes that might imitate a failure: to its start state, its input, its times and its results.
// The ids of causes are made from the keys here.
import { needsOwnProcess } from '../../engine/processes/startup-mode.js';
import { quote } from '../../scenario/bytes.js';
import { type Call, formatCall, parseCall } from '../../scenario/call.js';
import { classOf } from '../../scenario/facets.js';
import { FUNCTIONS, signatureOf } from '../../scenario/functions.js';
import { BLOCKS, type Facet, type Facets } from '../../scenario/observations.js';
import { type Action, describeSetup, type Setup } from '../../scenario/script.js';
import { type Draft, isCallOf, isRead, typedBy } from '../../scenario/shrink/drafts.js';
import { sortOf, unitsOf } from '../../scenario/shrink/typed-units.js';
import { formatValue } from '../../scenario/values.js';
import type { Symptom } from '../results.js';
import { ofCalls } from './call-changes.js';
import { appliesTo, type Change, isOldTimer, TIMERS } from './changes.js';
import type { Experiment } from './experiments.js';
import { requiredStepsOf } from './required-steps.js';
import { NO_EVENT, plainerSetups } from './simpler.js';
import { familyOf, isNothing } from './symptom-kinds.js';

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
      // Without a handler of its own, the program sees no signal.
      {
        key,
        words: `it ignored ${value === undefined ? `that ${step}` : key}`,
        setup: without,
        distorts: (_: Action, facet: Facet) => facet === 'signals',
      },
      ...(value ? [{ key, words: `it ignored ${key}=${value}`, setup: ofValue }] : []),
    ];
  });
}

/** They hold the keys with modifiers, and the form of the mouse's reports. A port may have the one and not the other. */
function withoutExtendedCapabilities(draft: Draft): Change[] {
  const uses = (name: string) => draft.actions.some((one) => isCallOf(name, one));
  const off = parseCall('use_extended_names(FALSE)');
  const what = uses('mousemask') ? 'the mouse' : 'keys';
  const change: Change = {
    key: `extended capabilities of ${what}`,
    words: `the terminal's description had no extended capabilities for ${what}`,
    setup: (setup) => ({ ...setup, before: [...setup.before, off] }),
  };
  return uses('keypad') ? [change] : [];
}

/** A reader may lack what a mode does, though curses starts in that mode and no step names it. */
function ofLackingModes({ name, facet, got }: Symptom): Change[] {
  const [family, lacksEcho] = [familyOf(name), classOf(facet) === 'display'];
  if (!FUNCTIONS.get(name)?.reads || !(lacksEcho || got === '13')) return [];
  const [on, off] = lacksEcho ? ['echo', 'noecho'] : ['nl', 'nonl'];
  const first = parseCall(`${off}()`);
  const lacking = (words: string, isLacking: (read: string) => boolean): Change => ({
    key: `${family} without ${on}`,
    words: `${words} were always under ${off}()`,
    needsConfirming: true,
    first,
    action: (action) => (isCallOf(on, action) ? { type: 'call', call: first } : undefined),
    only: ({ actions }) =>
      actions.filter(isRead).every(({ call }) => isLacking(call.name)) &&
      (actions.some((one) => isCallOf(on, one)) || !actions.some((one) => isCallOf(off, one))) &&
      actions.some((one) => unitsOf(typedBy(one) ?? []).some((unit) => lacksEcho || unit === '\r')),
    distorts: (_, other) => other === 'termios',
  });
  return [
    lacking(`every form of ${name}()`, (read) => familyOf(read) === family),
    lacking(`${name}()`, (read) => read === name),
  ];
}

function ofEvents({ setup, actions }: Draft, { name }: Symptom): Change[] {
  // A stopped job cannot overlook that it is resumed.
  const types = actions.flatMap((action) =>
    action.type === 'event' && !typedBy(action) && action.event.type !== 'resume' ? action.event.type : [],
  );
  const typed =
    FUNCTIONS.get(name)?.reads === 'a line' || FUNCTIONS.get(name)?.wide
      ? actions.flatMap((action) => unitsOf(typedBy(action) ?? []))
      : [];
  const lost = typed.filter((unit) => sortOf(unit) === 'a control character');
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

/** A port may handle a control character itself: it drops it, repeats it, or takes what waits behind it. */
function ofControlCharacters(
  { draft, sides }: Experiment,
  { name, facet, index, expected, got }: Symptom,
): Change[] {
  if (facet !== 'returns' || FUNCTIONS.get(name)?.reads !== 'a key' || signatureOf(name).wide) return [];
  const before = draft.actions.findLastIndex((action, i) => i < index && isRead(action));
  const last = sides[0]!.observations[before]?.facets.returns ?? '';
  const change = (words: string, value: string, call: Call | 'again') =>
    /^\d+$/.test(value) && Number(value) < 32
      ? { key: `${name} ${words}`, words: `${name}() ${words}`, afterRead: { name, value, call } }
      : [];
  return [
    change(`skipped ${expected}`, expected, 'again'),
    change(`returned ${got} twice`, got, { name: 'ungetch', args: [Number(got)] }),
    change(`discarded what waits behind ${last}`, last, { name: 'flushinp', args: [] }),
  ].flat();
}

function ofTime({ name, expected }: Symptom, lag: number, reference: Facets): Change[] {
  if (lag === 0 || !FUNCTIONS.get(name)?.reads) return [];
  const defaults = Object.keys(TIMERS).map((setter) => {
    const first = { name: setter, args: [Number(expected) + lag] };
    return {
      key: `the default of ${setter}`,
      words: `it started with ${formatCall(first)}`,
      first,
      distorts: isOldTimer(setter),
    };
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
    const isCharacter = signatureOf(name).stores === 'wide character';
    const in16Bits = (value: string) =>
      /^\d+$/.test(value) ? formatValue(Number(value) & 0xffff, 'character') : value;
    return [
      ...(isCharacter ? change('kept 16 bits of what it stores', in16Bits) : []),
      ...(offsets ? change(offsets.words, offsets.map) : []),
      ...(isCharacter
        ? change(`stored ${to} for every ${from}`, (value) => (value === from ? to : value))
        : []),
    ];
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
  // In a job or behind a pipe each try starts a process, so changes to single calls are not tried there.
  const all = needsOwnProcess(draft.setup)
    ? [...ofStartState(draft), ...ofEvents(draft, symptom)]
    : [
        ...ofStartState(draft),
        ...ofCalls(experiment, symptom, lag),
        ...ofTime(symptom, lag, sides[0]!.observations[symptom.index]?.facets ?? {}),
        ...ofEvents(draft, symptom),
        ...ofLackingModes(symptom),
        ...ofControlCharacters(experiment, symptom),
        ...withoutExtendedCapabilities(draft),
        ...ofValues(symptom),
      ];
  return [...new Map(all.map((change) => [change.words, change])).values()].filter((one) =>
    appliesTo(one, draft),
  );
}
