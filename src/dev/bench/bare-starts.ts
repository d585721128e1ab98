// Prints how many milliseconds COUNT plain node-pty starts of PROGRAM take. It runs in a process of its own,
// because a fork costs more the larger its parent is.
import { spawn } from 'node-pty';

const [, , program = '', count] = process.argv;
const began = performance.now();
for (let i = 0; i < Number(count); i++) {
  const child = spawn(program, [], { name: 'xterm-256color' });
  child.write('a');
  await new Promise((resolve) => child.onExit(resolve));
}
console.log(performance.now() - began);
