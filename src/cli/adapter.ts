import { resolve } from 'node:path';
import { splitFlags } from '../binaries/compiler.js';
import { type Interpreter, prepareInterpreter } from '../binaries/interpreter.js';
import { shellWord } from '../player/shell.js';
import { Prober } from '../probe/prober.js';
import {
  findTerminalForm,
  keepsNormalKeypad,
  oddStatus,
  readsWideText,
  spoiltObservations,
} from '../probe/probes.js';
import { Console } from '../report/console.js';
import { DEFAULT_SETTINGS } from '../run/settings.js';
import { InputError, unknown } from '../script/errors.js';
import { type Effect, EFFECT_FACETS } from '../script/script.js';
import type { Flags } from './flags.js';

function effectsOf(list: string): readonly Effect[] {
  if (list === 'all') return EFFECT_FACETS;
  const names = list === 'none' ? [] : list.split(',').map((name) => name.trim());
  return names.map((name) => {
    if (!EFFECT_FACETS.includes(name as Effect)) throw unknown('observation', name, EFFECT_FACETS);
    return name as Effect;
  });
}

/** Plays the new subject, to learn what it should declare. */
async function learnManner(
  path: string,
  interpreter: Interpreter,
  flags: Flags,
  say: (text: string) => void,
) {
  const prober = new Prober({ ...DEFAULT_SETTINGS, subject: shellWord(path) });
  try {
    const terminfo = await findTerminalForm(prober, { observes: [] });
    if (terminfo === 'none') say('It reads no form of terminal description, so it is played on xterm alone.');
    else if (terminfo !== 'compiled')
      say(`It is given each terminal as ${terminfo === 'source' ? 'terminfo source' : terminfo}.`);
    const failure = (await prober.ask('0ms pass'))?.failure;
    if (failure)
      throw new InputError(`${path} was built, but it ${failure.cause}; its last output: ${failure.output}`);

    const normalKeypad = await keepsNormalKeypad(prober, terminfo);
    if (normalKeypad)
      say('It never switches keypad mode on, so it is sent the keys as a terminal sends them then.');
    const odd = flags.anySuccess ? undefined : await oddStatus(prober);
    if (odd) say(`Any status but ERR counts as OK, since ${odd}.`);
    // How a library hands a window's text back says nothing of its input, so the way that works is taken.
    let textReader: string | undefined;
    for (const reader of [...interpreter.textReaders, undefined]) {
      await prober.close();
      await interpreter.link(path, { supervised: true, textReader: (textReader = reader) });
      if (!reader || (await readsWideText(prober, terminfo))) break;
    }
    const spoilt = await spoiltObservations(
      prober,
      terminfo,
      flags.observes === undefined ? interpreter.observable : [],
    );
    for (const [effect, why] of spoilt) say(`The observation "${effect}" is left out: ${why}.`);
    return { terminfo, textReader, normalKeypad, anySuccess: flags.anySuccess || odd !== undefined, spoilt };
  } finally {
    await prober.close();
  }
}

export async function adapter(_: string[], flags: Flags): Promise<number> {
  const { cflags, libs, header, output = 'adapter' } = flags;
  if (!libs)
    throw new InputError('give the flags that link your library, as in --libs "-L build -lmycurses"');
  const wanted = effectsOf(flags.observes ?? 'all');
  const [path, notes] = [resolve(output), new Console(process.stderr)];
  const interpreter = await prepareInterpreter({
    cflags: splitFlags(cflags),
    libs: splitFlags(libs),
    header,
  });
  const { leftOut, observable } = interpreter;
  if (leftOut.length > 0) notes.line(`Left out, as the library lacks them: ${leftOut.join(', ')}`);
  for (const effect of wanted.filter((one) => !observable.includes(one)))
    notes.line(`The observation "${effect}" is left out: the library lacks the functions that read it.`);

  await interpreter.link(path, { supervised: true });
  const { spoilt, ...manner } = await learnManner(path, interpreter, flags, (text) => notes.line(text));
  await interpreter.link(path, {
    ...manner,
    dialect: flags.dialect,
    observes: wanted.filter((effect) => !spoilt.has(effect)),
    supervised: true,
  });
  new Console().line(path);
  return 0;
}
