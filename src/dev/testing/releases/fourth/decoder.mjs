import { appendFileSync } from 'node:fs';
import { emitKeypressEvents } from 'node:readline';
const say = (line) => appendFileSync(process.env.CURSES_CONFORMANCE_KEYS, `${line}\n`);
const NAMES = { return: 'enter', clear: 'begin', undefined: 'unknown' };
emitKeypressEvents(process.stdin.setRawMode(true));
process.stdin.on('keypress', (text, { name, ctrl, meta, shift, sequence }) => {
  if (text >= ' ' && text !== '\x7f') return say(`text ${text}`);
  const held = `${ctrl ? 'ctrl+' : ''}${meta && sequence !== '\x1b' ? 'alt+' : ''}${shift ? 'shift+' : ''}`;
  say(NAMES[name] === 'unknown' ? 'unknown' : held + (NAMES[name] ?? name));
});
say('ready');
