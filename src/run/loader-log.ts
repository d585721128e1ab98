// Reads which curses libraries each process has loaded, from the log of glibc's loader.
import { basename } from 'node:path';
import { groupBy } from '../scenario/groups.js';

const CURSES_LIBRARY = /^lib(?:n?curses|tinfo|tic|panel|menu|form)t?w?\.so\b/;

/** The files of each process that has any. */
export function cursesLibrariesIn(log: string): string[][] {
  const loaded = [...log.matchAll(/^\s*(\d+):\s+calling init: (.*)$/gm)].filter(([, , file]) =>
    CURSES_LIBRARY.test(basename(file!)),
  );
  return [...groupBy(loaded, ([, pid]) => [pid!]).values()].map((own) => own.map(([, , file]) => file!));
}

/** A warning if a process has both the narrow and the wide form of one library, whose structures differ. */
export function twinsIn(processes: string[][]): string | undefined {
  for (const files of processes) {
    const names = [...new Set(files.map((file) => basename(file)))].sort();
    const twins = [...groupBy(names, (name) => [name.replace(/t?w?\.so.*/, '')]).values()].find(
      ({ length }) => length > 1,
    );
    if (twins)
      return `One process loaded both ${twins.join(' and ')}, which define the same symbols for different structures. This library is not laid out as the machine's programs expect`;
  }
  return undefined;
}
