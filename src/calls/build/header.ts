// What a curses header holds: its key numbers, the files that it is made of, and the headers that go with it.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { check, compile, source } from '../../engine/binaries/compiler.js';
import { BUTTON_CONSTANTS, KEY_CONSTANTS } from '../protocol/numbering.js';

/** X/Open puts some of the calls in these. */
const COMPANIONS = ['term.h', 'unctrl.h'];

export interface Header {
  /** Compiler flags that make library.h include this header. */
  flags: string[];
  /** The lines that declare its KEY_ and BUTTON numbers, for calls.c. */
  constants: string;
  /** The header files that are not system headers. */
  files: string[];
  companions: string[];
  companionsMention(name: string): boolean;
}

/** Finds the KEY_ and BUTTON constants, which may be macros or enumerators. */
function constantsIn(preprocessed: string): string {
  const words = new Set(preprocessed.match(/\b(?:KEY|BUTTON|ALL_MOUSE|REPORT)\w+/g));
  // A macro may stand for a name that the header never defines.
  for (const [, alias = '', target = ''] of preprocessed.matchAll(
    /^#define (\w+) (\w*(?:KEY|BUTTON)\w+)\s*$/gm,
  ))
    if (preprocessed.match(new RegExp(`\\b${target}\\b`, 'g'))!.length === 1) words.delete(alias);
  const expressionOf = (name: string) => {
    const number = /^KEY_F\((\d+)\)$/.exec(name)?.[1];
    if (number === undefined) return words.has(name) && name;
    return words.has('KEY_F') ? name : words.has('KEY_F0') && `KEY_F0 + ${number}`;
  };
  const list = (title: string, macro: string, names: readonly string[]) => [
    `LIST("${title}")`,
    ...names.filter(expressionOf).map((name) => `${macro}("${name}", ${expressionOf(name)})`),
  ];
  return [
    ...list('keys', 'NAMED_KEY', KEY_CONSTANTS),
    ...list('buttons', 'NAMED_BUTTON', BUTTON_CONSTANTS),
    '',
  ].join('\n');
}

export async function readHeader({
  cflags,
  header = 'curses.h',
}: {
  cflags: string[];
  header?: string;
}): Promise<Header> {
  const isPath = header.includes('/') && existsSync(header);
  const name = isPath ? resolve(header) : header;
  const flags = [`-DCURSES_HEADER=<${name}>`, ...cflags, ...(isPath ? [`-I${dirname(header)}`] : [])];
  const preprocessed = await compile([...flags, '-E', '-dD', '-xc', source('library.h')]);
  check(preprocessed);
  // The preprocessor marks the start of a file with 1, and that of a system's file with 3 too.
  const entered = [...preprocessed.output.matchAll(/^# 1 "([^<].*)" 1( 3)?/gm)];
  const path = entered.find(([, file]) => file === name || file!.endsWith(`/${name}`))?.[1] ?? name;
  const companions = COMPANIONS.map((file) => resolve(join(dirname(path), file))).filter((file) =>
    existsSync(file),
  );
  const text = companions.map((file) => readFileSync(file, 'latin1')).join('\n');
  return {
    flags,
    constants: constantsIn(preprocessed.output),
    files: entered.flatMap(([, file, isOfSystem]) => (isOfSystem ? [] : file!)),
    companions,
    companionsMention: (call) => new RegExp(`\\b${call}\\b`).test(text),
  };
}
