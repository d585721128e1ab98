// The scenario for a capture: everything is sent, and then read with getch.
import { ScriptBuilder } from '../script/builder.js';
import { parseCall, parseCalls } from '../script/call.js';
import { type Script, templatesOf } from '../script/script.js';
import type { Typed } from './typed.js';

export function captureScript(typed: Typed, terminal: string, escdelay: string | undefined): Script {
  const script = new ScriptBuilder();
  script.terminal(terminal, typed.rows, typed.columns);
  if (escdelay !== undefined) script.environment('ESCDELAY', escdelay);
  for (const call of parseCalls('raw(); noecho(); keypad(stdscr, TRUE)')) script.call(call);

  let reads = 1;
  let previous = Math.round(typed.events[0]?.at ?? 0);
  for (const { at, event } of typed.events) {
    script.event(event, Math.round(at) - previous);
    previous = Math.round(at);
    reads += templatesOf({ type: 'event', event, after: 0 }).flat().join('').length || 1;
  }
  // Enough for each byte to come back alone. The scenario is written up to the first read that blocks.
  const getch = parseCall('getch()');
  for (let i = 0; i < reads; i++) script.call(getch);
  return script.finish();
}
