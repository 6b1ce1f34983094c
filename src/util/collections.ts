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
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known as V;
  const made = make();
  cache.set(key, made);
  return made;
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

/** An order by several ranks, lowest first. Each decides only where those before it are equal. */
export function byRanks<T>(...ranks: ((value: T) => number | boolean)[]): (a: T, b: T) => number {
  return (a, b) => {
    for (const rank of ranks) {
      const difference = Number(rank(a)) - Number(rank(b));
      if (difference !== 0) return difference;
    }
    return 0;
  };
}

/** Which of some runs holds `position`, given where each starts, in order. */
export function runAt(starts: ArrayLike<number>, position: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (starts[middle]! <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A function that does its work on the first call, and gives the same ever after. */
export function once<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => {
    made ??= [make()];
    return made[0];
  };
}
