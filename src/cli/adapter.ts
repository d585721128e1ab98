import { resolve } from 'node:path';
import { splitFlags } from '../binaries/compiler.js';
import { buildInterpreter } from '../binaries/interpreter.js';
import { Console } from '../report/console.js';
import { InputError, unknown } from '../script/errors.js';
import { type Effect, EFFECT_FACETS } from '../script/script.js';
import type { Flags } from './flags.js';

function effectsOf(list: string | undefined): readonly Effect[] {
  if (list === undefined || list === 'all') return EFFECT_FACETS;
  const names = list === 'none' ? [] : list.split(',').map((name) => name.trim());
  return names.map((name) => {
    if (!EFFECT_FACETS.includes(name as Effect)) throw unknown('observation', name, EFFECT_FACETS);
    return name as Effect;
  });
}

export async function adapter(
  _: string[],
  { cflags, libs, header, observes, anySuccess, output = 'adapter' }: Flags,
): Promise<number> {
  if (!libs)
    throw new InputError('give the flags that link your library, as in --libs "-L build -lmycurses"');
  const library = {
    cflags: splitFlags(cflags),
    libs: splitFlags(libs),
    header,
    observes: effectsOf(observes),
    anySuccess,
  };
  const leftOut = await buildInterpreter(library, resolve(output));
  if (leftOut.length > 0)
    new Console(process.stderr).line(`Left out, as the library lacks them: ${leftOut.join(', ')}`);
  new Console().line(resolve(output));
  return 0;
}
