// Runs a real program on a PTY that is relayed to this process's own terminal, and reports what the user types.
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { quote, toBuffer } from '../../scenario/bytes.js';
import type { TerminalEvent } from '../../scenario/events.js';
import { causeOf, type Exit, type Failure } from '../../scenario/failure.js';
import { defaultSetup, type Setup } from '../../scenario/script.js';
import { getTermios, setSize, setTermios } from '../../terminal/system/termios.js';
import { withoutPadding } from '../../terminal/terminfo/entry.js';
import { OUTPUT } from '../../terminal/termios.js';
import { type Standalone, startProgram } from '../launch.js';
import { DirectHost } from '../processes/direct-host.js';
import { exitFrom } from '../processes/inbox.js';
import { isStopped } from '../processes/processes.js';
import { Keyboard } from '../pty/keyboard.js';
import { ownSize } from './listen.js';

const RELAY_MS = 4;
const KEPT_BYTES = 300;
/** The mouse, focus reports and bracketed paste, which no capability switches off. */
const PRIVATE_MODES_OFF = '\x1b[?1000l\x1b[?1002l\x1b[?1003l\x1b[?1006l\x1b[?1004l\x1b[?2004l';

export interface ByHand extends Pick<Standalone, 'command' | 'description' | 'folder' | 'inherited' | 'env'> {
  onEvent(event: TerminalEvent): void;
}

/** The job's shell reports a death by signal as status 128 plus the signal. */
const relayed = (exit: Exit) =>
  exit.status > 128 && exit.status < 160 ? exitFrom(0, exit.status - 128) : exit;

/** Returns how the program ended. The terminal is restored however it or this process ends. */
export async function runByHand({
  command,
  description,
  folder,
  inherited,
  env,
  onEvent,
}: ByHand): Promise<Failure> {
  const { stdin, stdout } = process;
  const own = Object.entries(inherited ?? process.env).filter(
    ([name]) => name !== 'LINES' && name !== 'COLUMNS',
  );
  const variables = {
    ...Object.fromEntries(own),
    ...description.environment('compiled'),
    TERM: description.name,
    ...env,
  };
  const setup: Setup = { ...defaultSetup(), ...ownSize(), starts: ['job'] };
  const program = startProgram(
    command,
    setup,
    variables,
    (launch) => new DirectHost(launch, false, false),
    folder,
  );
  const { pty, host } = program;
  const keyboard = new Keyboard(pty, () => {});
  const capability = (name: string) => withoutPadding(description.terminfo.string(name) ?? '');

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
    onEvent({ type: 'send', bytes: [chunk.toString('latin1')] });
    keyboard.queue(chunk.toString('latin1'));
    keyboard.deliverUnconfirmed();
  };
  const onResize = () => {
    onEvent({ type: 'resize', ...ownSize() });
    setSize(pty.master, ownSize());
  };
  const modes = getTermios(0)!;
  const takeTerminal = () => {
    stdin.setRawMode(true).resume();
    // The program's own terminal has translated its output already.
    setTermios(0, { ...getTermios(0)!, oflag: modes.oflag & ~OUTPUT.opost });
  };
  const leaveTerminal = () => {
    stdin.setRawMode(false).pause();
    setTermios(0, modes);
  };
  const restore = () => {
    const names = ['sgr0', 'cnorm', 'rmkx', ...(hasOwnScreen ? ['rmcup'] : [])];
    leaveTerminal();
    writeSync(1, toBuffer(names.map(capability).join('') + (capability('kmous') && PRIVATE_MODES_OFF)));
  };

  takeTerminal();
  stdin.on('data', onData);
  process.on('exit', restore).on('SIGWINCH', onResize);
  for (let job = 0; !program.exit; await sleep(RELAY_MS)) {
    relay();
    const group = pty.foregroundGroup();
    if (group !== host.pid) job = group;
    else if (job > 0 && isStopped(job)) {
      // The capture stops with its program, so that the user's own shell takes over until fg.
      relay();
      leaveTerminal();
      process.kill(0, 'SIGTSTP');
      takeTerminal();
      onEvent({ type: 'resume' });
      program.startupMode.resumeJob();
      job = 0;
    }
  }

  relay();
  process.off('exit', restore).off('SIGWINCH', onResize);
  stdin.off('data', onData);
  restore();
  const ending = { ...causeOf('exit', relayed(program.exit)), output: quote(tail) };
  await program.dispose();
  return ending;
}
