// Finds and parses feature files.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, isAbsolute, join, relative, resolve } from 'node:path';
import { AstBuilder, GherkinClassicTokenMatcher, Parser } from '@cucumber/gherkin';
import { InputError, messageOf } from '../../files/errors.js';
import { packagePath } from '../../files/package-root.js';
import { decodeText, readBytes } from '../../files/text.js';
import { printable } from '../bytes.js';
import type { Scenario } from '../scenario.js';
import { type Suspects, suspectsIn } from './dropped-text.js';
import { scenariosOf } from './pickles.js';
import { notesOn } from './rules.js';

export interface FeatureFile {
  /** Relative to the working directory, as Cucumber gives it. */
  uri: string;
  /** The lines selected by a path like `file.feature:12:30`; empty for the whole file. */
  lines: number[];
  text: string;
  /** False if the file needed decoding or cleaning before Gherkin could read it. */
  isClean: boolean;
  scenarios: Scenario[];
  suspects: Suspects;
}

export const bundledFeatures = (): string => packagePath('features');

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, resolve(path));
  return way !== '..' && !way.startsWith('../') && !isAbsolute(way);
}

export const isBundled = ({ uri }: Pick<Scenario, 'uri'>): boolean => isInside(bundledFeatures(), uri);

/** The feature files below a folder, in a fixed order. `lenient` passes over what cannot be read. */
export function featurePathsIn(folder: string, lenient = false, visited = new Set<string>()): string[] {
  try {
    const real = realpathSync(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    return entries.flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
      const linksToFolder =
        !lenient && entry.isSymbolicLink() && statSync(path, { throwIfNoEntry: false })?.isDirectory();
      if (entry.isDirectory() || linksToFolder) return featurePathsIn(path, lenient, visited);
      return /\.feature$/i.test(entry.name) ? [path] : [];
    });
  } catch (error) {
    if (lenient) return [];
    throw error instanceof InputError ? error : new InputError(`cannot read ${folder}: ${messageOf(error)}`);
  }
}

/** A bundled file can be given by its name alone, wherever the package is installed. */
const bundledFileNamed = (name: string) =>
  featurePathsIn(bundledFeatures()).find((path) => basename(path) === name);

/** The shortest path by which loadFeatureFiles finds a file. */
export const shortPathOf = (uri: string): string =>
  isInside(bundledFeatures(), uri) && !existsSync(basename(uri)) ? basename(uri) : uri;

/** A bundled file of an earlier edition stands for the scenarios that were in it, wherever they are now. */
function placesOf(given: string): string[] {
  const isGone = given.endsWith('.feature') && !existsSync(given) && isInside(bundledFeatures(), given);
  const moved = (isGone ? loadFeatureFiles([]) : [])
    .flatMap(({ scenarios }) => scenarios)
    .filter(({ file }) => file === basename(given));
  return moved.length > 0 ? moved.map(({ uri, line }) => `${uri}:${line}`) : [given];
}

export function loadFeatureFiles(paths: readonly string[]): FeatureFile[] {
  const linesByUri = new Map<string, number[]>();
  const requests: Request[] = [];
  for (const given of paths.length > 0 ? paths.flatMap(placesOf) : [bundledFeatures()]) {
    const [, named = given, lines = ''] = /^(.*?)((?::\d+)+)$/.exec(given) ?? [];
    const path = existsSync(named) ? named : (bundledFileNamed(named) ?? named);
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    const [uris, wanted] = [
      (isFolder ? featurePathsIn(path) : [path]).map((file) => relative('', file)),
      lines.split(':').slice(1).map(Number),
    ];
    requests.push({ path, uris, wanted });
    for (const uri of uris) {
      const earlier = linesByUri.get(uri);
      linesByUri.set(
        uri,
        earlier?.length === 0 || wanted.length === 0 ? [] : [...(earlier ?? []), ...wanted],
      );
    }
  }
  const files = [...linesByUri].map(([uri, lines]) => {
    const data = readBytes(uri);
    // Raw control characters become the escapes that mean the same, so no formatter can print them.
    const text = decodeText(data, uri).replace(/[\0-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]/g, printable);
    const cleanText = text.replace(/^([^\S\n]*(?:Given|When|Then|And|But|\*))[\t\xa0]/gm, '$1 ');
    return {
      uri,
      lines,
      text: cleanText,
      isClean: cleanText === data.toString(),
      ...parseFeature(cleanText, uri),
    };
  });
  for (const request of requests) checkSelects(request, files);
  return files;
}

interface Request {
  path: string;
  uris: string[];
  wanted: number[];
}

/** Refuses a path that selects no scenario, even if another path does select some. */
function checkSelects({ path, uris, wanted }: Request, files: FeatureFile[]) {
  const named = files.filter(({ uri }) => uris.includes(uri));
  const scenarios = named.flatMap((file) => file.scenarios);
  const idle = wanted.find(
    (line) => !scenarios.some((scenario) => scenario.line === line || scenario.titleLine === line),
  );
  if (idle !== undefined)
    throw new InputError(`no scenario is selected by ${path}:${idle}: none starts on that line`);
  if (scenarios.length > 0) return;
  const cause = `no scenario is selected by ${path}: it holds none`;
  if (!named[0]) throw new InputError(cause);
  // Reported together with the file's dropped text, which may be the reason.
  named[0].suspects.dropped.push(cause);
}

function parseFeature(text: string, uri: string): Pick<FeatureFile, 'scenarios' | 'suspects'> {
  let count = 0;
  try {
    const document = new Parser(
      new AstBuilder(() => String(count++)),
      new GherkinClassicTokenMatcher(),
    ).parse(text);
    const located = { ...document, uri };
    const scenarios = [...scenariosOf(located).values()];
    if (isInside(bundledFeatures(), uri))
      for (const scenario of scenarios) scenario.notes = notesOn(scenario);
    return { scenarios, suspects: suspectsIn(located, text) };
  } catch (error) {
    const [, line, cause] = /\((\d+):\d+\): (.*)/.exec(messageOf(error)) ?? [];
    throw new InputError(
      line ? `${uri}:${line}: not Gherkin: ${cause?.slice(0, 300)}` : `${uri}: ${messageOf(error)}`,
    );
  }
}
