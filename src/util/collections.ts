export function groupBy<T, K>(values: Iterable<T>, keyOf: (value: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const value of values) cached(groups, keyOf(value), () => []).push(value);
  return groups;
}

/** Keeps the first value of each key. */
export function uniqueBy<T>(values: Iterable<T>, keyOf: (value: T) => unknown): T[] {
  return [...groupBy(values, keyOf).values()].map((group) => group[0]!);
}

export function cached<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as V;
}

export function firstDefined<T, R>(values: Iterable<T>, pick: (value: T) => R | undefined): R | undefined {
  for (const value of values) {
    const picked = pick(value);
    if (picked !== undefined) return picked;
  }
  return undefined;
}

/** The values that share the lowest rank. */
export function lowest<T>(values: T[], rankOf: (value: T) => number): T[] {
  const groups = groupBy(values, rankOf);
  return groups.get(Math.min(...groups.keys())) ?? [];
}
