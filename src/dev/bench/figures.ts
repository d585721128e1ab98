export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

/** Runs the measurements in turn, several times over, so that a slow spell of the machine touches them all. */
export async function interleave<Sample>(
  rounds: number,
  measurements: (() => Promise<Sample>)[],
): Promise<Sample[][]> {
  const samples = measurements.map((): Sample[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, measure] of measurements.entries()) samples[index]!.push(await measure());
  }
  return samples;
}

export const time = (ms: number): string =>
  ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toPrecision(3)} ms`;
export const megabytes = (kilobytes: number): string => `${Math.round(kilobytes / 1024)} MB`;

export function row(work: string, comparedWith: string, ratio: number): void {
  console.log(`| ${work} | ${comparedWith} | ${ratio.toFixed(ratio >= 20 ? 0 : 2)} |`);
}
