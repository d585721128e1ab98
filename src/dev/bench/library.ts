// Benchmarks the library against C ncurses and Node's readline, over a PTY.
import { writeSync } from 'node:fs';
import { spawn } from 'node-pty';
import { packagePath } from '../../files/package-root.js';
import { interleave, median, megabytes, row, time } from './figures.js';

const MEGABYTE = 2 ** 20;

const PASTE_UNIT = 'The quick brown fox \x1bOAjumps over the \x1b[15~lazy dog again\x1b[3~ok\r';
const KEYS_PER_UNIT = PASTE_UNIT.replace(/\x1b(?:O.|\[\d+~)/g, 'k').length;
const PRESSES = 300;

async function start([file = '', ...args]: string[]) {
  const child = spawn(file, args, { name: 'xterm-256color' });
  let output = '';
  let check = () => {};
  child.onData((text) => {
    output += text;
    check();
  });
  const exited = new Promise((resolve) => child.onExit(resolve));
  const until = (pattern: RegExp) =>
    new Promise<RegExpExecArray>((resolve) => {
      check = () => {
        const match = pattern.exec(output);
        if (!match) return;
        [output, check] = ['', () => {}];
        resolve(match);
      };
      check();
    });
  const [, importMs] = await until(/(?:<import (.*?)>)?<ready>/);
  return { child, until, exited, importMs: Number(importMs) };
}

async function paste(command: string[], bytes: number) {
  const units = Math.round(bytes / PASTE_UNIT.length);
  const { child, until, exited, importMs } = await start([...command, 'paste']);
  const began = performance.now();
  child.write(`${PASTE_UNIT.repeat(units)}$`);
  const [, count, kilobytes] = await until(/<done (\d+) (\d+)>/);
  const ms = performance.now() - began;
  await exited;
  if (Number(count) !== units * KEYS_PER_UNIT)
    throw new Error(`${command.join(' ')} read ${count} keys of ${units * KEYS_PER_UNIT}`);
  return { ms, kilobytes: Number(kilobytes), importMs };
}

/** The same text between paste brackets. readline gives an event for each key, and the library one for all. */
async function bracketedPaste(command: string[]): Promise<number> {
  const text = 'The quick brown fox jumps over the lazy dog.\r'.repeat(MEGABYTE / 45);
  const { child, until, exited } = await start([...command, 'paste']);
  const began = performance.now();
  child.write(`\x1b[200~${text}\x1b[201~$`);
  const [, count] = await until(/<done (\d+) /);
  const ms = performance.now() - began;
  await exited;
  if (Number(count) < text.length)
    throw new Error(`${command.join(' ')} read ${count} characters of ${text.length}`);
  return ms;
}

/** The time from writing a byte until the program reports its key. */
async function delay(command: string[]): Promise<number> {
  const { child, until, exited } = await start([...command, 'answer']);
  const samples = [];
  for (let i = 0; i < PRESSES; i++) {
    await new Promise((resolve) => setTimeout(resolve, 2));
    const began = performance.now();
    writeSync((child as unknown as { fd: number }).fd, 'a');
    await until(/!/);
    samples.push(performance.now() - began);
  }
  child.write('$');
  await exited;
  return median(samples);
}

export async function benchLibrary(cReader: string): Promise<void> {
  const node = (reader: string) => [process.execPath, packagePath('dist/src/dev/bench/reader.js'), reader];
  const commands = [[cReader], node('library'), node('readline')];
  const pastes = [
    ...(await interleave(
      3,
      commands.map((command) => () => paste(command, MEGABYTE)),
    )),
    [await paste(node('library'), 10 * MEGABYTE)],
  ];
  const [c = 0, library = 0, readline = 0, tenfold = 0] = pastes.map((samples) =>
    median(samples.map(({ ms }) => ms)),
  );
  const [, small = 0, , large = 0] = pastes.map((samples) =>
    median(samples.map(({ kilobytes }) => kilobytes)),
  );
  row(`library, 1 MB paste: ${time(library)}`, `C ncurses: ${time(c)}`, library / c);
  row(`readline, 1 MB paste: ${time(readline)}`, `C ncurses: ${time(c)}`, readline / c);
  row(
    `library, 10 MB paste: ${time(tenfold)}, ${megabytes(large)}`,
    `1 MB: ${time(library)}, ${megabytes(small)}`,
    tenfold / library,
  );

  const bracketed = await interleave(
    3,
    ['keys', 'readline'].map((reader) => () => bracketedPaste(node(reader))),
  );
  const [asEvent = 0, asKeys = 0] = bracketed.map(median);
  row(`\`keys()\`, 1 MB bracketed paste: ${time(asEvent)}`, `readline: ${time(asKeys)}`, asEvent / asKeys);

  const [cDelay = 0, libraryDelay = 0] = (
    await interleave(
      3,
      commands.slice(0, 2).map((command) => () => delay(command)),
    )
  ).map(median);
  row(`library, byte to key: ${time(libraryDelay)}`, `C ncurses: ${time(cDelay)}`, libraryDelay / cDelay);

  const began = performance.now();
  const { child, exited } = await start([cReader, 'answer']);
  const cStart = performance.now() - began;
  child.write('$');
  await exited;
  const importMs = median(pastes[1]!.map((sample) => sample.importMs));
  row(
    `library, import: ${time(importMs)}`,
    `C ncurses, from start to ready: ${time(cStart)}`,
    importMs / cStart,
  );
}
