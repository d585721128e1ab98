// Checks where a command's output will go, before any work is done that could then not be saved.
import { checkWritable } from '../files/atomic.js';
import type { Flags } from './flags.js';

export function checkOutputs(command: string, flags: Flags): void {
  const files = [...(flags.report ?? []), flags.writeKnownFailures];
  const folders = [flags.reproducers, { record: flags.recordings, explore: flags.output }[command]];
  for (const path of files) if (path) checkWritable(path);
  for (const path of folders) if (path) checkWritable(path, 'folder');
}
