import Fuse from "fuse.js";
import { uniqueBy } from "../util/collections.js";
import { MissingItem } from "./missing-item.js";
import type { IndexEntry } from "./scope.js";
import { lookUp } from "./stages.js";
import { formatPath } from "./syntax.js";

const MOST_SUGGESTIONS = 5;
const LONGEST_WORD = 64;

/** The values whose names are nearest to a misspelt word. */
export function nearest<T>(word: string, values: T[], nameOf: (value: T) => string): T[] {
  const fuse = new Fuse(values.map(nameOf), { threshold: 0.4, ignoreLocation: true, includeScore: true });
  const distance = ({ item, score = 0 }: { item: string; score?: number }): number =>
    // Fuse scores a word inside a long name as high as a near miss of the same length.
    score + Math.abs(item.length - word.length) / (2 * Math.max(item.length, word.length));
  const hits = fuse
    .search(word.slice(0, LONGEST_WORD))
    .sort((a, b) => distance(a) - distance(b) || a.refIndex - b.refIndex);
  return hits.slice(0, MOST_SUGGESTIONS).map(({ refIndex }) => values[refIndex]!);
}

export function didYouMean(paths: string[]): string {
  return paths.length > 0 ? `Did you mean: ${paths.join(", ")}\n` : "";
}

/** The fifth stage: says how far the path led, and what is near. */
export function missingItem(module: IndexEntry, path: string[]): MissingItem {
  const { scope, address } = module;
  let reached = path.length - 1;
  while (reached > 0 && lookUp(module, path.slice(0, reached))?.entries.length !== 1) reached--;
  const owner = lookUp(module, path.slice(0, reached))!.entries[0]!;
  const word = path[reached]!;
  const deeper = (): IndexEntry[] => {
    const rows = uniqueBy(
      scope.index.catalog().filter((row) => row.address[0] === address[0]),
      (row) => row.address[1].at(-1),
    );
    return nearest(word, rows, (row) => row.address[1].at(-1)!).flatMap((row) => scope.at(row.address) ?? []);
  };
  const near = owner === module ? deeper() : nearest(word, owner.members(), ({ name }) => name);
  const { name, version } = module.package;
  const what =
    owner === module ? `no item ${formatPath(path)} in ${module.path}` : `${owner.path} has no member ${word}`;
  const isGuessed = module.package.origin === "javascript";
  const caveat = isGuessed ? `\n${name} has no types, so what it adds at run time may be missing: try --readme` : "";
  const isUnion = owner.kind === "type" && owner.item.signatures[0]!.text.includes(" | ");
  const variants = isUnion
    ? `\nA union has only the members that all its variants share: tsgrox ${owner.path} shows the variants`
    : "";
  const ways = `List what there is with: tsgrox ${owner.path} -b (-p adds what is private or protected, -S searches)${caveat}${variants}`;
  return new MissingItem(
    module,
    path,
    `${what} (${`${name} ${version}`.trim()})`,
    didYouMean(near.map((entry) => entry.path)) + ways,
  );
}
