// If a run is refused or interrupted, replaces the files of --report, so that an earlier run's reports are not mistaken
// for this one's.
import { resolve } from 'node:path';
import { replaceStaleReports } from '../report/files.js';

/**
 * Finds the --report paths without parsing the other flags, which may be invalid. A file that the run also reads is
 * left out.
 */
function reportPathsIn(words: string[]): string[] {
  const values = words.map((word) => word.replace(/^--[\w-]+=/, ''));
  const paths = values.filter((_, i) => words[i - 1] === '--report' || words[i]!.startsWith('--report='));
  return paths.filter((path) => values.filter((value) => resolve(value) === resolve(path)).length === 1);
}

/** Returns a function to call when the command ends: with no argument, or with the reason why it was refused. */
export function guardReports(words: string[]): (refusal?: string) => void {
  let reason: string | undefined = 'it was cut off';
  process.on('exit', () => {
    try {
      if (reason !== undefined) replaceStaleReports(reportPathsIn(words), reason);
    } catch {
      // The exit status still reports the failure.
    }
  });
  return (refusal) => void (reason = refusal);
}
