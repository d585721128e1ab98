// The built-in subject. Its one argument, if any, names faults to seed.
import { limitV8Optimisation } from '../../terminal/system/v8.js';
import { libraryPort } from './library-port.js';
import { serve } from './serve.js';

async function withFault(name: string) {
  const [{ faultsNamed }, { seed }] = await Promise.all([import('./faults.js'), import('./seeding.js')]);
  return seed(libraryPort, name, faultsNamed(name));
}

limitV8Optimisation();
const fault = process.argv[2];
await serve(fault ? await withFault(fault) : libraryPort);
