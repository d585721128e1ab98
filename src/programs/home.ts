// The folder that a whole program starts in, and which is its HOME.
import { createHash } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  constants,
  copyFileSync,
  lstatSync,
  lutimesSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { removeAtExit } from '../engine/processes/scratch.js';
import { InputError, messageOf } from '../files/errors.js';
import { LIMITS } from '../files/limits.js';
import { type Bytes, toBuffer } from '../scenario/bytes.js';
import type { FileContent } from '../scenario/observations.js';
import type { Command } from './command.js';
import { entriesOf, type Entry } from './folders.js';

/** How many characters mkdtemp adds to a name. */
const RANDOM_LENGTH = 6;

/** Programs show their folder, so its path must be as long on one machine as on another. */
function parentFolder(): string {
  try {
    accessSync('/tmp', constants.W_OK);
    return '/tmp';
  } catch {
    return tmpdir();
  }
}

/** Gives a file, or a folder and all in it, the scenario's time and the usual modes. */
function settle(path: string, time: number) {
  const file = lstatSync(path);
  if (file.isDirectory()) for (const name of readdirSync(path)) settle(join(path, name), time);
  if (!file.isSymbolicLink()) chmodSync(path, file.mode & 0o100 ? 0o755 : 0o644);
  lutimesSync(path, time, time);
}

export class Home {
  /** The part of the path that differs from one playing to the next. */
  readonly randomPart: string;
  readonly path: string;
  readonly remove: () => void;

  /** The folder, its parent and its files are all dated to the scenario's time. Their modes do not depend on the umask. */
  constructor({ files, folders, time }: Command, featureFolder: string) {
    const root = realpathSync(mkdtempSync(join(parentFolder(), 'scenario-')));
    this.remove = removeAtExit(root);
    this.randomPart = root.slice(-RANDOM_LENGTH);
    this.path = join(root, 'home');
    try {
      mkdirSync(this.path);
      for (const entry of folders.flatMap((folder) => entriesOf(featureFolder, folder))) this.copy(entry);
      for (const [name, content] of files) {
        mkdirSync(dirname(join(this.path, name)), { recursive: true });
        writeFileSync(join(this.path, name), toBuffer(content));
      }
      settle(this.path, time);
      utimesSync(root, time, time);
    } catch (error) {
      this.remove();
      throw new InputError(`cannot make the scenario's files: ${messageOf(error)}`);
    }
  }

  /** Masks the random part of the folder's path in a text, so that it is the same in every run. */
  withoutRandomPart(text: Bytes): Bytes {
    return text.replaceAll(this.randomPart, 'X'.repeat(RANDOM_LENGTH));
  }

  /** Reads a file of the folder. A link that leads out of the folder is not followed. */
  read(name: string): FileContent {
    try {
      const path = realpathSync(join(this.path, name));
      if (!path.startsWith(`${this.path}/`)) return { type: 'escapingLink' };
      const file = statSync(path);
      if (!file.isFile()) return { type: 'special' };
      if (file.size > LIMITS.fileBytes) return { type: 'large', size: file.size };
      const content = readFileSync(path);
      return file.size > LIMITS.scriptBytes
        ? { type: 'large', size: file.size, sha256: createHash('sha256').update(content).digest('hex') }
        : { type: 'bytes', bytes: this.withoutRandomPart(content.toString('latin1')) };
    } catch (error) {
      return { type: (error as NodeJS.ErrnoException).code === 'EACCES' ? 'unreadable' : 'missing' };
    }
  }

  /** A later folder's file replaces an earlier one's. */
  private copy(entry: Entry) {
    const path = join(this.path, entry.name);
    if (entry.type === 'folder') return void mkdirSync(path, { recursive: true });
    rmSync(path, { force: true });
    if (entry.type === 'link') return symlinkSync(entry.target, path);
    copyFileSync(entry.source, path);
    chmodSync(path, entry.isExecutable ? 0o755 : 0o644);
  }
}
