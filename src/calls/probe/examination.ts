// What `doctor` finds out about a subject by playing it.
import type { TerminalForm } from '../../engine/pty/description.js';
import type { Settings } from '../../run/settings.js';
import { EFFECT_FACETS } from '../../scenario/facets.js';
import { describeFailure, type Failure } from '../../scenario/failure.js';
import { FUNCTIONS } from '../../scenario/functions.js';
import type { Compile } from '../../scenario/scenario.js';
import { parseValue } from '../../scenario/values.js';
import { stalenessOf } from '../build/recipe.js';
import type { Declaration } from '../protocol/declaration.js';
import { BUTTON_CONSTANTS, KEY_CONSTANTS } from '../protocol/numbering.js';
import { ON_PROBE_TERMINAL, Prober } from './prober.js';
import {
  findTerminalForm,
  isKey,
  keepsNormalKeypad,
  NORMAL_UP,
  strayTimes,
  unreliableObservations,
  upArrow,
} from './probes.js';

export interface Diagnosis {
  name: string;
  text: string;
  remedy?: string;
  status: 'passed' | 'failed' | 'skipped';
}

const sound = (name: string, text: string): Diagnosis => ({ name, text, status: 'passed' });
const faulty = (name: string, text: string, remedy: string): Diagnosis => ({
  name,
  text,
  remedy,
  status: 'failed',
});
const told = (failure: Failure) => `it ${describeFailure(failure)}`;

function handshake({ name, calls, clocks, observes, keys, buttons }: Declaration): Diagnosis {
  const constants = [...KEY_CONSTANTS, ...BUTTON_CONSTANTS, 'KEY_F0', 'KEY_MIN'];
  const strangers = [
    ...calls.filter((call) => !FUNCTIONS.has(call)),
    ...observes.filter((effect) => !(EFFECT_FACETS as readonly string[]).includes(effect)),
    ...clocks.filter((clock) => clock !== 'virtual' && clock !== 'real'),
    ...[...keys, ...buttons].filter((pair) => !constants.includes(pair.split('=')[0]!)),
  ];
  const remedy = 'docs/protocol.md describes the handshake';
  if (strangers.length > 0)
    return faulty('subject', `it declares what this release does not know: ${strangers.join(', ')}`, remedy);
  if (calls.length === 0) return faulty('subject', 'it declares no calls', remedy);
  const offer = `${calls.length} of ${FUNCTIONS.size} calls; clocks: ${clocks.join(', ')}; observes: ${observes.join(', ') || 'nothing else'}`;
  return sound('subject', `${name || 'unnamed'}: ${offer}`);
}

/**
 * Checks the form of terminal description. The prober keeps a form that works, so that later checks do not fail for
 * the same reason.
 */
async function terminal(prober: Prober, declared: TerminalForm): Promise<[Diagnosis, TerminalForm]> {
  const failure = (await prober.ask('0ms pass'))?.failure;
  const decodes = isKey(await upArrow(prober, [ON_PROBE_TERMINAL]));
  const usual = await upArrow(prober);
  if (!failure && decodes) return [sound('terminal', `it reads descriptions in ${declared} form`), declared];
  if (!failure && (declared === 'none' || usual === undefined))
    return [sound('terminal', 'it starts on xterm-256color'), declared];

  const form = await findTerminalForm(prober);
  const problem = `terminal not found: ${failure ? told(failure) : "it does not learn a terminal's keys from the description that it is given"}`;
  if (form !== 'none' || !failure) {
    const remedy = `declare "terminfo ${form}"${form === 'none' ? ', which keeps it to xterm' : ', the form that it can read'}`;
    return [faulty('terminal', problem, remedy), form];
  }
  const remedy =
    'it must start with TERM=xterm-256color, described in $TERMINFO or $TERMCAP; see "terminfo" in docs/protocol.md';
  return [faulty('start', `it does not start: ${told(failure)}`, remedy), form];
}

async function keyNumbers(
  prober: Prober,
  form: TerminalForm,
  { features }: Declaration,
): Promise<Diagnosis[]> {
  const declared = features.includes('normal-keypad');
  if (!declared && (await keepsNormalKeypad(prober, form))) {
    const text = "it never switches the terminal's keypad mode on, and so expects other bytes for the arrows";
    return [faulty('keys', text, 'declare "features normal-keypad"')];
  }
  const value = await upArrow(prober, [], declared ? NORMAL_UP : undefined);
  if (value === undefined) return [];
  if (value === 'KEY_UP') return [sound('keys', 'the up arrow gives KEY_UP')];
  if (!isKey(value))
    return [
      faulty(
        'keys',
        `with keypad on, the up arrow gives ${value}`,
        'decode "\\eOA", which xterm sends in keypad mode',
      ),
    ];
  const remedy = `declare its numbers, as in "keys KEY_UP=${parseValue(value)} KEY_DOWN=…"`;
  return [faulty('keys', `keys are numbered differently: the up arrow gives ${value}, not KEY_UP`, remedy)];
}

async function time(prober: Prober): Promise<Diagnosis[]> {
  const { source, tolerance, notice } = await prober.subject.timing();
  const wait = await prober.ask(
    ...(await prober.calling('cbreak()')),
    'the terminal sends "a" after 200ms',
    'the program calls getch()',
  );
  if (wait?.failure || prober.escapes.size > 0) {
    const cause = wait?.failure ? told(wait.failure) : `it ${[...prober.escapes].join(', and ')}`;
    const remedy = notice
      ? `let it be supervised. ${notice}`
      : 'leave "virtual" out of its clocks, and it is supervised; or send "wait" before every wait';
    return [faulty('clock', `waits are not seen: ${cause}`, remedy)];
  }
  const clock = sound(
    'clock',
    notice ?? (source === 'real' ? 'real time' : `virtual (${source}); its waits are seen`),
  );
  const strays = (await strayTimes(prober)).filter(({ most }) => source !== 'real' || most > tolerance);
  const findings = strays.map(({ text, most }) =>
    most <= tolerance
      ? sound('times', `${text}, within the tolerance`)
      : faulty('times', text, `to look past that, add --tolerance ${most}`),
  );
  return [
    clock,
    ...(findings.length > 0
      ? findings
      : [sound('times', source === 'real' ? 'within the tolerance' : 'exact')]),
  ];
}

export async function* examine(settings: Settings, compile: Compile): AsyncGenerator<Diagnosis> {
  const prober = new Prober(settings, compile);
  try {
    const declaration = await prober.subject.declaration();
    if ('cause' in declaration)
      return yield faulty('subject', told(declaration), 'docs/porting.md describes the handshake');
    yield handshake(declaration);
    const stale = declaration.linked && stalenessOf(declaration.linked, settings.subject);
    if (stale) yield { name: 'subject', text: stale, status: 'skipped' };
    const [finding, form] = await terminal(prober, declaration.terminfo);
    yield finding;
    if (finding.name === 'start') return;
    yield* await keyNumbers(prober, form, declaration);
    const ofTime = await time(prober);
    yield* ofTime;
    if (ofTime[0]!.status === 'failed') return;
    const declared = EFFECT_FACETS.filter((effect) => declaration.observes.includes(effect));
    for (const [effect, why] of await unreliableObservations(prober, form, declared))
      yield faulty(
        'observes',
        `"${effect}" would differ throughout: ${why}`,
        `leave "${effect}" out of its observations`,
      );
  } finally {
    await prober.close();
  }
}
