// npm start: runs the suite against this machine's ncurses, or against recordings if no oracle can be built.
import { installLine, oraclePath } from '../calls/build/oracle.js';
import { NoToolchainError } from '../engine/binaries/compiler.js';

async function canBuildOracle(): Promise<boolean> {
  const failure = await oraclePath().then(
    () => undefined,
    (error: unknown) => error,
  );
  // The run itself reports any other error.
  return !(failure instanceof NoToolchainError);
}

const live = await canBuildOracle();
if (!live) {
  console.log(`The oracle needs a C compiler and the ncurses headers. To install them:\n  ${installLine()}`);
  console.log('Replaying the recordings instead.');
}
process.argv.splice(2, 0, live ? 'run' : 'replay');
await import('../cli/main.js');
