// Puts the runtime of oracle/export/ and the scenarios together as one C file.
import { readFileSync } from 'node:fs';
import { source } from '../../engine/binaries/compiler.js';
import { Description } from '../../engine/pty/description.js';
import { utf8 } from '../../scenario/bytes.js';
import { USUAL_TERMIOS } from '../../scenario/stty.js';
import { withoutPadding } from '../../terminal/terminfo/entry.js';
import { toTermcap } from '../../terminal/terminfo/termcap.js';
import { compileEntry, toSource, withNumbersOf } from '../../terminal/terminfo/writing.js';
import { showsChangedByte } from '../normal-keypad.js';
import { BUTTON_CONSTANTS } from '../protocol/numbering.js';
import { modeTable, wholeModes } from './c-modes.js';
import { guardedBody, headerCondition, presenceTests } from './c-presence.js';
import { bodyOf, type Playable } from './c-scenario.js';
import { cLongString, commentText, cString } from './c-text.js';
import type { Target } from './target.js';

export interface Entry {
  id: string;
  /** The scenario to play, or the reason why it is skipped. */
  played: Playable | string;
  /** The reason given in the known failures. */
  known?: string;
  needsGlibc?: boolean;
}

const runtime = (...names: string[]) => names.map((name) => readFileSync(source(`export/${name}.c`), 'utf8'));

/** No real terminal sends this for Up, so a library that reads it as Up has read the description. */
const PROBE_KEY = '\x1b[987~';

function probeTerminal({ terminfo }: Description): Description {
  const strings = ['clear', 'cup', 'cr', 'cud1', 'cub1', 'cuf1', 'cuu1', 'home', 'el', 'ed', 'ind'].map(
    (name) => [name, terminfo.string(name) ?? ''] as const,
  );
  return new Description(
    'probe',
    compileEntry('probe', { ...Object.fromEntries(strings), kcuu1: PROBE_KEY }),
  );
}

/** A terminal's description as C. `literal` writes a long string. */
export function cDescriptionOf(
  { name, data, terminfo }: Description,
  variable: string,
  literal = cLongString,
): string {
  const get = (capability: string) => withoutPadding(terminfo.string(capability) ?? '');
  const fields = [
    cString(name),
    `BYTES(${literal(withNumbersOf(2, data).toString('latin1'))})`,
    literal(toSource(name, terminfo)),
    literal(toTermcap(name, terminfo)),
    [...['smkx', 'rmkx', 'smm', 'rmm'].map(get), get('bel') || get('flash')].map(cString).join(', '),
  ];
  return `STEP const Description ${variable} = {\n    ${fields.join(',\n    ')}};\n`;
}

const PROBED_EFFECTS = ['errno', 'signals', 'termios', 'modes', 'bells'];

function flagsOf({ script, normal, trace }: Playable): string {
  const flags = Object.entries({
    OWN_SIGWINCH: script.setup.starts.includes('winch'),
    NEWTERM: script.setup.starts.includes('newterm'),
    NEEDS_KEYPAD_MODE: !normal || (normal !== script && showsChangedByte(trace)),
    HAS_CHOICES: script.expectations.some(({ allowed }) => allowed.length > 1),
    ...Object.fromEntries(
      PROBED_EFFECTS.map((effect) => [
        `STATES(EFFECT_${effect.toUpperCase()})`,
        script.expectations.some(({ facet }) => facet === effect),
      ]),
    ),
  });
  return flags.flatMap(([name, isSet]) => (isSet ? name : [])).join(' | ') || '0';
}

/** In TAP a `#` starts a directive, and meson takes it for one even behind a backslash. */
const tapText = (text: string) => cString(utf8(text.replaceAll('\\', '\\\\').replaceAll('#', '\\x23')));

const namedEvents = () =>
  BUTTON_CONSTANTS.filter((name) => name.startsWith('BUTTON'))
    .map((name) => `#ifdef ${name}\n    named |= (long long)(${name} & ALL_MOUSE_EVENTS);\n#endif`)
    .join('\n');

/** The function that plays a scenario, and the fields of its struct Scenario. */
export function cScenarioOf(
  id: string,
  played: Playable,
  name: string,
  terminal: string,
  known?: string,
  isGuarded = false,
) {
  const { rows, columns, stty } = played.script.setup;
  const why = known === undefined ? 'NULL' : cString(utf8(known));
  const fields = [
    tapText(id),
    name,
    why,
    `&${terminal}`,
    rows,
    columns,
    cString(wholeModes(stty)),
    flagsOf(played),
  ];
  const steps = bodyOf(played);
  const body = (isGuarded ? guardedBody(played.script, steps) : steps).map((line) => `    ${line}`);
  return { lines: [`static void ${name}(void)`, '{', ...body, '}'], fields: `{${fields.join(', ')}}` };
}

function entryText(
  { id, played, known, needsGlibc }: Entry,
  number: number,
  terminals: Description[],
  target: Target,
): string {
  const skip = (why: string) =>
    `#define SCENARIO_${number} {${tapText(id)}, NULL, ${cString(utf8(why))}, NULL, 0, 0, NULL, 0}`;
  if (typeof played === 'string') return `${skip(played)}\n`;
  const terminal = `terminal_${terminals.findIndex(({ name }) => name === played.description.name)}`;
  const { lines, fields } = cScenarioOf(id, played, `play_${number}`, terminal, known, !target.traits);
  const condition = [
    needsGlibc && 'defined __GLIBC__',
    !target.traits && headerCondition(played.script, lines.join('\n')),
  ]
    .filter(Boolean)
    .join(' && ');
  lines.push(`#define SCENARIO_${number} ${fields}`);
  const lacks = `${needsGlibc ? 'the C library is not glibc, or ' : ''}the header lacks a key, a button, the mouse or the wide characters`;
  const guarded = condition ? [`#if ${condition}`, ...lines, '#else', skip(lacks), '#endif'] : lines;
  return [`/* ${commentText(id)} */`, ...guarded, ''].join('\n');
}

function settingsOf({ traits }: Target): string {
  const lacks = (effect: 'cursor' | 'text') => traits?.observes?.includes(effect) === false;
  const macros = Object.entries({
    ANY_SUCCESS: traits?.anySuccess,
    LACKS_NEWTERM: traits?.starts.includes('newterm') === false,
    LACKS_CURSOR: lacks('cursor'),
    LACKS_TEXT: lacks('text'),
    TEXT_BY_WIDE_CELLS: traits?.textReader === 'wide_cells',
    TEXT_BY_NARROW_CELLS: traits?.textReader === 'narrow_cells',
  });
  return [
    ...macros.flatMap(([name, isSet]) => (isSet ? `#define ${name} 1` : [])),
    `#define NORMAL_KEYPAD ${Number(traits?.normalKeypad === true)}`,
    `#define PROBE_KEY ${cString(PROBE_KEY)}`,
    '',
  ].join('\n');
}

/** The C code that an exported file and the reproducers share. */
export function cHeaderOf(target: Target): string {
  const include = (name: string) => `#include ${name.includes('/') ? `"${name}"` : `<${name}>`}\n`;
  return [
    settingsOf(target),
    ...runtime('common', 'modes', 'xterm', 'terminal', 'steps').map((text) =>
      text.replace('{MODE_WORDS}', () => `{${modeTable()}}`),
    ),
    include(target.header),
    ...runtime('calls').map((text) => text.replace('{NAMED_EVENTS}', namedEvents)),
    '/* ---- The terminals of the probes, each in the three forms of enum Form. ---- */\n',
    cDescriptionOf(probeTerminal(target.xterm), 'probe_terminal'),
    cDescriptionOf(target.xterm, 'usual_terminal'),
    ...runtime('main'),
    ...target.companions.map(include),
  ].join('\n');
}

export function cFileOf(entries: Entry[], target: Target, reference: string): string {
  const used = entries.flatMap(({ played }) => (typeof played === 'string' ? [] : played.description));
  const scripts = entries.flatMap(({ played }) => (typeof played === 'string' ? [] : played.script));
  const presence = runtime('presence')[0]!.replace('{USUAL_TERMIOS}', () =>
    cString(wholeModes(USUAL_TERMIOS)),
  );
  const terminals = [...new Map(used.map((one) => [one.name, one])).values()];
  return [
    `/*
 * ${entries.length} scenario(s) of curses input, written by "curses-conformance export". MIT licence.
 * The expected values are from ${commentText(reference)}.
 *
 *     cc THIS-FILE.c -lncursesw && ./a.out        (or link any other curses)
 *
 * It plays each scenario on a PTY of its own, prints TAP, and exits with 1 if one differed or crashed.
 * For a library without the wide-character calls, add -DNARROW_CURSES. The scenarios start at "The scenarios".
 */
`,
    cHeaderOf(target),
    ...(target.traits ? [] : [presence, presenceTests(scripts)]),
    ...terminals.map((one, index) => cDescriptionOf(one, `terminal_${index}`)),
    '/* ---- The scenarios. ---- */\n',
    ...entries.map((entry, index) => entryText(entry, index + 1, terminals, target)),
    `static const Scenario scenarios[] = {\n${entries.map((_, i) => `    SCENARIO_${i + 1},\n`).join('')}};\n`,
    `int main(int count, char **arguments)\n{\n    (void)count;\n    return play_with_arguments(scenarios, COUNT(scenarios), ${target.traits ? 'NULL' : 'probe_effects'}, arguments);\n}\n`,
  ].join('\n');
}
