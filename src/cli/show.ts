import { Console } from '../report/console.js';
import { views } from '../report/view.js';
import { readRecording } from '../run/store/store.js';
import { tidy } from '../scenario/scenario.js';

export function show([path = '']: string[]): number {
  const recording = readRecording(path);
  const console = new Console();
  console.line(tidy(`${recording.feature}: ${recording.scenario}`));
  for (const step of recording.setup) console.line(`  ${step}`, 'dim');
  console.line();
  for (const view of views()) for (const line of view.drawRecording?.(recording) ?? []) console.line(line);
  return 0;
}
