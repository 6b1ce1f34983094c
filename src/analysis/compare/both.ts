/** Something of the old version, and the same of the new. */
export type Both<T> = [before: T, after: T];

/** A version's index in a `Both`. */
export type Side = 0 | 1;

export const OLD = 0;
export const NEW = 1;

export function mapBoth<T, R>([before, after]: Both<T>, make: (value: T, side: Side) => R): Both<R> {
  return [make(before, OLD), make(after, NEW)];
}
