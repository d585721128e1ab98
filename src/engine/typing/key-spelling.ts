// Rewrites typed bytes and their results in terms of key names.
import type { Bytes, Template } from '../../scenario/bytes.js';
import { byObject } from '../../scenario/memo.js';
import { KEY_MAX } from '../../terminal/keys.js';
import { type Description, keysOf } from '../pty/description.js';

/** A terminal's key sequences, longest first. Keys of one byte are left out, as the byte is clearer. */
const sequencesOf = byObject((description: Description) =>
  keysOf(description)
    .map((capability) => ({ capability, bytes: description.lookUp(capability) }))
    .filter(({ capability, bytes }) => bytes.length > 1 && capability !== 'kmous')
    .sort((a, b) => b.bytes.length - a.bytes.length),
);

export function withKeyNames(typed: Bytes, description: Description): Template {
  const template: Template[number][] = [];
  let plain = '';
  for (let at = 0; at < typed.length;) {
    const key = sequencesOf(description).find(({ bytes }) => typed.startsWith(bytes, at));
    if (key) template.push(plain, { capability: key.capability });
    plain = key ? '' : plain + typed.charAt(at);
    at += key?.bytes.length ?? 1;
  }
  return [...template, plain].filter(Boolean);
}

/** ncurses numbers an extended key by its place among the terminal's extended strings. */
export function extendedKeyOf(code: number, { terminfo }: Description): string | undefined {
  const name = [...terminfo.extendedStrings.keys()][code - KEY_MAX];
  return name?.startsWith('k') ? name : undefined;
}
