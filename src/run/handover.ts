// The command line plays scenarios itself, and hands each result to the steps for Cucumber's formats.
import { printable } from '../scenario/bytes.js';
import type { Result } from './verdict/result.js';

const awaited = new Map<string, Promise<Result>>();

/** Announces results to come, by place. Returns the function that delivers one. */
export function promiseResults(places: string[]): (result: Result) => void {
  const resolvers = new Map<string, (result: Result) => void>();
  for (const place of places)
    awaited.set(printable(place), new Promise((resolve) => resolvers.set(place, resolve)));
  return (result) => resolvers.get(`${result.uri}:${result.line}`)?.(result);
}

export function takeResult(place: string): Promise<Result> | undefined {
  const result = awaited.get(printable(place));
  awaited.delete(printable(place));
  return result;
}

/** The places whose results Cucumber never asked for. */
export const unclaimedPlaces = (): string[] => [...awaited.keys()];
