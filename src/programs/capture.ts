// Turns what was typed at a program into a scenario that runs that program.
import type { Description } from '../engine/pty/description.js';
import { runByHand } from '../engine/typing/by-hand.js';
import { ownSize } from '../engine/typing/listen.js';
import { actionsOf, type Typed } from '../engine/typing/typed.js';
import { InputError } from '../files/errors.js';
import type { RunContext } from '../run/kind.js';
import { withRealTimeFallback } from '../run/real-time.js';
import { quoteText, utf8 } from '../scenario/bytes.js';
import { isUserEvent, type TerminalEvent } from '../scenario/events.js';
import { describeFailure, exitOf } from '../scenario/failure.js';
import { type PlayedScript, stepOfExit } from '../scenario/features/feature-text.js';
import { describeCursor, type Picture, textOfRow } from '../scenario/picture.js';
import { madeScenario } from '../scenario/scenario.js';
import { type Action, defaultSetup, emptyScript, type Script, type Setup } from '../scenario/script.js';
import type { Trace } from '../scenario/trace.js';
import { canShowCommand } from './builder.js';
import { type Command, withCommand } from './command.js';
import { Home } from './home.js';
import { DRAWING_MS, launchIn } from './play.js';
import type { ProgramRunner } from './runner.js';
import { asUserSteps } from './user-steps.js';
import { masksFor } from './varying.js';

/** The screen is looked at before each pause in the typing that is this long. */
const PAUSE_MS = 500;
const LONGEST_PHRASE = 40;

/** Adds looks between the typed events. A look takes DRAWING_MS, so the next event's delay is shortened by that. */
function actionsWithLooks(typed: Typed): Action[] {
  const actions = actionsOf(typed).flatMap((action, i): Action[] => {
    const gap = i === 0 ? Math.round(typed.events[0]!.at) : action.after;
    return i > 0 && gap < PAUSE_MS
      ? // With no time of its own, a user's step would wait its usual gap.
        [{ ...action, after: Math.max(action.after, Number(isUserEvent(action.event))) }]
      : [{ type: 'screen' }, { ...action, after: Math.max(0, gap - DRAWING_MS) }];
  });
  return [...actions, { type: 'screen' }];
}

/** The longest run of words that has come onto the screen since the look before. One with no digit is preferred, as dates and sizes change. */
function newPhrase(picture: Picture, before: Picture | undefined): string | undefined {
  const phrasesOf = ({ rows }: Picture) =>
    rows.flatMap(
      (row) =>
        textOfRow(row).match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}.,:'/-]*(?: [\p{L}\p{M}\p{N}.,:'/-]+)*/gu) ?? [],
    );
  const old = new Set(before && phrasesOf(before));
  const [phrase] = phrasesOf(picture)
    .filter((one) => !old.has(one))
    .sort((a, b) => Number(/\d/.test(a)) - Number(/\d/.test(b)) || b.length - a.length);
  return phrase && [...phrase].slice(0, LONGEST_PHRASE).join('').trim();
}

/** Makes a step for each look, as a look must state something. The recording holds the rest of the screen. */
function stepsOfLooks({ observations, failure }: Trace): Map<number, string> {
  const steps = new Map<number, string>();
  let before: Picture | undefined;
  for (const [index, { facets }] of observations.entries()) {
    const { picture, exit = 'running' } = facets;
    if (!picture) continue;
    const phrase = newPhrase(picture, before);
    before = picture;
    if (exit === 'running' && phrase) steps.set(index, `the screen shows ${quoteText(utf8(phrase))}`);
    else if (exit === 'running' && typeof picture.cursor !== 'string')
      steps.set(index, `the screen's cursor is ${describeCursor(picture.cursor)}`);
    else steps.set(index, `the command ${stepOfExit(exit)}`);
  }
  if (exitOf(failure)) steps.set(observations.length - 1, `the command ${stepOfExit(exitOf(failure)!)}`);
  return steps;
}

export interface WholeCapture extends Pick<PlayedScript, 'script' | 'trace' | 'looks'> {
  /** What the user should know, a sentence each. */
  notes: string[];
}

export async function scenarioOfWhole(
  command: Command,
  typed: Typed,
  typedAt: Description,
  context: RunContext,
  runner: ProgramRunner,
): Promise<WholeCapture> {
  const terminal = canShowCommand(typedAt.name) ? typedAt.name : defaultSetup().terminal;
  const description = await context.terminals.describe(terminal);
  const isJob = typed.events.some(({ event }) => event.type === 'resume');
  const setup: Setup = {
    ...defaultSetup(),
    terminal,
    rows: typed.rows,
    columns: typed.columns,
    starts: isJob ? ['job'] : [],
  };
  let actions = actionsWithLooks(asUserSteps(typed, typedAt, description));
  const scriptOf = (): Script => ({
    ...emptyScript(withCommand(setup, command)),
    actions,
    steps: actions.map(() => 0),
    stated: actions.length,
  });
  const play = async () => {
    const scenario = madeScenario('capture', '', 0, scriptOf());
    return (await withRealTimeFallback((clock) => runner.subject({ scenario, description, clock }))).value;
  };

  const notes: string[] = [];
  let { trace } = await play();
  if (trace.failure && (trace.failure.type === 'eventAfterEnd' || exitOf(trace.failure))) {
    // What was typed once the program had ended, such as a shell's exit, is left out.
    let left = trace.observations.flatMap(({ marks }) => marks).length;
    const end = actions.findIndex((action) => action.type === 'event' && left-- === 0);
    if (end >= 0)
      actions = [
        ...actions.slice(0, actions[end - 1]?.type === 'screen' ? end - 1 : end),
        { type: 'screen' },
      ];
    ({ trace } = await play());
  }
  if (trace.failure && !exitOf(trace.failure))
    throw new InputError(`nothing was saved, as the command ${describeFailure(trace.failure)}`);

  const masks = masksFor(scriptOf(), [await play(), await play(), await play()], description.lookUp);
  if (masks) {
    Object.assign(command, masks);
    notes.push(
      'Some of the screen differs from one playing to the next. The scenario has steps that let it vary; check them.',
    );
    ({ trace } = await play());
  }
  if (terminal !== typedAt.name)
    notes.push(`The scenario plays on ${terminal}, as the screen of ${typedAt.name} cannot be drawn.`);
  actions = actions.slice(0, trace.observations.length);
  return { script: scriptOf(), trace, looks: stepsOfLooks(trace), notes };
}

/** The program runs as it will in the scenario, in a folder of its own. */
export async function typeByHand(command: Command, description: Description): Promise<Typed> {
  const typed: Typed = { terminal: description.name, ...ownSize(), events: [] };
  const [home, began] = [new Home(command, process.cwd()), performance.now()];
  const onEvent = (event: TerminalEvent) => typed.events.push({ at: performance.now() - began, event });
  const own = { ...defaultSetup().environment, FEATURE_DIR: process.cwd() };
  await runByHand({ ...launchIn(home, command.text, own), description, onEvent }).finally(home.remove);
  return typed;
}
