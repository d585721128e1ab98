// Finds a scenario's locale, or compiles it from the machine's sources.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../files/errors.js';
import { declare } from '../../terminal/system/libc.js';
import { localeFrom, localeNameIn } from '../../terminal/system/locale.js';
import { cached } from './cache.js';
import { runTool } from './compiler.js';

const SOURCES = '/usr/share/i18n';
const plain = (name: string) => name.toLowerCase().replace(/[^a-z\d]/g, '');
const isThere = (env: Record<string, string>) => localeFrom(env).name === localeNameIn(env);

function charmapOf(name: string, charset: string | undefined): string | undefined {
  const supported = join(SOURCES, 'SUPPORTED');
  const rows = existsSync(supported) ? readFileSync(supported, 'utf8').split('\n') : [];
  if (!charset) return rows.find((row) => row.startsWith(`${name} `))?.split(' ')[1];
  const charmaps = existsSync(join(SOURCES, 'charmaps')) ? readdirSync(join(SOURCES, 'charmaps')) : [];
  return charmaps.map((file) => file.replace(/\.gz$/, '')).find((file) => plain(file) === plain(charset));
}

async function compiled(name: string): Promise<string | undefined> {
  const [, language, charset, modifier = ''] = /^(\w+)(?:\.([\w-]+))?(@\w+)?$/.exec(name) ?? [];
  const [source, charmap] = [`${language}${modifier}`, charmapOf(name, charset)];
  if (!language || !charmap || !existsSync(join(SOURCES, 'locales', source))) return undefined;
  const libc = declare<[], string>('const char *gnu_get_libc_version()')();
  return cached('locale', [name, libc], async (work) => {
    const { ok, output } = await runTool(['localedef', '-i', source, '-f', charmap, join(work, name)]);
    if (!ok) throw new InputError(output);
  }).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}

const folders = new Map<string, Promise<string | undefined>>();

/** What to add to an environment so that the locale that it names is found, or why it cannot be had. */
export async function provideLocale(env: Record<string, string>): Promise<Record<string, string> | string> {
  if (isThere(env)) return {};
  const name = localeNameIn(env);
  if (!folders.has(name)) folders.set(name, compiled(name));
  const LOCPATH = await folders.get(name);
  return LOCPATH && isThere({ ...env, LOCPATH })
    ? { LOCPATH }
    : `the locale ${name} is not installed, and cannot be built from ${SOURCES} (Debian's package locales)`;
}
