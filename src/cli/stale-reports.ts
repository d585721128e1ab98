// If a run is refused or cut off, replaces the files of --report, so that an earlier run's are not taken for its own.
import { resolve } from 'node:path';
import { replaceStaleReports } from '../report/files.js';

/** The words are read as they are, since the fault may lie in another flag. A file that the run also reads is left alone. */
function reportPathsIn(words: string[]): string[] {
  const values = words.map((word) => word.replace(/^--[\w-]+=/, ''));
  const paths = values.filter((_, i) => words[i - 1] === '--report' || words[i]!.startsWith('--report='));
  return paths.filter((path) => values.filter((value) => resolve(value) === resolve(path)).length === 1);
}

/** Returns the function that is told how the command has ended: with nothing, or with the cause of a refusal. */
export function guardReports(words: string[]): (refusal?: string) => void {
  let reason: string | undefined = 'it was cut off';
  process.on('exit', () => {
    try {
      if (reason !== undefined) replaceStaleReports(reportPathsIn(words), reason);
    } catch {
      // The exit status tells of the failure all the same.
    }
  });
  return (refusal) => void (reason = refusal);
}
