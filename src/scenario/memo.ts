// Remembers the answers of pure functions that a run asks the same things thousands of times.

const MOST_KEPT = 2000;
const LONGEST_KEPT = 200;

/** Memoises a function of a string, in a bounded amount of memory. */
export function byText<Value>(work: (text: string) => Value): (text: string) => Value {
  const kept = new Map<string, Value>();
  return (text) => {
    let value = kept.get(text);
    if (value !== undefined) return value;
    value = work(text);
    if (kept.size >= MOST_KEPT) kept.clear();
    if (text.length <= LONGEST_KEPT) kept.set(text, value);
    return value;
  };
}

/** Memoises a function of an object that never changes, for as long as the object lives. */
export function byObject<Key extends object, Value>(work: (key: Key) => Value): (key: Key) => Value {
  const kept = new WeakMap<Key, Value>();
  return (key) => {
    let value = kept.get(key);
    if (value === undefined) kept.set(key, (value = work(key)));
    return value;
  };
}
