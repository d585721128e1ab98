// Makes a command that works in the user's folder work in a scenario's empty one.
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { splitFlags } from '../engine/binaries/compiler.js';
import { type Command, USUAL_TIME } from './command.js';

/** Matches interpreters. The argument after one is a script, which may need the files around it. */
const INTERPRETER = /^(?:node|deno|bun|tsx|python[\d.]*|ruby|perl|lua[\d.]*|php|java|sh|bash)$/;
const LARGEST_COPIED = 65_536;

/**
 * Copies a small file that the command names without a folder, so that the program changes only the copy. Other paths
 * are made relative to $START_DIR.
 */
export function portableCommand(typed: string): Command {
  const files: Command['files'] = [];
  let [isFirst, isScript] = [true, false];
  const text = typed.replace(/(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s;&|<>()])+/g, (word) => {
    const [path = ''] = splitFlags(word);
    if (/^-|^\w+=/.test(word)) return word;
    const isProgram = isFirst || isScript;
    const isSearched = isFirst && !path.includes('/');
    [isFirst, isScript] = [false, isFirst && INTERPRETER.test(basename(path))];
    const file = !isSearched && !/^[/$~]|^$/.test(path) && statSync(path, { throwIfNoEntry: false });
    if (!file) return word;
    const isCopied =
      !isProgram &&
      !path.includes('/') &&
      file.isFile() &&
      file.size <= LARGEST_COPIED &&
      !(file.mode & 0o111);
    if (!isCopied) return `"$START_DIR"/${word.replace(/^\.\//, '')}`;
    if (!files.some(([name]) => name === path)) files.push([path, readFileSync(path, 'latin1')]);
    return word;
  });
  return { text, files, time: USUAL_TIME, varying: [] };
}
