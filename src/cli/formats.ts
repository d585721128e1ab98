// Decides what is written to standard output when --format is given.
import type { Flags } from './flags.js';

/** The format that Cucumber writes to standard output, if any. */
export function formatOnStdout({ format = [] }: Flags): string | undefined {
  return format.findLast((option) => !/:./.test(option.replace(/^file:\/\/|"[^"]*"/g, 'x')));
}

export const isMachineFormat = (format: string | undefined): boolean =>
  format !== undefined && !/^"?(?:progress|progress-bar|summary|pretty|usage|snippets)"?$/.test(format);
