// Runs a real program on a PTY between it and this process's own terminal, and takes down its calls.
import { writeSync } from 'node:fs';
import { exitFrom } from '../player/processes/inbox.js';
import { adopt, terminate } from '../player/processes/processes.js';
import { withoutShell } from '../player/processes/shell.js';
import type { Description } from '../player/pty/description.js';
import { Keyboard } from '../player/pty/keyboard.js';
import { Pty } from '../player/pty/pty.js';
import { quote, toBuffer } from '../script/bytes.js';
import { type Exit, trouble } from '../script/failure.js';
import { getTermios, setSize, setTermios } from '../terminal/system/termios.js';
import { withoutPadding } from '../terminal/terminfo/entry.js';
import { OUTPUT } from '../terminal/termios.js';
import { CallLog } from './call-log.js';
import type { Run } from './from-log.js';
import { ownSize } from './listen.js';

const RELAY_MS = 4;
const KEPT_BYTES = 300;
/** The mouse, focus reports and bracketed paste, which no capability switches off. */
const PRIVATE_MODES_OFF = '\x1b[?1000l\x1b[?1002l\x1b[?1003l\x1b[?1006l\x1b[?1004l\x1b[?2004l';

/** The terminal is restored however the program or this process ends. */
export async function runByHand(command: string, description: Description): Promise<Run> {
  const { stdin, stdout } = process;
  const log = new CallLog(true);
  const own = await log.environment();
  const inherited = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(?:LINES|COLUMNS)$/.test(name)),
  );
  const env = { ...inherited, ...description.environment('compiled'), TERM: description.name, ...own };
  const capability = (name: string) => withoutPadding(description.terminfo.string(name) ?? '');

  let onExit: (exit: Exit) => void;
  const exited = new Promise<Exit>((resolve) => (onExit = resolve));
  const { pid, pty } = Pty.spawn(withoutShell(command), env, ownSize(), (status, signal) =>
    onExit(exitFrom(status, signal)),
  );
  adopt(pid, `CURSES_CONFORMANCE_CALLS=${own.CURSES_CONFORMANCE_CALLS}\0`);
  const keyboard = new Keyboard(pty, () => {});

  let [tail, hasOwnScreen] = ['', false];
  const relay = () => {
    keyboard.deliverUnconfirmed();
    const output = pty.drain();
    const [entered = -1, left = -1] = ['smcup', 'rmcup'].map((name) =>
      (tail + output).lastIndexOf(capability(name)),
    );
    if (entered !== left) hasOwnScreen = entered > left;
    tail = (tail + output).slice(-KEPT_BYTES);
    if (output) stdout.write(toBuffer(output));
  };
  const onData = (chunk: Buffer) => {
    log.note({ type: 'send', bytes: [chunk.toString('latin1')] });
    keyboard.queue(chunk.toString('latin1'));
    keyboard.deliverUnconfirmed();
  };
  const onResize = () => {
    log.note({ type: 'resize', ...ownSize() });
    setSize(pty.master, ownSize());
  };
  const modes = getTermios(0)!;
  const restore = () => {
    const names = ['sgr0', 'cnorm', 'rmkx', ...(hasOwnScreen ? ['rmcup'] : [])];
    stdin.setRawMode(false).pause();
    setTermios(0, modes);
    writeSync(1, toBuffer(names.map(capability).join('') + (capability('kmous') && PRIVATE_MODES_OFF)));
  };

  stdin.setRawMode(true).on('data', onData);
  // The program's own terminal has translated its output already.
  setTermios(0, { ...getTermios(0)!, oflag: modes.oflag & ~OUTPUT.opost });
  process.on('exit', restore).on('SIGWINCH', onResize);
  const timer = setInterval(relay, RELAY_MS);
  const exit = await exited;

  clearInterval(timer);
  relay();
  process.off('exit', restore).off('SIGWINCH', onResize);
  stdin.off('data', onData);
  restore();
  terminate(pid);
  pty.close();
  return { log, ending: { ...trouble('exit', exit), output: quote(tail) } };
}
