// Finds and parses feature files.
import { AstBuilder, GherkinClassicTokenMatcher, Parser } from '@cucumber/gherkin';
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { packagePath } from '../files/package-root.js';
import { decodeText, readBytes } from '../files/text.js';
import { printable } from '../script/bytes.js';
import { InputError, messageOf } from '../script/errors.js';
import type { Scenario } from '../script/scenario.js';
import { scenariosOf } from './pickles.js';

export interface FeatureFile {
  /** Relative to the working directory, as Cucumber gives it. */
  uri: string;
  /** From `file.feature:12:30`; empty for the whole file. */
  lines: number[];
  text: string;
  /** False if the file needed decoding or cleaning before Gherkin could read it. */
  isClean: boolean;
  scenarios: Scenario[];
}

export const bundledFeatures = (): string => packagePath('features');

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, resolve(path));
  return way !== '..' && !way.startsWith('../') && !isAbsolute(way);
}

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

export function loadFeatureFiles(paths: readonly string[]): FeatureFile[] {
  const linesByUri = new Map<string, number[]>();
  for (const given of paths.length > 0 ? paths : [bundledFeatures()]) {
    const [, path = given, lines = ''] = /^(.*?)((?::\d+)+)$/.exec(given) ?? [];
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    for (const file of isFolder ? featurePathsIn(path) : [path]) {
      const uri = relative('', file);
      const [earlier, wanted] = [linesByUri.get(uri), lines.split(':').slice(1).map(Number)];
      linesByUri.set(
        uri,
        earlier?.length === 0 || wanted.length === 0 ? [] : [...(earlier ?? []), ...wanted],
      );
    }
  }
  return [...linesByUri].map(([uri, lines]) => {
    const data = readBytes(uri);
    // Raw control characters become the escapes that mean the same, so no formatter can print them.
    const text = decodeText(data, uri).replace(/[\0-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]/g, printable);
    const cleanText = text.replace(/^([^\S\n]*(?:Given|When|Then|And|But|\*))[\t\xa0]/gm, '$1 ');
    return {
      uri,
      lines,
      text: cleanText,
      isClean: cleanText === data.toString(),
      scenarios: parseFeature(cleanText, uri),
    };
  });
}

function parseFeature(text: string, uri: string): Scenario[] {
  let count = 0;
  try {
    const document = new Parser(
      new AstBuilder(() => String(count++)),
      new GherkinClassicTokenMatcher(),
    ).parse(text);
    return [...scenariosOf({ ...document, uri }).values()];
  } catch (error) {
    const [, line, cause] = /\((\d+):\d+\): (.*)/.exec(messageOf(error)) ?? [];
    throw new InputError(
      line ? `${uri}:${line}: not Gherkin: ${cause?.slice(0, 300)}` : `${uri}: ${messageOf(error)}`,
    );
  }
}
