// A key decoder for today's terminals, to seed faults into. Its arguments are what to switch on, and then a fault.
import { openSync, writeSync } from 'node:fs';

const [modes = '', fault] = process.argv.slice(2);
const out = openSync(process.env.CURSES_CONFORMANCE_KEYS, 'a');
const say = (line) => writeSync(out, `${line}\n`);

const LETTERS = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  H: 'home',
  F: 'end',
  P: 'f1',
  Q: 'f2',
  R: 'f3',
  S: 'f4',
  Z: 'shift+tab',
  I: 'focusin',
  O: 'focusout',
};
const NUMBERS = { 3: 'delete', 5: 'pageup', 6: 'pagedown', 13: 'f3', 15: 'f5' };
const CODES = {
  0: 'ctrl+space',
  8: 'backspace',
  9: 'tab',
  13: 'enter',
  27: 'escape',
  32: 'space',
  127: 'backspace',
};
const chord = (bits, names = ['shift', 'alt', 'ctrl']) =>
  names.map((name, bit) => ((bits >> bit) & 1 ? `${name}+` : '')).join('');
const character = (code) =>
  CODES[code] ??
  (code < 32 ? `ctrl+${String.fromCharCode(code + 64).toLowerCase()}` : String.fromCodePoint(code));

function mouse(code, x, y, isRelease) {
  const wheels = ['wheelup', 'wheeldown', 'wheelleft', 'wheelright'];
  const plain = fault === 'drags-are-left' && code & 32 && (code & 3) < 3 ? 0 : code & 3;
  const button =
    code & 128 && fault !== 'eighth-button-is-left'
      ? `button${8 + (code & 3)}`
      : code & 64
        ? wheels[code & (fault === 'wheel-has-two-ways' ? 1 : 3)]
        : ['left', 'middle', 'right', 'none'][plain];
  if (x < 1 && fault === 'spills-outside') return `text ${x}`;
  return `mouse ${code & 32 ? 'move' : isRelease ? 'release' : 'press'} ${chord(code >> 2)}${button} ${y - 1} ${x - 1}`;
}

function control(text, final) {
  const [[first] = [], [held = 1, action = 1] = [], [third] = []] = text
    .split(';')
    .map((part) => part.split(':').map((number) => Number(number) || undefined));
  if (text.startsWith('<')) return mouse(...text.slice(1).split(';').map(Number), final === 'm');
  if (held > 64 && fault === 'spills-locks') return `text ${text}${final}`;
  const isOther = first === 27 && final === '~' && fault !== 'ignores-other-keys';
  const key = !/^[\d;:]*$/.test(text)
    ? undefined
    : final === 'u' || isOther
      ? character(isOther ? third : first)
      : final === '~'
        ? NUMBERS[first]
        : !(first > 1) && LETTERS[final];
  if (first === 27 && fault === 'ignores-other-keys') return `text ${text}${final}`;
  if (!key && fault === 'spills-unknown') return `text ${text}${final}`;
  return key
    ? `${fault === 'releases-are-presses' ? '' : ['', '', 'repeat ', 'release '][action]}${chord(held - 1)}${key}`
    : 'unknown';
}

const x10 = (byte) =>
  (fault === 'signed-mouse-byte' ? (byte.charCodeAt(0) << 24) >> 24 : byte.charCodeAt(0)) - 32;
const text = (bytes) => Buffer.from(bytes, 'latin1').toString();
const RULES = [
  ...(fault === 'alt-takes-one-byte' ? [[/^\x1b([\x80-\xff])/, (byte) => `alt+${byte}`]] : []),
  ...(fault === 'one-character-a-read' ? [[/^(\xc3.)[\x80-\xff]+/, (bytes) => `text ${text(bytes)}`]] : []),
  [/^\x1b([\xc2-\xdf][^])/, (bytes) => `alt+${text(bytes)}`],
  [/^\x1b\[200~([^]*?)\x1b\[201~/, (pasted) => `paste ${JSON.stringify(text(pasted))}`],
  [/^\x1b\[M([^])([^])([^])/, (code, x, y) => mouse(x10(code), x10(x), x10(y), (x10(code) & 67) === 3)],
  [/^\x1b(?!\[M|\[200~)[[O]([ -?]*)([@-~])/, control],
  [
    fault === 'spills-colour-reply' ? /^\x1b[P_][^]*?\x1b\\/ : /^\x1b[\]P_][^]*?(?:\x07|\x1b\\)/,
    () => 'unknown',
  ],
  [/^\x1b\x1b[[O]([A-H])/, (final) => (fault === 'loses-alt-before-key' ? '' : 'alt+') + LETTERS[final]],
  [/^\x1b([^\x1b[O\]P_\x80-\xff])/, (key) => `alt+${character(key.charCodeAt(0))}`],
  [/^([\xc2-\xdf][^]|[\xe0-\xef][^]{2}|[\xf0-\xf4][^]{3})/, (bytes) => `text ${text(bytes)}`],
  [
    /^([^\x1b\x80-\xff])/,
    (byte) => (fault === 'control-byte' && byte === '\x1d' ? 'alt+]' : character(byte.charCodeAt(0))),
  ],
];

let [pending, timer, deadline] = ['', undefined, 0];
function decode() {
  for (let rule; (rule = RULES.find(([pattern]) => pattern.test(pending)));) {
    const [whole, ...parts] = rule[0].exec(pending);
    pending = pending.slice(whole.length);
    say(rule[1](...parts));
  }
  clearTimeout(timer);
  deadline = process.hrtime.bigint() + 50_000_000n;
  if (pending === '\x1b' && /^(?:prompt-escape|loses-split-keys)$/.test(fault)) giveUp();
  else if (pending && fault === 'loses-split-keys') pending = '';
  else if (pending.startsWith('\x1b[<') && fault === 'loses-split-mouse') pending = '';
  else if (pending.startsWith('\x1b[200~'))
    timer = fault === 'endless-paste' ? undefined : setTimeout(() => (pending = ''), 1000);
  else if (pending) timer = setTimeout(giveUp, fault === 'slow-escape' ? 20_000 : 50);
}

function giveUp() {
  if (fault === 'strict-deadline' && process.hrtime.bigint() <= deadline)
    return void (timer = setTimeout(giveUp, 50));
  say(pending.startsWith('\x1b') ? 'escape' : 'unknown');
  pending = pending.slice(1);
  decode();
}

process.stdin.setRawMode(true).on('data', (chunk) => decode((pending += chunk.toString('latin1'))));
process.stdout.write(
  modes
    .split(' ')
    .map((mode) => mode && `\x1b[${mode}`)
    .join(''),
);
say('ready');
