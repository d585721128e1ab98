import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { compile } from '../../steps/compile.js';
import {
  type CursesLibrary,
  type Interpreter,
  prepareInterpreter,
  type Traits,
} from '../calls/build/interpreter.js';
import { encodeRecipe, recipeIn } from '../calls/build/recipe.js';
import { Prober } from '../calls/probe/prober.js';
import {
  findTerminalForm,
  keepsNormalKeypad,
  oddStatus,
  readsWideText,
  unreliableObservations,
} from '../calls/probe/probes.js';
import { splitFlags } from '../engine/binaries/compiler.js';
import { shellWord } from '../engine/processes/shell.js';
import { checkWritable } from '../files/atomic.js';
import { InputError, unknown } from '../files/errors.js';
import { Console } from '../report/console.js';
import { DEFAULT_SETTINGS } from '../run/settings.js';
import { type Effect, EFFECT_FACETS } from '../scenario/facets.js';
import { describeFailure } from '../scenario/failure.js';
import type { Flags } from './flags.js';

const FORM_NAMES = {
  compiled16: 'compiled terminfo with 16-bit numbers',
  source: 'terminfo source',
  termcap: 'termcap',
};

function effectsOf(list: string): readonly Effect[] {
  if (list === 'all') return EFFECT_FACETS;
  const names = list === 'none' ? [] : list.split(',').map((name) => name.trim());
  return names.map((name) => {
    if (!EFFECT_FACETS.includes(name as Effect)) throw unknown('observation', name, EFFECT_FACETS);
    return name as Effect;
  });
}

/** Plays the new subject, to learn what it should declare. */
async function learnTraits(
  path: string,
  interpreter: Interpreter,
  flags: Flags,
  say: (text: string) => void,
) {
  const prober = new Prober({ ...DEFAULT_SETTINGS, subject: shellWord(path) }, compile);
  try {
    const terminfo = await findTerminalForm(prober, { observes: [] });
    if (terminfo === 'none') say('It reads no form of terminal description, so it is played on xterm alone.');
    else if (terminfo !== 'compiled') say(`It is given each terminal as ${FORM_NAMES[terminfo]}.`);
    const failure = (await prober.ask('0ms pass'))?.failure;
    if (failure) throw new InputError(`${path} was built, but it ${describeFailure(failure)}`);

    const normalKeypad = await keepsNormalKeypad(prober, terminfo);
    if (normalKeypad)
      say('It never switches keypad mode on, so it is sent the keys as a terminal sends them then.');
    const odd = flags.anySuccess ? undefined : await oddStatus(prober);
    if (odd) say(`Any status but ERR counts as OK, since ${odd}.`);
    // Tries each way of reading a window's text, and uses only one that reads test text back correctly.
    let textReader: string | undefined;
    for (const reader of interpreter.textReaders) {
      await prober.close();
      await interpreter.link(path, { supervised: true, textReader: reader });
      if (!(await readsWideText(prober, terminfo))) continue;
      textReader = reader;
      break;
    }
    const asciiText = !textReader && interpreter.textReaders.length > 0;
    if (asciiText)
      say("A window's text is compared only where it is ASCII: other text is not read back as it was put.");
    const unreliable = await unreliableObservations(
      prober,
      terminfo,
      flags.observes === undefined ? interpreter.observable : [],
    );
    for (const [effect, why] of unreliable) say(`The observation "${effect}" is left out: ${why}.`);
    textReader ??= interpreter.textReaders.at(-1);
    const anySuccess = flags.anySuccess || odd !== undefined;
    return { terminfo, textReader, asciiText, normalKeypad, anySuccess, unreliable };
  } finally {
    await prober.close();
  }
}

async function prepare(library: CursesLibrary, notes: Console, explains = true): Promise<Interpreter> {
  const interpreter = await prepareInterpreter(library);
  const { leftOut, textReaders } = interpreter;
  const flagWarnings = explains ? await interpreter.flagWarnings() : [];
  if (leftOut.length > 0) notes.line(`Left out, as the library lacks them: ${leftOut.join(', ')}`);
  for (const doubt of flagWarnings) notes.line(doubt);
  return { ...interpreter, textReaders: textReaders.filter((name) => name !== 'copied_rows') };
}

async function finish(
  path: string,
  interpreter: Interpreter,
  library: CursesLibrary,
  traits: Traits,
  inputs: string[],
) {
  await interpreter.link(path, {
    ...traits,
    recipe: encodeRecipe(library, { ...traits, companions: interpreter.companions }, inputs),
  });
  new Console().line(path);
  return 0;
}

/** Links the subject again and rechecks which calls exist. The traits from probing are kept, as probing is slow. */
async function relink(path: string, notes: Console) {
  const { folder, library, manner: traits, ages } = recipeIn(path);
  process.chdir(folder);
  return finish(path, await prepare(library, notes, false), library, traits, Object.keys(ages));
}

export async function adapter(_: string[], flags: Flags): Promise<number> {
  const { cflags, libs, header, output = 'adapter' } = flags;
  const [path, notes] = [resolve(output), new Console(process.stderr)];
  if (flags.relink && Object.keys(flags).length > 1)
    throw new InputError('--relink takes no other flag: it repeats those that the subject was built with');
  if (flags.relink) return relink(resolve(flags.relink), notes);
  if (!libs)
    throw new InputError('give the flags that link your library, as in --libs "-L build -lmycurses"');
  checkWritable(output);
  const existing = statSync(path, { throwIfNoEntry: false })?.size ? readFileSync(path, 'latin1') : undefined;
  if (existing && !(existing.startsWith('\x7fELF') && existing.includes('\nclocks ')))
    throw new InputError(`${output} was not built by adapter; remove it, or name another file with --output`);
  const wanted = effectsOf(flags.observes ?? 'all');
  const library = { cflags: splitFlags(cflags), libs: splitFlags(libs), header };
  const interpreter = await prepare(library, notes);
  for (const effect of wanted.filter((one) => !interpreter.observable.includes(one)))
    notes.line(`The observation "${effect}" is left out: the library lacks the functions that read it.`);

  await interpreter.link(path, { supervised: true });
  const { unreliable, ...traits } = await learnTraits(path, interpreter, flags, (text) => notes.line(text));
  const observes = wanted.filter((effect) => !unreliable.has(effect));
  const declared = { ...traits, dialect: flags.dialect, observes, supervised: true };
  return finish(path, interpreter, library, declared, await interpreter.inputs());
}
