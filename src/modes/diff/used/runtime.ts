import { join } from "node:path";
import { coerce, minVersion, validRange } from "semver";
import type { Position } from "../../../model/upgrade.js";
import { findWorkspaceRoot } from "../../../project/workspace-root.js";
import { firstDefined } from "../../../util/collections.js";
import { ancestors, isInside, posix, readText } from "../../../util/files.js";
import { isRecord, readManifest } from "../../../util/manifest.js";

const VERSION_FILES = [".nvmrc", ".node-version"];
/** A version manager reads `20` as the newest release of Node.js 20. */
const NEWEST = "999";

/** The oldest version of an engine that a project says it runs on. */
export interface Runtime {
  oldest: string;
  /** As the project has it. */
  text: string;
  position: Position;
}

/** The line of a package.json that has `key`, looked for after the key `within`. */
export function positionOfKey(dir: string, key: string, within?: string): Position {
  const file = posix(join(dir, "package.json"));
  const text = readText(file) ?? "";
  const find = (name: string, from: number): number =>
    [...text.matchAll(/"([^"\n]*)"\s*:/g)].find((match) => match[1] === name && match.index >= from)?.index ?? 0;
  const lines = text.slice(0, find(key, within ? find(within, 0) : 0)).split("\n");
  return { file, line: lines.length, column: lines.at(-1)!.length + 1 };
}

function fromEngines(dir: string, engine: string): Runtime | undefined {
  const engines = readManifest(dir)?.engines;
  const range = isRecord(engines) ? engines[engine] : undefined;
  if (typeof range !== "string" || (validRange(range) ?? "*") === "*") return undefined;
  // Nobody who writes `20.x` for a host means 20.0.0.
  const oldest = /^v?\d+(?:\.x){0,2}$/.test(range) ? newestOf(range) : minVersion(range)?.version;
  return oldest ? { oldest, text: range, position: positionOfKey(dir, engine, "engines") } : undefined;
}

function newestOf(version: string): string {
  return coerce(`${version.replace(/\.x/g, "")}.${NEWEST}.${NEWEST}`)!.version;
}

function fromVersionFile(dir: string): Runtime | undefined {
  return firstDefined(VERSION_FILES, (name) => {
    const file = posix(join(dir, name));
    const text = readText(file)?.trim() ?? "";
    return /^v?\d+(?:\.\d+){0,2}$/.test(text)
      ? { oldest: newestOf(text), text, position: { file, line: 1, column: 1 } }
      : undefined;
  });
}

/** What the package in `dir` runs on, by its own word or else by that of its workspace. */
export function runtimeOf(dir: string, engine: string): Runtime | undefined {
  const root = findWorkspaceRoot(dir) ?? dir;
  const folders = ancestors(dir).filter((each) => isInside(root, each));
  const promised = firstDefined(folders, (each) => fromEngines(each, engine));
  return promised ?? (engine === "node" ? firstDefined(folders, fromVersionFile) : undefined);
}
