// The built-in subject. Its one argument, if any, is a fault to seed.
import { unknown } from '../script/errors.js';
import { libraryPort } from './library-port.js';
import { serve } from './serve.js';

async function withFault(name: string) {
  const [{ FAULTS }, { seed }] = await Promise.all([import('./faults.js'), import('./seeding.js')]);
  if (!Object.hasOwn(FAULTS, name)) throw unknown('fault', name, Object.keys(FAULTS));
  return seed(libraryPort, name, FAULTS[name]!);
}

const fault = process.argv[2];
await serve(fault ? await withFault(fault) : libraryPort);
