// Characters that word processors and web pages put in the place of plain ones.
import { withoutStrings } from './bytes.js';

const KINDS: [pattern: RegExp, name: string, remedy: string][] = [
  [/[“”„‟″«»＂]/u, 'a typographic double quote', 'write "'],
  [/[‘’‚‛′´‹›]/u, 'a typographic single quote', "write '"],
  [/[\p{Pd}\u2212]/u, 'a typographic dash', 'write -'],
  [/\u00a0/u, 'a no-break space', 'write a plain space'],
  [/\p{Z}/u, 'an unusual space', 'write a plain space'],
  [/\t/u, 'a tab', 'write a plain space'],
  [/[\p{C}\p{Default_Ignorable_Code_Point}]/u, 'an invisible character', 'remove it'],
];

/** Names the first such character. Inside a string it may be meant, so the rest of the text is searched first. */
export function lookalikeIn(text: string): string | undefined {
  for (const character of (withoutStrings(text) + text).match(/[^ -~]/gu) ?? []) {
    const [, name, remedy] = KINDS.find(([pattern]) => pattern.test(character)) ?? [];
    const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
    if (name) return `${name}, U+${code}: ${remedy}`;
  }
  return undefined;
}
