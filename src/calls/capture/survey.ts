// A first pass over a program's log: what must be known of the whole run before its first step can be written.
import { decodeBytes } from '../../engine/wire.js';
import type { Bytes } from '../../scenario/bytes.js';
import { FUNCTIONS } from '../../scenario/functions.js';
import type { CallLog } from './call-log.js';

export interface Survey {
  /** The first process that started curses, if one did. */
  pid: number | undefined;
  /** The names of the programs that loaded the tracer, our own shells among them. */
  loaded: string[];
  /** The windows that are read from and their parents, each by its place in the order of creation. */
  windows: Set<number>;
  typed: Bytes;
  /** The program, and not curses, handled SIGWINCH when the terminal was first resized. */
  handlesResize: boolean;
  pushesMouse: boolean;
  /** ncurses has read the terminal in a call that the tracer never saw. */
  readsPastTracer: boolean;
}

export const isStart = (name: string | undefined): boolean => name === 'initscr' || name === 'newterm';

/** A call's line has its name, its result, its arguments and then what it stored. */
export const signatureIn = ([name = '']: string[]) => FUNCTIONS.get(name === 'subpad' ? 'derwin' : name);

export async function surveyOf(log: CallLog): Promise<Survey> {
  const survey: Survey = {
    pid: undefined,
    loaded: [],
    windows: new Set(),
    typed: '',
    handlesResize: false,
    pushesMouse: false,
    readsPastTracer: false,
  };
  const made = new Map<string, { number: number; parent?: string }>();
  const keep = (address = '') => {
    const window = made.get(address);
    if (window && survey.windows.add(window.number)) keep(window.parent);
  };
  let [count, hasHandler, resized] = [0, false, false];
  for await (const { kind, pid, words, event } of log.entries()) {
    if (kind === 'loaded' && survey.pid === undefined) survey.loaded.push(decodeBytes(words[0]!));
    survey.readsPastTracer ||= kind === 'untraced';
    if (event?.type === 'send') survey.typed += event.bytes.join('');
    if (event?.type === 'resize' && !resized) [survey.handlesResize, resized] = [hasHandler, true];
    if (kind === 'call' && isStart(words[0])) survey.pid ??= pid;
    if (pid !== survey.pid) continue;
    if (kind === 'reading' || isStart(words[0])) hasHandler = words.at(-1) === '1';
    const { reads, createsWindow, args = [] } = (kind === 'call' && signatureIn(words)) || {};
    const window = args[0] === 'window' ? words[2] : undefined;
    if (createsWindow) made.set(words[1]!, { number: ++count, parent: window });
    if (reads) keep(window);
    survey.pushesMouse ||= words[0] === 'ungetmouse';
  }
  return survey;
}
