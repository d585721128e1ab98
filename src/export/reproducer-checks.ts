// The last statements of a reproducer: they make the call that goes wrong, and check it in plain C.
import type { Description } from '../player/pty/description.js';
import { parseBytes } from '../script/bytes.js';
import { type Call, isWindow, STDSCR } from '../script/call.js';
import { signatureOf } from '../script/functions.js';
import { rowsIn } from '../script/results.js';
import { applyStty } from '../script/stty.js';
import { type Action, BLOCKS } from '../script/script.js';
import { withoutPadding } from '../terminal/terminfo/entry.js';
import { beyond, partsOfScreen } from '../verdict/symptoms.js';
import { LEAST_MARGIN_MS } from '../verdict/timing.js';
import { cCall, cWindow } from './c-calls.js';
import { MODE_WORDS } from './c-modes.js';
import { cString, cValue } from './c-text.js';

/** Says why plain C cannot show a bug. */
export class NotInC extends Error {}

export interface Fault {
  /** At which the sides part; undefined before the first and behind the last. */
  action: Action | undefined;
  facet: string;
  expected: string;
  got: string;
  /** What the reference's call returned. */
  returned: string | undefined;
  description: Description;
}

export function statementOf(call: Call, description: Description): string {
  const { expression } = cCall(call, description);
  return call.assigns
    ? `${cWindow(call.assigns)} = ${expression};`
    : `${signatureOf(call.name).returns === 'status' ? '' : '(void)'}${expression};`;
}

function ofReturn(call: Call, { expected, description }: Fault): string[] {
  const { result, expression } = cCall(call, description);
  const value =
    result === 'SVR4_CHAR'
      ? `${expression} == ERR ? ERR : (int)wide`
      : /NAME|CAPABILITY|ASSIGN/.test(result)
        ? `${expression} ? OK : ERR`
        : expression;
  const isRight =
    expected === BLOCKS
      ? '0'
      : `got == (long)(${cValue(expected, signatureOf(call.name).returns === 'key')})`;
  return [`long got = ${value};`, `FINISH(${isRight}, "returns %ld", got);`];
}

function ofStored(call: Call, { expected, returned, description }: Fault): string[] {
  const { result, expression } = cCall(call, description);
  const [value = '', place = ''] = expected.split(' at ');
  const number = (variable: string) =>
    `FINISH((long)${variable} == (long)(${cValue(value, returned === 'KEY_CODE_YES')}), "stores %ld", (long)${variable});`;
  const text = (variable: string) =>
    `FINISH(strcmp(${variable}, ${cString(parseBytes(expected.slice(1, -1)))}) == 0, "stores \\"%s\\"", ${variable});`;
  if (/NAME|CAPABILITY/.test(result)) return [`const char *got = ${expression};`, text('got')];
  const checks: Record<string, () => string[]> = {
    STRING: () => [text('text')],
    WIDE_STRING: () => ['snprintf(text, sizeof text, "%ls", (wchar_t *)wide_text);', text('text')],
    WIDE_CHAR: () => [number('wide')],
    SPECIAL_CHAR: () => [number('special')],
    MASKS: () => [number('old')],
    POSITION: () => [placeCheck(expected)],
    MOUSE_EVENT: () => [
      `FINISH(event.bstate == (mmask_t)(${cValue(value, false)}) && event.y == ${place.replace(',', ' && event.x ==')}, "stores %#lx at %d, %d", (unsigned long)event.bstate, event.y, event.x);`,
    ],
  };
  return [`${expression};`, ...checks[result]!()];
}

const placeCheck = (place: string) => `FINISH(y == ${place.replace(',', ' && x ==')}, "%d, %d", y, x);`;

/** Halfway between the two times, so that a busy machine does not decide. */
function ofTime(statement: string, { expected, got }: Fault): string[] {
  const [right, wrong] = [Number(expected), Number(got)];
  if (Math.abs(right - wrong) < LEAST_MARGIN_MS)
    throw new NotInC('the two times are too close for real time to tell apart');
  const isRight = `took ${wrong > right ? '<' : '>'} ${(right + wrong) >> 1}`;
  return [
    'long began = now();',
    statement,
    'long took = now() - began;',
    `FINISH(${isRight}, "after %ldms", took);`,
  ];
}

function ofText(window: string, { expected, got }: Fault): string[] {
  const [right, wrong] = [rowsIn(expected), rowsIn(got)];
  const y = [...right, ...wrong].findIndex((_, row) => (right[row] ?? '') !== (wrong[row] ?? ''));
  if (y < 0)
    return [`getmaxyx(${window}, y, x), (void)x;`, `FINISH(y == ${parseInt(expected)}, "%d rows", y);`];
  return [
    `wchar_t row[1000] = {0};`,
    `mvwinnwstr(${window}, ${y}, 0, row, 999);`,
    `for (int end = snprintf(text, sizeof text, "%ls", row); end > 0 && text[end - 1] == ' ';) text[--end] = 0;`,
    `FINISH(strcmp(text, ${cString(right[y] ?? '')}) == 0, "row ${y} is \\"%s\\"", text);`,
  ];
}

/** With no emulator, all that can be seen is text that was never written. */
function ofScreen({ expected, got }: Fault): string[] {
  const [right, wrong] = [expected, got].map((screen) => rowsIn(partsOfScreen(screen).text).join(' ').trim());
  if (!right || wrong)
    throw new NotInC('it shows in where things stand on the screen, which takes a terminal emulator to see');
  const word = cString(right.split(' ')[0]!);
  return [`FINISH(written(${word}) > 0, "%s is written %d times", ${word}, written(${word}));`];
}

function ofSwitch({ expected, got, description }: Fault): string[] {
  const [mode = '', state] = beyond(expected, got).split(/[= ]/);
  const [on, off] = { keypad: ['smkx', 'rmkx'], meta: ['smm', 'rmm'] }[mode] ?? [];
  if (!on || !off) throw new NotInC("the terminal's mouse mode takes a terminal emulator to see");
  const [ons, offs] = [on, off].map((name) => cString(withoutPadding(description.stored(name))));
  if (state === 'unset')
    return [
      `int count = written(${ons}) + written(${offs});`,
      `FINISH(count == 0, "${mode} mode is switched %d times", count);`,
    ];
  return [
    `char *on = written(${ons}) ? last : all, *off = written(${offs}) ? last : all;`,
    `FINISH(${state === 'on' ? 'on > off' : mode === 'meta' ? 'off > on' : 'off >= on'}, "${mode}=%s", on > off ? "on" : "not on");`,
  ];
}

function ofModes({ expected, got }: Fault): string[] {
  if ([expected, got].includes('hung up')) throw new NotInC('the terminal has hung up');
  const [right, wrong] = [expected, got].map((modes) => applyStty(modes.replace('fresh', '')));
  const { macro, field, valueIn } = MODE_WORDS.find((word) => word.valueIn(right!) !== word.valueIn(wrong!))!;
  const value = field === 'c' ? `modes.c_cc[${macro}]` : `!!(modes.c_${field}flag & ${macro})`;
  return [
    'struct termios modes;',
    'tcgetattr(1, &modes);',
    `FINISH(${value} == ${valueIn(right!)}, "${macro} is %d", ${value});`,
  ];
}

export function checkOf(fault: Fault): string[] {
  const { action, facet, expected, description } = fault;
  const call = action?.type === 'call' ? action.call : undefined;
  const made = call ? [statementOf(call, description)] : [];
  const own =
    action?.type === 'look'
      ? action.window
      : (call?.assigns ?? (isWindow(call?.args[0]) ? call.args[0].window : STDSCR));
  switch (facet) {
    case 'crash':
    case 'hang':
      return [...made, `FINISH(${Number(fault.returned !== BLOCKS)}, "it goes on");`];
    case 'returns':
      return ofReturn(call!, fault);
    case 'with':
      return ofStored(call!, fault);
    case 'after':
      return ofTime(made[0]!, fault);
    case 'cursor':
      return [...made, `getyx(${cWindow(own)}, y, x);`, placeCheck(expected)];
    case 'text':
      return ofText(cWindow(own), fault);
    case 'screen':
      return ofScreen(fault);
    case 'modes':
      return [...made, ...ofSwitch(fault)];
    case 'termios':
      return [...made, ...ofModes(fault)];
    case 'bells':
      return [...made, `FINISH(written("\\a") == ${Number(expected)}, "%d bells", written("\\a"));`];
    case 'waiting':
      return [
        'ioctl(0, FIONREAD, &status);',
        `FINISH(status ${expected === 'yes' ? '>' : '=='} 0, "%d bytes wait", status);`,
      ];
    default:
      throw new NotInC(`a short program does not watch ${facet}`);
  }
}
