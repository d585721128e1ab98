// Names the kinds of step in a scenario. Once it is shrunk, these are the steps that its bug requires.
import { quote } from '../../scenario/bytes.js';
import { type Call, formatCall } from '../../scenario/call.js';
import { describeEvent } from '../../scenario/events.js';
import { signatureOf } from '../../scenario/functions.js';
import { type Action, defaultSetup, describeSetup, type Setup } from '../../scenario/script.js';
import { type Draft, isRead, isUsualMode, typedBy, typing } from '../../scenario/shrink/drafts.js';
import {
  buttonOf,
  sortOf,
  type Unit,
  unitsOf,
  UP,
  withFirstButton,
  withoutReads,
} from '../../scenario/shrink/typed-units.js';
import { formsOf } from './simpler.js';

/** By name, each with the part that it plays. `special input` is any but plain text. */
export type RequiredSteps = Map<string, Role>;
type Role = 'read' | 'typing' | 'special input' | 'keypad' | 'other';

const ROLES: Record<string, Role> = { send: 'typing', keypad: 'keypad' };

const typedStep = (sort: string): string => `typed ${sort}`;

const USUAL = defaultSetup();
const LONG_INPUT = 100;

/** A call's numbers do not count, but on and off are different things. */
function ofCall({ name, args }: Call): string {
  const kinds = signatureOf(name).args;
  return `${name}(${args.flatMap((value, i) => (value === null ? 'NULL' : kinds[i] === 'boolean' ? String(Boolean(value)) : [])).join()})`;
}

/** Each control character and each button has a meaning of its own, so a bug with one says nothing of another. */
function namesOf(unit: Unit): string[] {
  const [sort, button] = [sortOf(unit), buttonOf(unit)];
  if (sort === 'a control character') return [quote([unit])];
  return sort ? [sort, ...(button && button !== '0' ? [`button ${button}`] : [])] : [];
}

/** The action's own comes first, and then those of what it types. */
function ofAction(action: Action): [string, Role][] {
  if (action.type === 'call')
    return isUsualMode(action)
      ? []
      : [[ofCall(action.call), ROLES[action.call.name] ?? (isRead(action) ? 'read' : 'other')]];
  const name = action.type === 'event' ? action.event.type : action.type;
  const units = unitsOf(typedBy(action) ?? []);
  const sorts = [...(units.length > LONG_INPUT ? ['much'] : []), ...units.flatMap(namesOf)];
  return [
    [name, ROLES[name] ?? 'other'],
    ...sorts.map((sort): [string, Role] => [typedStep(sort), 'special input']),
  ];
}

function ofSetup({ terminal, rows, columns, stty, environment, starts, before }: Setup): string[] {
  return [
    ...(terminal === USUAL.terminal ? [] : ['terminal']),
    ...(rows === USUAL.rows && columns === USUAL.columns ? [] : ['size']),
    ...(stty ? ['stty'] : []),
    ...Object.keys(environment).filter((name) => environment[name] !== USUAL.environment[name]),
    ...starts,
    ...before.map(ofCall),
  ];
}

/** Input that the usual terminal never sends brings its own terminal along, which is then no part of the bug. */
const bringsTerminal = (all: RequiredSteps) =>
  ['a key', 'a mouse report'].some((sort) => all.has(typedStep(sort)));

export function requiredStepsOf({ setup, actions }: Draft): RequiredSteps {
  const all: RequiredSteps = new Map([
    ...ofSetup(setup).map((name) => [name, 'other'] as const),
    ...actions.flatMap(ofAction),
  ]);
  if (bringsTerminal(all)) all.delete('terminal');
  return all;
}

/** The steps that are neither a read, typing nor keypad(). */
export const settingsIn = (draft: Draft): string[] =>
  [...requiredStepsOf(draft)].flatMap(([name, role]) => (role === 'other' ? name : []));

/** A draft with nothing but the required steps of a shrunk one, or undefined if it lacks one of them. */
export function narrowedTo(model: Draft, whole: Draft): Draft | undefined {
  const wanted = requiredStepsOf(model);
  const needs = (name: string) => wanted.has(name);
  const hasGaps = model.actions.some((action) => action.type === 'event' && action.after > 0);
  const lastRead = whole.actions.findLastIndex(isRead);
  const { setup, actions } =
    model.actions.filter(isRead).length === 1 ? withoutReads(whole, (index) => index < lastRead) : whole;
  const plain = (unit: Unit) =>
    [unit, withFirstButton(unit), ...(sortOf(unit) === 'a key' ? [UP] : [])].find((form) =>
      namesOf(form).every((name) => needs(typedStep(name))),
    ) ?? 'a';
  const kept = actions.flatMap((action): Action[] => {
    if (action.type === 'call') {
      const forms = formsOf(action.call).map((call) => ({ ...action, call }));
      const form = forms.findLast((one) => needs(ofCall(one.call))) ?? forms.findLast(isUsualMode);
      return form ? [form] : [];
    }
    if (!needs(ofAction(action)[0]![0])) return [];
    const timed = action.type === 'event' && !hasGaps ? { ...action, after: 0 } : action;
    return typedBy(action) ? typing(timed, unitsOf(typedBy(action)!).map(plain)) : [timed];
  });
  const variables = Object.entries(setup.environment).filter(([name]) => needs(name));
  const narrowed: Draft = {
    actions: kept,
    setup: {
      ...(needs('size') ? setup : { ...setup, rows: USUAL.rows, columns: USUAL.columns }),
      terminal: needs('terminal') || bringsTerminal(wanted) ? setup.terminal : USUAL.terminal,
      stty: needs('stty') ? setup.stty : '',
      environment: { ...USUAL.environment, ...Object.fromEntries(variables) },
      starts: setup.starts.filter(needs),
      before: setup.before.filter((call) => needs(ofCall(call))),
    },
  };
  const has = requiredStepsOf(narrowed);
  return [...wanted.keys()].every((one) => has.has(one)) ? narrowed : undefined;
}

/** What a title must add to its symptom, as in `after timeout(1), on "\e"`. The calls and changes in `named` are in it already. */
export function circumstancesOf({ setup, actions }: Draft, named: string[]): string {
  const calls = actions.flatMap((action) =>
    action.type === 'call' && !signatureOf(action.call.name).reads && !isUsualMode(action)
      ? formatCall(action.call)
      : [],
  );
  const typed = actions.flatMap((action) => typedBy(action) ?? []);
  const events = actions.flatMap((action) =>
    action.type === 'event' && !typedBy(action) ? describeEvent(action.event) : [],
  );
  const others = [...new Set(calls)].filter((text) => !named.includes(text));
  const sends = actions.flatMap((action) => (action.type === 'event' && typedBy(action) ? action : []));
  const input = sends
    .map(
      (send, i) =>
        `${send.after > 0 ? `${i > 0 ? 'and ' : ''}after ${send.after} ms ` : ''}${quote(typedBy(send)!)}`,
    )
    .join(' ')
    .replaceAll('" "', '');
  const isTelling =
    (unitsOf(typed).some(sortOf) || sends.some(({ after }) => after > 0)) && input.length <= 50;
  return [
    isTelling && `on input ${input}`,
    others.length > 0 && `with ${others.slice(-3).join('; ')}`,
    ...[...new Set([...describeSetup(setup), ...events])]
      .filter((step) => !named.some((text) => text.endsWith(step)))
      .map((step) => `when ${step.replace(/(?<=is resized) to .*/, '')}`),
  ]
    .filter(Boolean)
    .join(', ');
}
