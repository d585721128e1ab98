import { appendFileSync } from 'node:fs';
import { render, useInput } from 'ink';
import { createElement, useEffect } from 'react';

const say = (line) => appendFileSync(process.env.CURSES_CONFORMANCE_KEYS, `${line}\n`);
const NAMES =
  'upArrow downArrow leftArrow rightArrow pageUp pageDown home end return escape tab backspace delete'.split(
    ' ',
  );

function Decoder() {
  useInput((text, key) => {
    if (text === '\n') return say('ctrl+j');
    const name = NAMES.find((one) => key[one])
      ?.replace('Arrow', '')
      .replace('return', 'enter');
    const held = `${key.ctrl ? 'ctrl+' : ''}${key.meta && !key.escape ? 'alt+' : ''}${key.shift && name ? 'shift+' : ''}`;
    say(name ? held + name : !text ? 'unknown' : held ? held + text.replace(' ', 'space') : `text ${text}`);
  });
  useEffect(() => void say('ready'), []);
  return null;
}
render(createElement(Decoder), { exitOnCtrlC: false });
