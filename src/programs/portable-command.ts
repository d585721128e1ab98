// Makes a command that works in the user's folder work in a scenario's empty one.
import { readFileSync, statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { splitFlags } from '../engine/binaries/compiler.js';
import { shellWord } from '../engine/processes/shell.js';
import { type Command, commandOf } from './command.js';

/** Matches interpreters. The argument after one is a script, which may need the files around it. */
const INTERPRETER =
  /^(?:node|deno|bun|tsx|python[\d.]*|ruby|perl|lua[\d.]*|php|java|[a-z]{0,2}sh|[gm]?awk|tclsh)$/;
/** Matches commands that run the command which follows them. */
const WRAPPER = /^(?:env|exec|nice|nohup|time|npx)$/;
/** The extensions of files that no interpreter runs. */
const DATA = /^\.(?:txt|text|md|csv|tsv|json|log|xml|html|diff|patch|dat|bin)$/i;
const LARGEST_COPIED = 65_536;

export interface Portable {
  command: Command;
  /** What became of the files that it names, a sentence each. */
  notes: string[];
}

/**
 * A small file that the command names without a folder is used as a copy, so that the program does not change the
 * user's. Only one that is surely data is written into the scenario: a copy of the program would pass for ever. Other
 * paths are made relative to $START_DIR.
 */
export function portableCommand(typed: string): Portable {
  const [command, fetched] = [commandOf(''), new Set<string>()];
  let next: 'program' | 'script' | 'argument' = 'program';
  let hasOwnProgram = false;
  const text = typed.replace(/[;&|(]|(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s;&|<>()])+/g, (word) => {
    if (/^[;&|(]$/.test(word)) [next, hasOwnProgram] = ['program', false];
    if (/^[-;&|(]|^\w+=/.test(word)) return word;
    const [role, [path = '']] = [next, splitFlags(word)];
    if (role === 'program' && WRAPPER.test(basename(path))) return word;
    next = role === 'program' && INTERPRETER.test(basename(path)) ? 'script' : 'argument';
    const isSearched = role === 'program' && !path.includes('/');
    const file = !isSearched && !/^[/$~]|^$/.test(path) && statSync(path, { throwIfNoEntry: false });
    if (!file) return word;
    hasOwnProgram ||= role !== 'argument';
    if (
      role !== 'argument' ||
      path.includes('/') ||
      !file.isFile() ||
      file.size > LARGEST_COPIED ||
      file.mode & 0o111
    )
      return `"$START_DIR"/${word.replace(/^\.\//, '')}`;
    const content = readFileSync(path, 'latin1');
    const isData =
      !content.startsWith('#!') && (DATA.test(extname(path)) || (hasOwnProgram && extname(path) === ''));
    if (!isData) fetched.add(path);
    else if (!command.files.some(([name]) => name === path)) command.files.push([path, content]);
    return word;
  });
  const copying = [...fetched].map((path) => `cp "$START_DIR"/${shellWord(path)} . && `).join('');
  const copied = command.files.map(([name]) => name);
  return {
    command: { ...command, text: copying + text },
    notes: [
      copied.length > 0 &&
        `Copied into the scenario: ${copied.join(', ')}. It will not see later changes to them.`,
      fetched.size > 0 && `Copied afresh from $START_DIR for each play: ${[...fetched].join(', ')}.`,
    ].filter((note) => note !== false),
  };
}
