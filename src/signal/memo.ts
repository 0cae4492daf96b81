const KEPT = 8;

/** Keeps the few latest results of `make`, so that tables and plans outlive a link or a chunk. */
export function memoize<Args extends unknown[], Value>(
  keyOf: (...args: Args) => string,
  make: (...args: Args) => Value,
): (...args: Args) => Value {
  const made = new Map<string, Value>();
  return (...args) => {
    const key = keyOf(...args);
    const value = made.get(key) ?? make(...args);
    made.delete(key);
    made.set(key, value);
    if (made.size > KEPT) made.delete(made.keys().next().value as string);
    return value;
  };
}
