/** Groups values by key. A value with several keys goes into several groups. */
export function groupBy<Value>(values: Value[], keysOf: (value: Value) => string[]): Map<string, Value[]> {
  const groups = new Map<string, Value[]>();
  for (const value of values) {
    for (const key of keysOf(value)) {
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push(value);
    }
  }
  return groups;
}
