// Puts the runtime of oracle/export/ and the scenarios together as one C file.
import { readFileSync } from 'node:fs';
import { source } from '../binaries/compiler.js';
import type { Manner } from '../binaries/interpreter.js';
import { Description } from '../player/pty/description.js';
import { utf8 } from '../script/bytes.js';
import { functionsCalled } from '../script/script.js';
import { withoutPadding } from '../terminal/terminfo/entry.js';
import { toTermcap } from '../terminal/terminfo/termcap.js';
import { compileEntry, toSource, withNumbersOf } from '../terminal/terminfo/writing.js';
import { showsChangedByte } from '../verdict/normal-keypad.js';
import { isExtension, isWideCall } from './c-calls.js';
import { modeTable, wholeModes } from './c-modes.js';
import { bodyOf, type Playable } from './c-scenario.js';
import { cLongString, commentText, constantsIn, cString } from './c-text.js';

export interface Entry {
  id: string;
  /** A text says why it is skipped. */
  played: Playable | string;
  /** The reason given in the known failures. */
  known?: string;
}

/** The library that the file is for. */
export interface Target {
  header: string;
  /** Headers that declare the calls which `header` does not. */
  companions: string[];
  /** What a subject has declared. Without one, the preprocessor leaves out what the library may lack. */
  manner?: Manner & { starts: string[] };
  /** The usual terminal, on which the library is probed. */
  xterm: Description;
  reference: string;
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

function descriptionOf({ name, data, terminfo }: Description, index: number): string {
  const get = (capability: string) => withoutPadding(terminfo.string(capability) ?? '');
  const fields = [
    cString(name),
    `BYTES(${cLongString(withNumbersOf(2, data).toString('latin1'), '          ')})`,
    cLongString(toSource(name, terminfo), '    '),
    cLongString(toTermcap(name, terminfo), '    '),
    [...['smkx', 'rmkx', 'smm', 'rmm'].map(get), get('bel') || get('flash')].map(cString).join(', '),
  ];
  return `static const Description terminal_${index} = {\n    ${fields.join(',\n    ')}};\n`;
}

/** The condition under which the library has all that a scenario uses. */
function conditionFor({ script }: Playable, body: string, { manner }: Target): string {
  if (manner) return '';
  const calls = functionsCalled(script);
  const patch = calls.some((name) => /^is_(?:cbreak|echo|nl|raw)$/.test(name)) ? 20230812 : 20150808;
  return [
    ...(calls.some(isExtension)
      ? [`defined NCURSES_VERSION_PATCH && NCURSES_VERSION_PATCH >= ${patch}`]
      : []),
    ...(calls.some(isWideCall) ? ['defined WIDE_CURSES'] : []),
    ...constantsIn(body).map((name) => `defined ${name}`),
  ].join(' && ');
}

function flagsOf({ script, normal, trace }: Playable): string {
  const flags = Object.entries({
    OWN_SIGWINCH: script.setup.starts.includes('winch'),
    NEWTERM: script.setup.starts.includes('newterm'),
    NEEDS_KEYPAD_MODE: !normal || (normal !== script && showsChangedByte(trace)),
    HAS_CHOICES: script.expectations.some(({ others }) => others),
  });
  return flags.flatMap(([name, isSet]) => (isSet ? name : [])).join(' | ') || '0';
}

/** In TAP a `#` starts a directive. */
const tapText = (text: string) => cString(utf8(text.replace(/[\\#]/g, '\\$&')));

function scenarioOf(
  { id, played, known }: Entry,
  number: number,
  terminals: Description[],
  target: Target,
): string {
  const skip = (why: string) =>
    `#define SCENARIO_${number} {${tapText(id)}, NULL, ${cString(utf8(why))}, NULL, 0, 0, NULL, 0}`;
  if (typeof played === 'string') return `${skip(played)}\n`;
  const { rows, columns, stty } = played.script.setup;
  const body = bodyOf(played).map((line) => `    ${line}`);
  const fields = [
    tapText(id),
    `play_${number}`,
    known === undefined ? 'NULL' : cString(utf8(known)),
    `&terminal_${terminals.findIndex(({ name }) => name === played.description.name)}`,
    ...[rows, columns, cString(wholeModes(stty)), flagsOf(played)],
  ];
  const lines = [
    `static void play_${number}(void)`,
    '{',
    ...body,
    '}',
    `#define SCENARIO_${number} {${fields.join(', ')}}`,
  ];
  const condition = conditionFor(played, body.join('\n'), target);
  const lacks = 'the header may lack a call or a key that it needs; export with --subject to find out';
  const guarded = condition ? [`#if ${condition}`, ...lines, '#else', skip(lacks), '#endif'] : lines;
  return [`/* ${commentText(id)} */`, ...guarded, ''].join('\n');
}

function settingsOf({ manner }: Target): string {
  const lacks = (effect: 'cursor' | 'text') => manner?.observes?.includes(effect) === false;
  const macros = Object.entries({
    ANY_SUCCESS: manner?.anySuccess,
    LACKS_NEWTERM: manner?.starts.includes('newterm') === false,
    LACKS_CURSOR: lacks('cursor'),
    LACKS_TEXT: lacks('text'),
    TEXT_BY_WIDE_CELLS: manner?.textReader === 'wide_cells',
    TEXT_BY_NARROW_CELLS: manner?.textReader === 'narrow_cells',
  });
  return [
    ...macros.flatMap(([name, isSet]) => (isSet ? `#define ${name} 1` : [])),
    `#define NORMAL_KEYPAD ${Number(manner?.normalKeypad === true)}`,
    `#define PROBE_KEY ${cString(PROBE_KEY)}`,
    '',
  ].join('\n');
}

export function cFileOf(entries: Entry[], target: Target): string {
  const used = entries.flatMap(({ played }) => (typeof played === 'string' ? [] : played.description));
  const terminals = [
    ...new Map([probeTerminal(target.xterm), target.xterm, ...used].map((one) => [one.name, one])).values(),
  ];
  const include = (name: string) => `#include ${name.includes('/') ? `"${name}"` : `<${name}>`}\n`;
  return [
    `/*
 * ${entries.length} scenario(s) of curses input, written by "curses-conformance export". MIT licence.
 * The expected values are from ${commentText(target.reference)}.
 *
 *     cc THIS-FILE.c -lncursesw && ./a.out        (or link any other curses)
 *
 * It plays each scenario on a PTY of its own, prints TAP, and exits with 1 if one differed or crashed.
 * For a library without the wide-character calls, add -DNARROW_CURSES. The scenarios start at "The scenarios".
 */
`,
    settingsOf(target),
    ...runtime('common', 'modes', 'xterm', 'terminal', 'steps').map((text) =>
      text.replace('{MODE_WORDS}', () => `{${modeTable()}}`),
    ),
    include(target.header),
    ...runtime('calls'),
    ...target.companions.map(include),
    '/* ---- The scenarios. ---- */\n',
    ...entries.map((entry, index) => scenarioOf(entry, index + 1, terminals, target)),
    '/* ---- The terminals, each in the three forms of enum Form. The first two are for the probes. ---- */\n',
    ...terminals.map(descriptionOf),
    `static const Description *const descriptions[] = {${terminals.map((_, i) => `&terminal_${i}`).join(', ')}};\n`,
    `static const Scenario scenarios[] = {\n${entries.map((_, i) => `    SCENARIO_${i + 1},\n`).join('')}};\n`,
    ...runtime('main'),
  ].join('\n');
}
