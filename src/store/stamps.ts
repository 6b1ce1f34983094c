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

export function stampOf(probe: string): number {
  const path = probe.slice(1);
  if (probe[0] === "s") return listingStamp(path, MODULE_FILE);
  if (probe[0] === "d") return listingStamp(path, DECLARATION_FILE);
  const identity = identityOf(path);
  return probe[0] === "e" ? Number(identity !== 0) : identity;
}

export function encodeStamps(stamps: Stamps): [probes: string, values: Uint8Array] {
  return [[...stamps.keys()].join("\0"), new Uint8Array(Float64Array.from(stamps.values()).buffer)];
}

/** `seen` spares a second look at a file that several results of one query share. */
export function stampsHold(probes: Buffer, values: Buffer, seen: Map<string, number>): boolean {
  if (probes.length === 0) return true;
  const expected = new Float64Array(values.buffer, values.byteOffset, values.length / 8);
  const list = probes.toString().split("\0");
  for (let at = 0; at < list.length; at++) {
    const probe = list[at]!;
    const stamp = seen.get(probe) ?? stampOf(probe);
    if (stamp !== expected[at]) return false;
    seen.set(probe, stamp);
  }
  return true;
}

export function decodeStamps(probes: Buffer, values: Buffer): Stamps {
  const numbers = new Float64Array(values.buffer, values.byteOffset, values.length / 8);
  const list = probes.length === 0 ? [] : (probes.toString().split("\0") as Probe[]);
  return new Map(list.map((probe, at) => [probe, numbers[at]!]));
}
