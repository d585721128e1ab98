import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
const root = dirname(require.resolve('curses-conformance/package.json'));

/** A path inside this package, wherever it is installed. */
export const packagePath = (...parts: string[]): string => join(root, ...parts);

export const packageVersion = (): string =>
  (require('curses-conformance/package.json') as { version: string }).version;
