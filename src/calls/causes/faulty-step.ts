// Finds the step that a subject gets wrong, by making the reference give the subject's answer. If ncurses without
// noecho() does just what the subject does with it, then noecho is at fault, wherever that happened to show.
import { needsOwnProcess } from '../../engine/processes/startup-mode.js';
import { isFatal } from '../../run/verdict/result.js';
import { quote } from '../../scenario/bytes.js';
import { type Call, isWindow, parseCall } from '../../scenario/call.js';
import { isResult, RESULT_FACETS, spell } from '../../scenario/facets.js';
import { FUNCTIONS, signatureOf } from '../../scenario/functions.js';
import { BLOCKS, type Facet } from '../../scenario/observations.js';
import type { Action } from '../../scenario/script.js';
import { type Draft, isRead, isUsualMode, typedBy } from '../../scenario/shrink/drafts.js';
import { sortOf, unitsOf } from '../../scenario/shrink/typed-units.js';
import type { Trace } from '../../scenario/trace.js';
import { isExtendedKey, parseValue } from '../../scenario/values.js';
import type { Symptom } from '../results.js';
import type { Experiment, Experiments } from './experiments.js';
import { KEYS } from './keys.js';
import type { Reproduction } from './reproduction.js';
import { requiredStepsOf, specialInputOf } from './required-steps.js';
import { NO_EVENT, plainerSetups, withoutJob } from './simpler.js';
import { familyOf, isNothing } from './symptom-kinds.js';
import { changeBehind, type VersionChange } from './versions.js';

export interface FaultyStep {
  /** Failures with the same key are one bug. */
  key: string;
  /** The call at fault, if it is one, and what the subject seems to make in its place. */
  call?: Call;
  taken?: Call;
  /** What the subject seems to lack, if no call is at fault: the description's extended capabilities, or a change to ncurses. */
  lacksExtended?: true;
  change?: VersionChange;
  /** Many bugs look like this, so the failure may yet join another. */
  isVague?: boolean;
}

type Guess = FaultyStep & { draft: Draft; changesTime?: true };

/** It changes nothing, and keeps each later action at its index. */
const IDLE_CALL: Action = { type: 'call', call: { name: 'isendwin', args: [] } };

const callsIn = ({ actions }: Draft) =>
  actions.flatMap((action, index) => (action.type === 'call' ? { ...action, index } : [])).reverse();

/** Drawing only sets the scene: any bug of echo needs something drawn. */
const isSetting = ({ call }: { call: Call }): boolean =>
  !signatureOf(call.name).reads && FUNCTIONS.get(call.name)!.topic !== 'Drawing';

const switchesKeysOn = ({ name, args }: Call) =>
  (name === 'keypad' || name === 'mousemask') && Boolean(args.at(-1));

function withoutCalls({ draft, symptoms }: Experiment, symptom: Symptom): Guess[] {
  const settings = callsIn(draft).filter(isSetting);
  const guesses = settings.flatMap(({ call, index }) => {
    const alike = settings.filter((other) => other.call.name === call.name).map((other) => other.index);
    return [[index], alike].map((gone) => ({
      key: call.name,
      call,
      isVague:
        switchesKeysOn(call) && !symptoms.some((one) => one.index === index && one.facet === 'returns'),
      draft: { ...draft, actions: draft.actions.map((one, i) => (gone.includes(i) ? IDLE_CALL : one)) },
    }));
  });
  // Every fault in reading keys looks as if keypad or the mouse were off, so there it is the input that tells them apart.
  const isOfRead = FUNCTIONS.get(symptom.name)?.reads && isResult(symptom.facet);
  const vague = guesses
    .filter(({ isVague }) => isVague && isOfRead)
    .map((guess) => ({ ...guess, key: [guess.key, ...specialInputOf(draft)].join(' '), call: undefined }));
  return [...guesses.filter(({ isVague }) => !isVague), ...vague];
}

function withoutStartState(draft: Draft): Guess[] {
  const all = [...requiredStepsOf(draft).keys()];
  return plainerSetups(draft.setup).flatMap((setup) => {
    const edited = { ...draft, setup };
    const key = all.find((name) => !requiredStepsOf(edited).has(name));
    // Most of what goes wrong at an edge, or on an odd terminal, goes right without.
    return key && key !== 'size' && key !== 'terminal' ? { key, draft: edited } : [];
  });
}

/** They hold the keys with modifiers, and the form of the mouse's reports. A port may have the one and not the other. */
function withoutExtendedCapabilities(draft: Draft): Guess {
  const usesMouse = callsIn(draft).some(({ call }) => FUNCTIONS.get(call.name)!.topic === 'Mouse');
  const before = [...draft.setup.before, parseCall('use_extended_names(FALSE)')];
  return {
    key: KEYS.extendedCapabilities(usesMouse),
    lacksExtended: true,
    draft: { ...draft, setup: { ...draft.setup, before } },
  };
}

/** An event is handled by the call that is under way, so that call's family is part of the key. */
function withOtherEvents(draft: Draft, { name }: Symptom): Guess[] {
  const handler = FUNCTIONS.get(name)?.reads ? familyOf(name) : undefined;
  return draft.actions.flatMap((action, index) => {
    if (action.type !== 'event' || typedBy(action)) return [];
    const others = [NO_EVENT, { type: 'signal', signal: 'SIGUSR2' } as const];
    return others
      .filter(({ type }) => type !== action.event.type)
      .map((event) => ({
        key: KEYS.event(action.event.type, handler),
        draft: { ...draft, actions: draft.actions.with(index, { ...action, event }) },
      }));
  });
}

const withoutStops = (draft: Draft): Guess[] =>
  draft.setup.starts.includes('job') ? [{ key: KEYS.stop, draft: withoutJob(draft), changesTime: true }] : [];

/** A control character that is lost shows as a wait, or as whatever was typed behind it. */
function withoutFirstByte(draft: Draft, { facet, name }: Symptom): Guess[] {
  const index = draft.actions.findIndex((action) => typedBy(action));
  const action = draft.actions[index];
  if (action?.type !== 'event' || facet !== 'returns' || familyOf(name) !== 'getch') return [];
  const [first = '', ...bytes] = unitsOf(typedBy(action)!);
  if (first === '' || sortOf(first) !== 'a control character') return [];
  const actions = draft.actions.with(index, { ...action, event: { type: 'send', bytes } });
  return [{ key: KEYS.lostByte(quote([first])), draft: { ...draft, actions } }];
}

/** The functions of the same topic that take the call's arguments, or all but its window. */
function siblingsOf(call: Call): Call[] {
  const { topic, args: kinds, createsWindow } = FUNCTIONS.get(call.name)!;
  return [...FUNCTIONS].flatMap(([name, other]) => {
    const from = [0, ...(isWindow(call.args[0]) ? [1] : [])].find(
      (first) => other.args.join() === kinds.slice(first).join(),
    );
    const isAlike = other.topic === topic && other.createsWindow === createsWindow && !other.stores;
    return name !== call.name && isAlike && from !== undefined
      ? { ...call, name, args: call.args.slice(from) }
      : [];
  });
}

/** With a number one off, or with the time that the subject took or the key that it returned. */
function withOtherArguments(call: Call, { facet, got }: Symptom): Call[] {
  return signatureOf(call.name).args.flatMap((kind, i) => {
    const value = call.args[i] as number;
    const others = [
      ...(kind === 'number' ? [value - 1, value + 1] : []),
      ...(kind === 'number' && facet === 'after' && got !== '0' ? [Number(got)] : []),
      ...(kind === 'key' && facet === 'returns' && got !== BLOCKS && !isExtendedKey(got)
        ? [parseValue(got)]
        : []),
    ];
    return others.map((other) => ({ ...call, args: call.args.with(i, other) }));
  });
}

function withOtherCalls(draft: Draft, symptom: Symptom): Guess[] {
  return callsIn(draft).flatMap((action) => {
    const { call, index } = action;
    const guess = (key: string) => (taken: Call) => ({
      key,
      call,
      taken,
      draft: { ...draft, actions: draft.actions.with(index, { type: 'call', call: taken }) },
    });
    const isOwnResult = index === symptom.index && isResult(symptom.facet);
    return [
      ...(isSetting(action) && !isUsualMode(action) && !isOwnResult && !isNothing(symptom.got)
        ? siblingsOf(call)
        : []
      ).map(guess(call.name)),
      ...((isSetting(action) ? !isOwnResult : signatureOf(call.name).limited)
        ? withOtherArguments(call, symptom).map(guess(KEYS.argument(call.name)))
        : []),
    ];
  });
}

function answerAt({ observations }: Trace, { index, facet }: Symptom, changesTime?: true): string {
  const facets = isResult(facet) && !changesTime ? RESULT_FACETS : [facet as Facet];
  return JSON.stringify(facets.map((name) => spell(observations[index]?.facets ?? {}, name)));
}

/** Those of the start state first, and then those of the latest steps. */
export async function faultyStepsOf(
  experiments: Experiments,
  { experiment, symptom }: Omit<Reproduction, 'earlier'>,
): Promise<FaultyStep[]> {
  const { draft, sides } = experiment;
  if (isFatal(symptom)) return [];
  const suspects: FaultyStep[] = [];
  const isOfResult = isResult(symptom.facet);
  const fits = (trace: Trace | undefined, changesTime?: true) =>
    trace !== undefined &&
    answerAt(trace, symptom, changesTime) === answerAt(sides[1]!, symptom, changesTime);
  const tryAll = async (guesses: Guess[], mayStart = false) => {
    for (const { draft: edited, changesTime, ...faulty } of guesses) {
      // A job or a pipe needs new processes, which is too slow for a guess.
      if (needsOwnProcess(edited.setup) && !mayStart) continue;
      if (isOfResult && edited.actions[symptom.index] === IDLE_CALL) continue;
      if (suspects.some(({ key }) => key === faulty.key)) continue;
      if (fits(await experiments.ask(edited), changesTime)) suspects.push(faulty);
    }
  };

  // How a program ends shows only in a process of its own.
  if (draft.actions[symptom.index]?.type === 'exit') await tryAll(withOtherEvents(draft, symptom), true);
  await tryAll([
    ...withoutStartState(draft),
    ...withoutStops(draft),
    ...withOtherEvents(draft, symptom),
    ...withoutCalls(experiment, symptom),
    ...withOtherCalls(draft, symptom),
    ...withoutFirstByte(draft, symptom),
  ]);
  // Had getch gone on waiting too, that would be the example. So the timer or signal that was to end this line is not at fault.
  const waitsOn = familyOf(symptom.name) === 'getstr' && symptom.expected === 'ERR' && symptom.got === BLOCKS;
  if (waitsOn && !suspects.some(({ call }) => call?.name === symptom.name))
    return [{ key: KEYS.endlessLine }];
  if (suspects.every(({ isVague }) => isVague)) await tryAll([withoutExtendedCapabilities(draft)]);
  if (!needsOwnProcess(draft.setup) && !experiments.dialect) {
    const change = await changeBehind(experiments, draft, fits);
    if (change) suspects.push({ key: `${change.side} ${change.patch}`, change });
  }
  if (!isOfResult || draft.actions.some(isRead)) return suspects;
  // Where no input is read, a wrong result may be the function's own. If it is a refusal that is missing, and several
  // steps must come together for that, they only set the scene for one of the function's checks.
  const keys = suspects.flatMap(({ key, isVague, change }) => (isVague || change ? [] : key));
  return symptom.expected === 'ERR' && symptom.got === 'OK' && keys.length > 1
    ? [{ key: `${symptom.name} after ${keys.sort().join(' ')}` }]
    : [...suspects, { key: symptom.name }];
}
