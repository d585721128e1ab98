// The one table of the functions that a scenario can call.
import type { ValueKind } from './values.js';

export type ArgumentKind = ValueKind | 'window' | 'size' | 'string' | 'string or NULL';

/** What a function leaves in its output buffer. */
export type StoredKind = 'string' | 'wide character' | 'mask' | 'mouse event' | 'position';

export interface Signature {
  readonly args: readonly ArgumentKind[];
  readonly returns: ValueKind;
  readonly stores?: StoredKind;
  /** It takes input, and so may wait. */
  readonly reads?: true;
  /** It takes time, and no input. */
  readonly sleeps?: true;
  /** What it returns may be a wide character. */
  readonly wide?: true;
  /** It is written `name = newwin(…)`, and returns ERR for NULL. */
  readonly createsWindow?: true;
  /** It is called before initscr, as part of the start state. */
  readonly beforeStart?: true;
}

/** A reading function with its `w`, `mv` and `mvw` forms. */
function family(name: string, signature: Omit<Signature, 'reads'>): [string, Signature][] {
  const forms: [string, ArgumentKind[]][] = [
    ['', []],
    ['w', ['window']],
    ['mv', ['number', 'number']],
    ['mvw', ['window', 'number', 'number']],
  ];
  return forms.map(([prefix, first]) => [
    prefix + name,
    { ...signature, args: [...first, ...signature.args], reads: true },
  ]);
}

const returning = (returns: ValueKind, ...args: ArgumentKind[]): Signature => ({ args, returns });

/** Functions that are void in C return OK. */
const status = (...args: ArgumentKind[]) => returning('status', ...args);

const each = (names: string, signature: Signature) =>
  names.split(' ').map((name) => [name, signature] as const);

export const FUNCTIONS: ReadonlyMap<string, Signature> = new Map([
  ...family('getch', returning('key')),
  ...family('getstr', { ...status(), stores: 'string' }),
  ...family('getnstr', { ...status('number'), stores: 'string' }),
  ...family('get_wch', { ...status(), stores: 'wide character' }),
  ...family('get_wstr', { ...status(), stores: 'string' }),
  ...family('getn_wstr', { ...status('number'), stores: 'string' }),
  ...family('getwch', { ...returning('key'), wide: true }),
  ...each('flushinp cbreak nocbreak raw noraw echo noecho nl nonl qiflush noqiflush', status()),
  ...each('erase refresh doupdate clrtoeol beep endwin', status()),
  ...each('clear def_prog_mode def_shell_mode reset_prog_mode reset_shell_mode savetty resetty', status()),
  ...each('resizeterm resize_term', status('size', 'size')),
  ...each('is_keypad is_nodelay is_notimeout', returning('boolean', 'window')),
  ...each('getmaxy getmaxx wgetdelay', returning('number', 'window')),
  ...each('derwin subwin', { ...status('window', 'size', 'size', 'size', 'size'), createsWindow: true }),
  ...each('keypad notimeout nodelay meta intrflush scrollok clearok leaveok', status('window', 'boolean')),
  ...each('set_escdelay timeout halfdelay typeahead', status('number')),
  ...each('get_escdelay is_cbreak is_echo is_nl is_raw', returning('number')),
  ...each('unget_wch ungetwch', status('character')),
  ...each('erasechar killchar', returning('character')),
  ...each('has_mouse isendwin', returning('boolean')),
  ...each('wmove mvwin', status('window', 'number', 'number')),
  ...each('werase wclear wclrtoeol wrefresh wnoutrefresh touchwin delwin redrawwin', status('window')),
  ...each('prefresh pnoutrefresh', status('window', 'size', 'size', 'size', 'size', 'size', 'size')),
  ...each('erasewchar killwchar', { ...status(), stores: 'wide character' }),
  ...each('filter nofilter', { ...status(), beforeStart: true }),
  ...each('use_env use_tioctl use_extended_names', { ...status('boolean'), beforeStart: true }),
  ...Object.entries<Signature>({
    ungetch: status('key'),
    keyok: status('key', 'boolean'),
    define_key: status('string or NULL', 'key'),
    key_defined: returning('key', 'string or NULL'),
    has_key: returning('boolean', 'key'),
    keyname: { ...status('key'), stores: 'string' },
    key_name: { ...status('character'), stores: 'string' },
    wtimeout: status('window', 'number'),
    mousemask: { ...returning('mask', 'mask'), stores: 'mask' },
    getmouse: { ...status(), stores: 'mouse event' },
    ungetmouse: status('mask', 'number', 'number'),
    mouseinterval: returning('number', 'number'),
    newwin: { ...status('size', 'size', 'size', 'size'), createsWindow: true },
    newpad: { ...status('size', 'size'), createsWindow: true },
    is_term_resized: returning('boolean', 'size', 'size'),
    napms: { ...status('number'), sleeps: true },
    curs_set: returning('number', 'number'),
    wenclose: returning('boolean', 'window', 'number', 'number'),
    wmouse_trafo: { ...returning('boolean', 'window', 'number', 'number', 'boolean'), stores: 'position' },
    tigetstr: { ...status('string'), stores: 'string' },
    keybound: { ...status('key', 'number'), stores: 'string' },
    unctrl: { ...status('character'), stores: 'string' },
    move: status('number', 'number'),
    addstr: status('string'),
    waddstr: status('window', 'string'),
    mvaddstr: status('number', 'number', 'string'),
    mvwaddstr: status('window', 'number', 'number', 'string'),
    wresize: status('window', 'size', 'size'),
  }),
]);

/** For a name that is known to be in the table. */
export function signatureOf(name: string): Signature {
  const signature = FUNCTIONS.get(name);
  if (!signature) throw new Error(`${name} is not in the table of functions`);
  return signature;
}
