import Fuse from "fuse.js";

const MOST_SUGGESTIONS = 5;
const LONGEST_WORD = 64;
/** Fuse scores from 0 for the same word to 1 for nothing in common. */
const FURTHEST_SCORE = 0.4;

/** The values whose names are nearest to a word that found nothing. The word itself would only fail again. */
export function nearest<T>(word: string, values: T[], nameOf: (value: T) => string): T[] {
  return nearestOrSame(
    word,
    values.filter((value) => nameOf(value) !== word),
    nameOf,
  );
}

/** For a word that is only part of the query, so that an item of that very name may have another path. */
export function nearestOrSame<T>(word: string, values: T[], nameOf: (value: T) => string): T[] {
  const fuse = new Fuse(values.map(nameOf), { threshold: FURTHEST_SCORE, ignoreLocation: true, includeScore: true });
  const distance = ({ item, score = 0 }: { item: string; score?: number }): number =>
    // Fuse scores a word inside a long name as high as a near miss of the same length.
    score + Math.abs(item.length - word.length) / (2 * Math.max(item.length, word.length));
  const hits = fuse
    .search(word.slice(0, LONGEST_WORD))
    .sort((a, b) => distance(a) - distance(b) || a.refIndex - b.refIndex);
  return hits.slice(0, MOST_SUGGESTIONS).map(({ refIndex }) => values[refIndex]!);
}

export function didYouMean(paths: string[]): string {
  return paths.length > 0 ? `Did you mean: ${[...new Set(paths)].join(", ")}\n` : "";
}
