// The scenario for a capture: everything is sent, and then read with getch.
import { actionsOf, type Typed } from '../../engine/typing/typed.js';
import { InputError } from '../../files/errors.js';
import { ScriptBuilder } from '../../scenario/builder.js';
import { parseCall } from '../../scenario/call.js';
import { type Script, templatesOf } from '../../scenario/script.js';
import type { Trace } from '../../scenario/trace.js';
import type { CallsRunner } from '../runner.js';

function captureScript(
  typed: Typed,
  terminal: string,
  escdelay: string | undefined,
  mouseReads = new Set<number>(),
): Script {
  const script = new ScriptBuilder();
  script.terminal(terminal, typed.rows, typed.columns);
  if (escdelay !== undefined) script.environment('ESCDELAY', escdelay);
  script.calls('raw(); noecho(); keypad(stdscr, TRUE)');

  const hasMouse = typed.events.some(
    ({ event }) => event.type === 'send' && /\x1b\[(?:<\d|M[ -\xff]{3})/.test(event.bytes.join('')),
  );
  if (hasMouse) script.calls('mousemask(ALL_MOUSE_EVENTS|REPORT_MOUSE_POSITION)');

  let reads = 1;
  for (const action of actionsOf(typed)) {
    script.event(action.event, action.after);
    reads += templatesOf(action).flat().join('').length || 1;
  }
  // One getch for each byte, in case none forms a key. The scenario is cut at the first read that blocks.
  const getch = parseCall('getch()');
  for (let i = 0; i < reads; i++) {
    script.call(getch);
    if (mouseReads.has(i)) script.calls('getmouse()');
  }
  return script.finish();
}

/** Which reads, counted from 0, gave KEY_MOUSE. The scenario is made again with a getmouse behind each. */
function mouseReadsOf({ observations }: Trace): Set<number> {
  const reads = observations.filter(({ action }) => action === 'getch()');
  return new Set(reads.flatMap(({ facets }, i) => (facets.returns === 'KEY_MOUSE' ? i : [])));
}

export async function scenarioOfKeys(
  typed: Typed,
  terminal: string,
  escdelay: string | undefined,
  runner: CallsRunner,
) {
  if (typed.events.length === 0) throw new InputError('nothing was typed, so nothing was saved');
  const play = async (mouseReads?: Set<number>) => {
    const script = captureScript(typed, terminal, escdelay, mouseReads);
    return { script, trace: (await runner.askOracle(script)).trace };
  };
  const first = await play();
  const mouseReads = mouseReadsOf(first.trace);
  return mouseReads.size > 0 ? play(mouseReads) : first;
}
