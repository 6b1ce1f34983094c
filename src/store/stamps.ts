import { groupBy } from "../util/collections.js";
import { listDirectory } from "../util/files.js";
import { hashText } from "../util/hash.js";
import { identityOf } from "../util/stat.js";

/**
 * What a cached result saw of the file system: a letter for what was looked at, then the path.
 * `f` is a file's or folder's identity and times, `e` whether the path exists,
 * `s` the source files and folders in a folder, and `d` the declaration files and folders in one.
 */
export type Probe = `${"f" | "e" | "s" | "d"}${string}`;

export type Stamps = Map<Probe, number>;

export const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
export const DECLARATION_FILE = /\.d\.[cm]?ts$/;
export const TYPESCRIPT_FILE = /\.[cm]?tsx?$/;
export const JAVASCRIPT_FILE = /\.[cm]?jsx?$/;
/** A single-file component, whose types only its framework's own compiler can work out. */
export const COMPONENT_FILE = /\.(?:vue|svelte|astro)$/;
const MODULE_FILE = new RegExp(`${SOURCE_FILE.source}|${COMPONENT_FILE.source}`);

function listingStamp(dir: string, wanted: RegExp): number {
  const entries = listDirectory(dir).filter((entry) =>
    entry.isDirectory() ? entry.name[0] !== "." && entry.name !== "node_modules" : wanted.test(entry.name),
  );
  const names = entries.map((entry) => entry.name).sort();
  return hashText(names.join("/"));
}

function stampAt(kind: string, path: string): number {
  if (kind === "f") return identityOf(path);
  if (kind === "e") return Number(identityOf(path) !== 0);
  return listingStamp(path, kind === "s" ? MODULE_FILE : DECLARATION_FILE);
}

export function stampOf(probe: string): number {
  return stampAt(probe[0]!, probe.slice(1));
}

/** The probes of one kind in one folder. A warm query reads a thousand, and most of each is its folder. */
type Group = [kind: string, folder: string, names: string[]];

export function encodeStamps(stamps: Stamps): [probes: string, values: Uint8Array] {
  const byStart = [...groupBy(stamps.keys(), (probe) => probe.slice(0, Math.max(probe.lastIndexOf("/"), 0) + 1))];
  const groups = byStart.map(
    ([start, probes]): Group => [start[0]!, start.slice(1), probes.map((probe) => probe.slice(start.length))],
  );
  const values = Float64Array.from(
    byStart.flatMap(([, probes]) => probes),
    (probe) => stamps.get(probe)!,
  );
  return [JSON.stringify(groups), new Uint8Array(values.buffer)];
}

function decode(probes: Buffer, values: Buffer): [Group[], Float64Array] {
  return [JSON.parse(probes.toString()), new Float64Array(values.buffer, values.byteOffset, values.length / 8)];
}

export function stampsHold(probes: Buffer, values: Buffer): boolean {
  const [groups, expected] = decode(probes, values);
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

export function decodeStamps(probes: Buffer, values: Buffer): Stamps {
  const [groups, numbers] = decode(probes, values);
  const list = groups.flatMap(([kind, folder, names]) => names.map((name) => (kind + folder + name) as Probe));
  return new Map(list.map((probe, at) => [probe, numbers[at]!]));
}
