import { groupBy } from "../util/collections.js";
import { DECLARATION_FILE, MODULE_FILE } from "../util/file-kinds.js";
import { listDirectory } from "../util/files.js";
import { hashText } from "../util/hash.js";
import { identityOf, UNSETTLED } from "../util/stat.js";

/**
 * What a cached result saw of the file system: a letter for what was looked at, then the path.
 * `f` is a file's or folder's identity and times, `e` whether the path exists,
 * `s` the source files and folders in a folder, and `d` the declaration files and folders in one.
 */
export type StampKey = `${"f" | "e" | "s" | "d"}${string}`;

export type Stamps = Map<StampKey, number>;

function listingStamp(dir: string, wanted: RegExp): number {
  const entries = listDirectory(dir).filter((entry) =>
    entry.isDirectory()
      ? entry.name[0] !== "." && entry.name !== "node_modules"
      : wanted.test(entry.name) || entry.name === ".gitignore",
  );
  const names = entries.map((entry) => entry.name).sort();
  return hashText(names.join("/"));
}

function stampAt(kind: string, path: string): number {
  if (kind === "f") return identityOf(path);
  if (kind === "e") return Number(identityOf(path) !== 0);
  return listingStamp(path, kind === "s" ? MODULE_FILE : DECLARATION_FILE);
}

/** The stamp to store a result under, where the work on it began at `since`. */
export function stampOf(key: string, since: number): number {
  const [kind, path] = [key[0]!, key.slice(1)];
  if (kind === "f") return identityOf(path, since);
  const stamp = stampAt(kind, path);
  return Number.isNaN(identityOf(path, since)) ? UNSETTLED : stamp;
}

export function holds(key: string, stamp: number): boolean {
  return stampAt(key[0]!, key.slice(1)) === stamp;
}

/** The stampKeys of one kind in one folder. A warm query reads a thousand, and most of each is its folder. */
type Group = [kind: string, folder: string, names: string[]];

export function encodeStamps(stamps: Stamps): [stampKeys: string, values: Uint8Array] {
  const byStart = [
    ...groupBy(stamps.keys(), (stampKey) => stampKey.slice(0, Math.max(stampKey.lastIndexOf("/"), 0) + 1)),
  ];
  const groups = byStart.map(
    ([start, stampKeys]): Group => [
      start[0]!,
      start.slice(1),
      stampKeys.map((stampKey) => stampKey.slice(start.length)),
    ],
  );
  const values = Float64Array.from(
    byStart.flatMap(([, stampKeys]) => stampKeys),
    (stampKey) => stamps.get(stampKey)!,
  );
  return [JSON.stringify(groups), new Uint8Array(values.buffer)];
}

function decode(stampKeys: Buffer, values: Buffer): [Group[], Float64Array] {
  return [JSON.parse(stampKeys.toString()), new Float64Array(values.buffer, values.byteOffset, values.length / 8)];
}

export function stampsHold(stampKeys: Buffer, values: Buffer): boolean {
  const [groups, expected] = decode(stampKeys, values);
  let at = 0;
  // Counted loops, since this runs before V8 compiles it, where callbacks and iterators are slow.
  for (let group = 0; group < groups.length; group++) {
    const { 0: kind, 1: folder, 2: names } = groups[group]!;
    for (let name = 0; name < names.length; name++) {
      if (stampAt(kind, folder + names[name]) !== expected[at++]) return false;
    }
  }
  return at === expected.length;
}

export function decodeStamps(stampKeys: Buffer, values: Buffer): Stamps {
  const [groups, numbers] = decode(stampKeys, values);
  const list = groups.flatMap(([kind, folder, names]) => names.map((name) => (kind + folder + name) as StampKey));
  return new Map(list.map((stampKey, at) => [stampKey, numbers[at]!]));
}
