// Every way of making a scenario shorter or plainer. Two failures of one bug should end as the same scenario.
import { isDeepStrictEqual } from 'node:util';
import type { Template } from '../../scenario/bytes.js';
import { type Call, isWindow, STDSCR } from '../../scenario/call.js';
import { FUNCTIONS, signatureOf } from '../../scenario/functions.js';
import { type Action, defaultSetup, type Setup } from '../../scenario/script.js';
import { type Draft, isRead, isUsualMode, typedBy, typing } from '../../scenario/shrink/drafts.js';
import type { Edit } from '../../scenario/shrink/shrink.js';
import {
  buttonOf,
  sortOf,
  type Unit,
  unitsOf,
  UP,
  withFirstButton,
  withoutReads,
} from '../../scenario/shrink/typed-units.js';

/** Longer input is halved, and not taken away a key at a time. */
const MOST_UNITS = 6;

/** Calls that do what a plainer one does, and more. */
const PLAINER: [RegExp, string][] = [
  [/get_?wch$/, 'getch'],
  [/_wstr$/, 'str'],
  [/^getstr$/, 'getch'],
  [/wchar$/, 'char'],
  [/^raw$/, 'cbreak'],
  [/^resizeterm$/, 'resize_term'],
  [/^ungetwch$/, 'unget_wch'],
  [/^unget_wch$/, 'ungetch'],
];

/** What is tried in the place of a sort of input, if a letter does not do. */
const PLAINER_UNITS: Record<string, Unit[]> = {
  'any key': ['\x1ba'],
  'a key': [UP],
  'a mouse report': [UP],
  'a multibyte character': ['aaa'],
};

/** The calls that are one step plainer: in stdscr, with no move, narrow, or with no limit. */
function plainerThan({ name, args, assigns }: Call): Call[] {
  if (assigns) return [];
  const [first, ...rest] = args;
  const { reads, args: kinds } = signatureOf(name);
  const forms: Call[] = PLAINER.flatMap(([pattern, plain]) =>
    pattern.test(name) ? { name: name.replace(pattern, plain), args } : [],
  );
  if (kinds[0] === 'window' && !(isWindow(first) && first.window === STDSCR))
    forms.push({ name, args: [{ window: STDSCR }, ...rest] });
  else if (isWindow(first) && /^(?:mv)?w/.test(name)) forms.push({ name: name.replace('w', ''), args: rest });
  if (reads && name.startsWith('mv'))
    forms.push({ name: name.slice(2), args: args.toSpliced(Number(name.startsWith('mvw')), 2) });
  if (reads && name.includes('getn'))
    forms.push({ name: name.replace('getn', 'get'), args: args.slice(0, -1) });
  return forms.filter((form) => FUNCTIONS.get(form.name)?.args.length === form.args.length);
}

/** The call itself, and then all that are plainer. The plainest is last. */
export function formsOf(call: Call): Call[] {
  const forms = [call];
  for (const form of forms)
    for (const next of plainerThan(form))
      if (!forms.some((known) => JSON.stringify(known) === JSON.stringify(next))) forms.push(next);
  return forms;
}

function plainerInput(template: Template): Unit[][] {
  const units = unitsOf(template);
  const half = units.length >> 1;
  const special = units.flatMap((unit, i) => (sortOf(unit) ? i : []));
  const replaced = (special.length > MOST_UNITS ? [] : special).flatMap((i) =>
    ['a', ...(PLAINER_UNITS[sortOf(units[i]!)!] ?? [])].map((plain) => units.with(i, plain)),
  );
  if (units.some(buttonOf)) replaced.push(units.map(withFirstButton));
  if (units.length > MOST_UNITS)
    return [
      ['a'],
      units.slice(-1),
      units.slice(half),
      units.slice(0, half),
      units.toSpliced(half >> 1, half),
      ...replaced,
    ];
  const shorter = units.length > 1 ? units.map((_, i) => units.toSpliced(i, 1)) : [];
  return [...(units.length > 2 ? [units.slice(-1)] : []), ...shorter, ...replaced];
}

/** It takes its time, and does nothing. */
export const NO_EVENT = { type: 'send', bytes: [] } as const;
const SUSPEND = '\x1a';

/** Whether a job is both stopped and resumed. */
export const stopsAndResumes = ({ actions }: Draft): boolean =>
  actions.some((action) => action.type === 'event' && action.event.type === 'resume') &&
  actions.some(
    (action) =>
      typedBy(action)?.join('').includes(SUSPEND) ||
      (action.type === 'event' && action.event.type === 'signal' && action.event.signal === 'SIGTSTP'),
  );

/** A stop is several steps, which can only go together. Every action keeps its index. */
export function withoutJob({ setup, actions }: Draft): Draft {
  const kept = actions.map((action) =>
    action.type === 'event' &&
    (['resume', 'stty'].includes(action.event.type) || typedBy(action)?.join('') === SUSPEND)
      ? { ...action, event: NO_EVENT }
      : action,
  );
  return { setup: { ...setup, starts: setup.starts.filter((start) => start !== 'job') }, actions: kept };
}

export function plainerSetups(setup: Setup): Setup[] {
  const { terminal, rows, columns, stty, environment } = defaultSetup();
  const others = Object.keys(setup.environment).filter(
    (name) => setup.environment[name] !== environment[name],
  );
  const without = (name: string) => Object.entries(setup.environment).filter(([other]) => other !== name);
  return [
    ...[{ terminal }, { rows, columns }, { stty }].map((part) => ({ ...setup, ...part })),
    ...others.map((name) => ({
      ...setup,
      environment: { ...environment, ...Object.fromEntries(without(name)) },
    })),
    ...setup.before.map((_, i) => ({ ...setup, before: setup.before.toSpliced(i, 1) })),
    ...setup.starts.map((start) => ({ ...setup, starts: setup.starts.filter((other) => other !== start) })),
  ];
}

const eachAction =
  (replacements: (action: Action) => Action[][]): Edit =>
  ({ setup, actions }) =>
    actions.flatMap((action, i) =>
      replacements(action).map((some) => ({ setup, actions: actions.toSpliced(i, 1, ...some) })),
    );

const earlierReads: Edit = (draft) => {
  const reads = draft.actions.flatMap((action, i) =>
    isRead(action) && i < draft.actions.length - 1 ? i : [],
  );
  const some =
    reads.length > 1 ? [reads, reads.slice(0, reads.length >> 1)] : reads.length > 0 ? [reads] : [];
  return some.map((indices) => withoutReads(draft, (index) => indices.includes(index)));
};

/** Equal actions that follow each other, as when a queue is filled. */
function repeatsIn(actions: Action[]): Action[][] {
  const repeats: Action[][] = [];
  for (const action of actions)
    if (isDeepStrictEqual(action, repeats.at(-1)?.[0])) repeats.at(-1)!.push(action);
    else repeats.push([action]);
  return repeats;
}

/** Stretches of actions go first, and then single ones. A repeated action counts as one. */
const fewerActions: Edit = ({ setup, actions }) => {
  const [drafts, repeats] = [[] as Draft[], repeatsIn(actions)];
  for (
    let size = repeats.length > 12 ? repeats.length >> 1 : 1;
    size > 0;
    size = size > 4 ? size >> 1 : Math.min(1, size - 1)
  )
    for (let at = 0; at + size <= repeats.length && drafts.length < 100; at += size) {
      const kept = repeats.slice(at, at + size).map((repeat) => repeat.filter(isUsualMode).slice(0, 1));
      drafts.push({ setup, actions: repeats.toSpliced(at, size, ...kept).flat() });
    }
  return drafts;
};

const fewerRepeats: Edit = ({ setup, actions }) =>
  repeatsIn(actions).flatMap((repeat, i, repeats) =>
    [1, 1 / 2, 1 / 8, 1 / 32, 0]
      .map((share) => Math.max(1, Math.floor((repeat.length - 1) * share)))
      .filter((removed) => removed < repeat.length)
      .map((removed) => ({ setup, actions: repeats.with(i, repeat.slice(removed)).flat() })),
  );

const noSettings: Edit = ({ setup, actions }) => [
  {
    setup,
    actions: actions.filter(
      (action, i) =>
        action.type !== 'call' || isRead(action) || isUsualMode(action) || i === actions.length - 1,
    ),
  },
];

/** Every call in its plainest form at once, as a window must be left by all its calls together. */
const plainestCalls: Edit = ({ setup, actions }) => {
  const inStdscr = (call: Call) =>
    formsOf(call).findLast(({ name }) => name.replace(/^w/, '') === call.name.replace(/^w/, ''))!;
  return [
    (call: Call) => formsOf(call).findLast(({ name }) => name.endsWith('str') === call.name.endsWith('str'))!,
    inStdscr,
  ].map((plain) => ({
    setup,
    actions: actions.flatMap((action): Action[] =>
      action.type !== 'call'
        ? [action]
        : action.call.assigns
          ? []
          : [{ ...action, call: plain(action.call) }],
    ),
  }));
};

/** The usual modes stay, unless a later call undoes them. */
const noUndoneModes: Edit = ({ setup, actions }) =>
  [
    ['noecho', 'echo'],
    ['cbreak', 'nocbreak'],
  ].flatMap(([mode, undoing]) => {
    const without = (...names: unknown[]) =>
      actions.filter((action) => action.type !== 'call' || !names.includes(action.call.name));
    return without(undoing).length < actions.length
      ? [without(mode, undoing), without(mode)].map((some) => ({ setup, actions: some }))
      : [];
  });

const plainerStarts: Edit = ({ setup, actions }) =>
  plainerSetups(setup).map((plainer) => ({ setup: plainer, actions }));

/** Two writes as one, so that a key that came in parts is seen whole. */
const joinedWrites: Edit = ({ setup, actions }) =>
  actions.flatMap((action, i) => {
    const [first, second] = [typedBy(action), actions[i + 1] && typedBy(actions[i + 1]!)];
    if (!first || !second) return [];
    const [end, start] = [first.at(-1), second[0]];
    const both =
      typeof end === 'string' && typeof start === 'string'
        ? [...first.slice(0, -1), end + start, ...second.slice(1)]
        : [...first, ...second];
    return { setup, actions: actions.toSpliced(i, 2, ...typing(action, both)) };
  });

/** Bytes that are pushed back are typed, in the order in which they would be read. */
const typedForPushed: Edit = ({ setup, actions }) => {
  const pushed = actions.flatMap((action, index) =>
    action.type === 'call' && action.call.name === 'ungetch'
      ? { index, code: action.call.args[0] as number }
      : [],
  );
  if (pushed.length === 0 || pushed.some(({ code }) => code < 0 || code > 0xff)) return [];
  const bytes = [String.fromCharCode(...pushed.map(({ code }) => code).reverse())];
  const typed: Action = { type: 'event', event: { type: 'send', bytes }, after: 0 };
  const others = actions.filter((_, i) => !pushed.some(({ index }) => index === i));
  return [{ setup, actions: others.toSpliced(pushed[0]!.index, 0, typed) }];
};

export const EDITS: Edit[] = [
  earlierReads,
  noSettings,
  noUndoneModes,
  plainestCalls,
  fewerActions,
  fewerRepeats,
  plainerStarts,
  typedForPushed,
  joinedWrites,
  eachAction((action) =>
    action.type === 'call' ? plainerThan(action.call).map((call) => [{ ...action, call }]) : [],
  ),
  eachAction((action) => (action.type === 'event' && action.after > 0 ? [[{ ...action, after: 0 }]] : [])),
  eachAction((action) => plainerInput(typedBy(action) ?? []).map((units) => typing(action, units))),
];

/** Drafts that end in a plainer call, on which theirs may be built. raw() is not built on cbreak(). */
export function endedByPlainerCall({ setup, actions }: Draft): Draft[] {
  const last = actions.at(-1);
  const calls = last?.type === 'call' && last.call.name !== 'raw' ? plainerThan(last.call) : [];
  return calls.map((call) => ({ setup, actions: actions.with(-1, { type: 'call', call }) }));
}
