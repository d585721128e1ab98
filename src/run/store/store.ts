// The folder of recordings: VERSION/FEATURE/TITLE.DIGEST.rec, and terminfo/NAME.DIGEST.txt. VERSION is that of ncurses,
// or a fixed word for recordings that do not depend on one.
// A recording's name holds the digest of its actions, so an edited scenario can never be given the old one.
import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Description } from '../../engine/pty/description.js';
import { writeAtomically } from '../../files/atomic.js';
import { InputError } from '../../files/errors.js';
import { checkLimit, LIMITS } from '../../files/limits.js';
import { readText } from '../../files/text.js';
import { EDITION, editionOf } from '../../scenario/levels.js';
import type { CompiledScenario, Scenario } from '../../scenario/scenario.js';
import { describeAction, describeSetup, type Script } from '../../scenario/script.js';
import { isTerminalName } from '../../terminal/terminfo/names.js';
import { BASELINE, formatRecording, parseRecording, type Recording } from './format.js';
import { digestOf, NewerFormatError, seal, unseal, withPlainBlanks } from './lines.js';

const VERSION = /^\d+\.\d+\.\d{8}$/;
const EDITION_FILE = 'edition.txt';
const RECORDING_NAME = /^(.*)\.[\da-f]{12}\.rec$/;
const TERMINFO_NAME = /^(.*)\.([\da-f]{12})\.txt$/;

/** Turns any text into a plain file name that stays inside its folder. */
export function slug(text: string): string {
  const words = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-');
  const plain = words.slice(0, 70).replace(/^-|-$/g, '');
  return plain || `x${digestOf(text).slice(0, 6)}`;
}

export const folderNameOf = (uri: string): string => slug(basename(uri).replace(/\.feature$/i, ''));

export const listFolder = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder).sort() : [];

const stepsOf = ({ setup, actions }: Script) =>
  [...describeSetup(setup, true), ...actions.map(describeAction)].join('\n');

export const titlePart = (fileName: string): string | undefined => RECORDING_NAME.exec(fileName)?.[1];

export const readRecording = (path: string): Recording =>
  parseRecording(readText(path, LIMITS.recordingBytes), path);

export class Store {
  private readonly descriptions = new Map<string, Description>();

  constructor(readonly root: string) {}

  /** The recorded versions, oldest first. */
  versions(): string[] {
    return listFolder(this.root)
      .filter((name) => VERSION.test(name))
      .sort((a, b) => a.slice(-8).localeCompare(b.slice(-8)));
  }

  hasBaseline(): boolean {
    return existsSync(join(this.root, BASELINE));
  }

  /** The latest edition of the bundled suite that was recorded with this version. */
  edition(version: string): number {
    const path = join(this.root, version, EDITION_FILE);
    return existsSync(path) ? parseInt(readText(path)) || EDITION : 1;
  }

  pathOf(version: string, { file, name, script }: CompiledScenario, steps = stepsOf(script)): string {
    return join(this.root, version, folderNameOf(file), `${slug(name)}.${digestOf(steps)}.rec`);
  }

  /** Whether a recording of this title is there, with whatever steps. */
  hasTitle(version: string, { file, name }: Scenario): boolean {
    return listFolder(join(this.root, version, folderNameOf(file)))
      .map(titlePart)
      .includes(slug(name));
  }

  /** A recording of this title, with whatever steps. Throws for a damaged file. */
  readAny(version: string, { file, name }: Scenario): Recording | undefined {
    const folder = join(this.root, version, folderNameOf(file));
    const found = listFolder(folder).find((one) => titlePart(one) === slug(name));
    return found === undefined ? undefined : readRecording(join(folder, found));
  }

  /** Reads a scenario's recording. `stale` means one with the same title and other steps. Throws for a damaged file. */
  read(version: string, scenario: CompiledScenario): Recording | 'stale' | 'missing' {
    const steps = stepsOf(scenario.script);
    const path = this.pathOf(version, scenario, steps);
    if (!existsSync(path)) return this.hasTitle(version, scenario) ? 'stale' : 'missing';
    const recording = readRecording(path);
    const recorded = [...recording.setup, ...recording.trace.observations.map(({ action }) => action)];
    return (recording.ncurses ?? version) === version &&
      recorded.join('\n') === steps.replace(/.+/g, withPlainBlanks)
      ? recording
      : 'stale';
  }

  /** Whether an intact recording exists. Throws only for a file from a later release. */
  has(version: string, scenario: CompiledScenario): boolean {
    try {
      const recording = this.read(version, scenario);
      return (
        typeof recording === 'object' && Boolean(this.description(recording.terminal, recording.terminfo))
      );
    } catch (error) {
      if (error instanceof NewerFormatError || !(error instanceof InputError)) throw error;
      return false;
    }
  }

  write(
    version: string,
    scenario: CompiledScenario,
    recording: Recording,
    { name, digest, data }: Description,
  ): void {
    const text = formatRecording(recording);
    checkLimit("the recording's size in bytes", Buffer.byteLength(text), LIMITS.recordingBytes);
    // The terminfo entry is written first, so that no recording ever names a missing one.
    const rows = data.toString('base64').match(/.{1,100}/g) ?? [];
    writeAtomically(this.terminfoPath(name, digest), seal('terminfo', rows));
    writeAtomically(this.pathOf(version, scenario), text);
    const edition = editionOf(scenario.tags);
    if (edition > 1 && edition > this.edition(version))
      writeAtomically(join(this.root, version, EDITION_FILE), `${edition}\n`);
  }

  terminfoPath(name: string, digest: string): string {
    if (!isTerminalName(name) || !/^[\da-f]{12}$/.test(digest))
      throw new InputError(`"${name} ${digest}" names no stored terminal`);
    return join(this.root, 'terminfo', `${name}.${digest}.txt`);
  }

  terminals(): { name: string; digest: string }[] {
    return listFolder(join(this.root, 'terminfo')).flatMap((file) => {
      const [, name, digest] = TERMINFO_NAME.exec(file) ?? [];
      return name && digest ? [{ name, digest }] : [];
    });
  }

  description(name: string, digest: string): Description {
    const path = this.terminfoPath(name, digest);
    const description =
      this.descriptions.get(path) ??
      new Description(name, Buffer.from(unseal('terminfo', readText(path), path).lines.join(''), 'base64'));
    if (description.digest !== digest) throw new InputError(`${path} holds another entry than its name says`);
    this.descriptions.set(path, description);
    return description;
  }
}
