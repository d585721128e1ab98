// The one table of the functions that a scenario can call. The oracle's C, exported C, `explore` and the
// list in docs/scenarios.md all follow from it.
import type { ValueKind } from './values.js';

export type ArgumentKind = ValueKind | 'window' | 'size' | 'string' | 'string or NULL';

/** What a function leaves in its output buffer. */
export type StoredKind = 'string' | 'wide character' | 'mask' | 'mouse event' | 'position';

export interface Signature {
  readonly args: readonly ArgumentKind[];
  readonly returns: ValueKind;
  readonly stores?: StoredKind;
  /** The function takes input, and so may wait. */
  readonly reads?: 'a key' | 'a line';
  /** The function's last argument is the most that it may read. */
  readonly limited?: true;
  /** The function takes time, and no input. */
  readonly sleeps?: true;
  /** A library may delay output, but must have written it by the end of this call. */
  readonly flushes?: true;
  /** Only a library with wide characters has the function. */
  readonly wide?: true;
  /** X/Open's curses.h does not have the function. */
  readonly extension?: true;
  /** The patch date of the first ncurses that has it. */
  readonly since?: number;
  /** The call is written `name = newwin(…)`, and returns ERR for NULL. */
  readonly createsWindow?: true;
  /** The function is called before initscr, as part of the start state. */
  readonly beforeStart?: true;
  /** In C this is a variable, and the call reads it. */
  readonly isVariable?: true;
  /** The macro of oracle/calls.c and oracle/export/calls.c that takes its result in C. */
  readonly macro: string;
  /** Writes the call in C, for functions whose C form has more arguments than a scenario's. */
  readonly c?: (name: string, args: string[]) => string;
}

type Row = [names: string, ...parts: [Signature, ...Partial<Signature>[]]];

const returning = (returns: ValueKind, ...args: ArgumentKind[]): Signature => ({
  args,
  returns,
  macro: returns === 'status' ? 'STATUS' : 'RETURN',
});

/** Functions that are void in C return OK. */
const status = (...args: ArgumentKind[]) => returning('status', ...args);
const sizes = (count: number) => Array<ArgumentKind>(count).fill('size');

/** The C function takes an output buffer: last, or just before the limit. */
const buffer = (macro: string, stores: StoredKind, variable: string, limited?: true): Partial<Signature> => ({
  macro,
  stores,
  limited,
  c: (name, args) => `${name}(${args.toSpliced(limited ? -1 : args.length, 0, variable).join(', ')})`,
});
const pointer = (macro: string) => ({ macro, stores: 'string' }) as const;

const VOID = { macro: 'VOID' };
const WIDE = { wide: true } as const;
const EXTENSION = { extension: true } as const;
const BEFORE_START = { ...VOID, beforeStart: true } as const;
const NEW_WINDOW = { macro: 'ASSIGN', createsWindow: true } as const;

/** A reading function with its `w`, `mv` and `mvw` forms. */
function family(name: string, reads: Signature['reads'], own: Signature, ...parts: Partial<Signature>[]) {
  const forms: Record<string, ArgumentKind[]> = {
    '': [],
    w: ['window'],
    mv: ['number', 'number'],
    mvw: ['window', 'number', 'number'],
  };
  return Object.entries(forms).map(([prefix, first]): Row => [
    prefix + name,
    { ...own, args: [...first, ...own.args], reads },
    ...parts,
  ]);
}

/** By topic. The functions of one row have the same signature, which is its parts merged. */
const TABLE: Record<string, Row[]> = {
  Reading: [
    ...family('getch', 'a key', returning('key')),
    ...family('getstr', 'a line', status(), buffer('STRING', 'string', 'text')),
    ...family('getnstr', 'a line', status('number'), buffer('STRING', 'string', 'text', true)),
    ...family('get_wch', 'a key', status(), WIDE, buffer('WIDE_CHAR', 'wide character', '&wide')),
    ...family('get_wstr', 'a line', status(), WIDE, buffer('WIDE_STRING', 'string', 'wide_text')),
    ...family(
      'getn_wstr',
      'a line',
      status('number'),
      WIDE,
      buffer('WIDE_STRING', 'string', 'wide_text', true),
    ),
    ...family('getwch', 'a key', returning('key'), WIDE),
  ],
  Input: [
    ['flushinp', status()],
    ['ungetch', status('key')],
    ['unget_wch ungetwch', status('character'), WIDE],
    ['typeahead', status('number')],
    ['erasechar killchar', returning('character')],
    ['erasewchar killwchar', status(), WIDE, buffer('SPECIAL_CHAR', 'wide character', '&special')],
  ],
  Timers: [
    ['timeout', status('number'), VOID],
    ['wtimeout', status('window', 'number'), VOID],
    ['halfdelay', status('number')],
    ['nodelay notimeout', status('window', 'boolean')],
    ['set_escdelay', status('number'), EXTENSION],
    ['get_escdelay', returning('number'), EXTENSION],
    ['wgetdelay', returning('number', 'window'), EXTENSION],
    ['is_nodelay is_notimeout', returning('boolean', 'window'), EXTENSION],
    ['napms', status('number'), { sleeps: true }],
  ],
  Keys: [
    ['keypad', status('window', 'boolean')],
    ['is_keypad', returning('boolean', 'window'), EXTENSION],
    ['keyok', status('key', 'boolean'), EXTENSION],
    ['define_key', status('string or NULL', 'key'), EXTENSION],
    ['key_defined', returning('key', 'string or NULL'), EXTENSION],
    ['has_key', returning('boolean', 'key'), EXTENSION],
    ['keybound', status('key', 'number'), pointer('OWNED_NAME'), EXTENSION],
    ['keyname', status('key'), pointer('NAME')],
    ['key_name', status('character'), pointer('NAME'), WIDE],
    ['unctrl', status('character'), pointer('NAME'), EXTENSION],
    ['tigetstr', status('string'), pointer('CAPABILITY'), EXTENSION],
  ],
  Modes: [
    ['cbreak nocbreak raw noraw echo noecho nl nonl', status()],
    ['qiflush noqiflush', status(), VOID],
    ['meta intrflush', status('window', 'boolean')],
    ['is_cbreak is_echo is_nl is_raw', returning('number'), EXTENSION, { since: 20230812 }],
    ['def_prog_mode def_shell_mode reset_prog_mode savetty resetty', status()],
    ['reset_shell_mode endwin', status(), { flushes: true }],
    ['isendwin', returning('boolean')],
  ],
  Mouse: [
    ['mousemask', returning('mask', 'mask'), buffer('MASKS', 'mask', '&old'), EXTENSION],
    ['getmouse', status(), buffer('MOUSE_EVENT', 'mouse event', '&event'), EXTENSION],
    [
      'ungetmouse',
      status('mask', 'number', 'number'),
      EXTENSION,
      { c: (name, [state, y, x]) => `${name}(&(MEVENT){.bstate = ${state}, .y = ${y}, .x = ${x}})` },
    ],
    ['mouseinterval', returning('number', 'number'), EXTENSION],
    ['has_mouse', returning('boolean'), EXTENSION],
    ['wenclose', returning('boolean', 'window', 'number', 'number'), EXTENSION],
    [
      'wmouse_trafo',
      returning('boolean', 'window', 'number', 'number', 'boolean'),
      { ...EXTENSION, macro: 'POSITION', stores: 'position' },
      { c: (name, [window, y, x, way]) => `(y = ${y}, x = ${x}, ${name}(${window}, &y, &x, ${way}))` },
    ],
  ],
  Windows: [
    ['newwin', status(...sizes(4)), NEW_WINDOW],
    ['newpad', status(...sizes(2)), NEW_WINDOW],
    ['derwin subwin', status('window', ...sizes(4)), NEW_WINDOW],
    ['delwin', status('window'), { macro: 'DELETE' }],
    ['mvwin', status('window', 'number', 'number')],
    ['wresize', status('window', ...sizes(2)), EXTENSION],
    ['scrollok', status('window', 'boolean')],
    ['getmaxy getmaxx', returning('number', 'window'), EXTENSION],
  ],
  Drawing: [
    ['move', status('number', 'number')],
    ['wmove', status('window', 'number', 'number')],
    ['addstr', status('string')],
    ['waddstr', status('window', 'string')],
    ['mvaddstr', status('number', 'number', 'string')],
    ['mvwaddstr', status('window', 'number', 'number', 'string')],
    ['erase clear clrtoeol', status()],
    ['werase wclear wclrtoeol', status('window')],
    ['wscrl', status('window', 'number')],
    ['beep', status(), { flushes: true }],
    ['curs_set', returning('number', 'number')],
  ],
  Refreshing: [
    ['refresh doupdate', status()],
    ['wrefresh wnoutrefresh touchwin redrawwin', status('window')],
    ['prefresh pnoutrefresh', status('window', ...sizes(6))],
    ['clearok leaveok', status('window', 'boolean')],
  ],
  Size: [
    ['resizeterm resize_term', status(...sizes(2)), EXTENSION],
    ['is_term_resized', returning('boolean', ...sizes(2)), EXTENSION],
    ['LINES COLS', returning('number'), { isVariable: true, c: (name) => name }],
  ],
  'Before initscr': [
    ['filter', status(), BEFORE_START],
    [
      'ripoffline',
      status('number'),
      BEFORE_START,
      { c: (name, [line]) => `${name}(${line}, mark_ripped_line)` },
    ],
    ['nofilter', status(), BEFORE_START, EXTENSION],
    ['use_env', status('boolean'), BEFORE_START],
    ['use_tioctl use_extended_names', status('boolean'), BEFORE_START, EXTENSION],
  ],
};

export const FUNCTIONS: ReadonlyMap<string, Signature & { topic: string }> = new Map(
  Object.entries(TABLE).flatMap(([topic, rows]) =>
    rows.flatMap(([names, ...parts]) =>
      names.split(' ').map((name) => [name, Object.assign({ topic }, ...parts)] as const),
    ),
  ),
);

/** The signature of a function that is known to be in the table. */
export function signatureOf(name: string): Signature {
  const signature = FUNCTIONS.get(name);
  if (!signature) throw new Error(`${name} is not in the table of functions`);
  return signature;
}

/** The call as a C expression. `args` are C too. */
export const expressionOf = (name: string, args: string[]): string =>
  signatureOf(name).c?.(name, args) ?? `${name}(${args.join(', ')})`;

/** Whether the terminal's mode switches and bells are compared after this call. */
export const showsOutput = (name: string): boolean =>
  Boolean(signatureOf(name).reads ?? signatureOf(name).flushes);
