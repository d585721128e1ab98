// The folders whose files a scenario copies in.
import { lstatSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../files/errors.js';
import { checkLimit, LIMITS } from '../files/limits.js';
import { isInside } from '../scenario/features/feature-files.js';

/** `name` is the path within the folder. */
export type Entry = { name: string } & (
  | { type: 'folder' }
  | { type: 'file'; source: string; isExecutable: boolean }
  | { type: 'link'; target: string }
);

/** Lists a folder, each entry before those inside it. Refuses what cannot be copied safely. */
export function entriesOf(featureFolder: string, given: string): Entry[] {
  const path = resolve(featureFolder, given);
  if (given === '' || isAbsolute(given))
    throw new InputError(`give the folder "${given}" relative to the feature file`);
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`there is no folder "${given}" beside the feature file`);
  const [root, entries] = [realpathSync(path), [] as Entry[]];
  let size = 0;
  const add = (name: string) => {
    const source = join(root, name);
    const file = lstatSync(source);
    checkLimit(`files in "${given}"`, entries.length + 1, LIMITS.copiedFiles);
    checkLimit(`bytes in "${given}"`, (size += file.size), LIMITS.copiedBytes);
    if (file.isSymbolicLink()) {
      const target = readlinkSync(source);
      const exists = statSync(source, { throwIfNoEntry: false });
      const leaves = isAbsolute(target) || /^\.\.(?:\/|$)/.test(join(dirname(name), target));
      if (leaves || (exists && realpathSync(source) !== root && !isInside(root, realpathSync(source))))
        throw new InputError(`"${join(given, name)}" is a link that leads out of "${given}", to ${target}`);
      entries.push({ name, type: 'link', target });
    } else if (file.isDirectory()) {
      entries.push({ name, type: 'folder' });
      for (const inner of readdirSync(source).sort()) add(join(name, inner));
    } else if (file.isFile())
      entries.push({ name, type: 'file', source, isExecutable: (file.mode & 0o100) !== 0 });
    else throw new InputError(`"${join(given, name)}" is no plain file, folder or link`);
  };
  for (const name of readdirSync(root).sort()) add(name);
  return entries;
}
