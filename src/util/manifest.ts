import { join } from "node:path";
import { failure, messageOf } from "../model/errors.js";
import { readText } from "./files.js";
import { identityOf } from "./stat.js";

type Ranges = Record<string, string>;

export interface Manifest {
  name?: string;
  version?: string;
  description?: string;
  type?: unknown;
  imports?: unknown;
  engines?: unknown;
  main?: string;
  module?: string;
  source?: string;
  types?: string;
  typings?: string;
  exports?: unknown;
  typesVersions?: Record<string, Record<string, string[]>>;
  workspaces?: string[] | { packages?: string[] };
  dependencies?: Ranges;
  devDependencies?: Ranges;
  peerDependencies?: Ranges;
  optionalDependencies?: Ranges;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
}

const TEXT_FIELDS = ["name", "version", "description", "main", "module", "source", "types", "typings"] as const;
const RANGE_FIELDS = ["peerDependencies", "optionalDependencies", "devDependencies", "dependencies"] as const;
/** npm's own limit. */
const LONGEST_NAME = 214;
const PACKAGE_NAME = /^(?:@[\w~-][\w.~-]*\/)?[A-Za-z0-9~-][\w.~-]*$/;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function parseManifest(text: string, file: string): Manifest {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw failure(`${file} is not valid JSON: ${messageOf(error)}`, "Mend the file, or reinstall its package.");
  }
  if (!isRecord(value))
    throw failure(`${file} does not hold a JSON object`, "Mend the file, or reinstall its package.");
  // Published manifests hold the likes of `"main": false`, which Node.js ignores too.
  for (const field of TEXT_FIELDS) if (typeof value[field] !== "string") value[field] = undefined;
  for (const field of RANGE_FIELDS) if (!isRecord(value[field])) value[field] = undefined;
  return value as Manifest;
}

/** Some manifests are hundreds of kilobytes, and one query asks for each several times. */
const parsed = new Map<string, { stamp: number; manifest: Manifest | undefined }>();

export function readManifest(dir: string): Manifest | undefined {
  const file = join(dir, "package.json");
  const stamp = identityOf(file, Date.now());
  if (parsed.get(file)?.stamp !== stamp) {
    const text = stamp === 0 ? undefined : readText(file);
    parsed.set(file, { stamp, manifest: text === undefined ? undefined : parseManifest(text, file) });
  }
  return parsed.get(file)?.manifest;
}

/** Every declared dependency and its range. */
export function dependenciesOf(manifest: Manifest): Map<string, string> {
  const declared = RANGE_FIELDS.flatMap((field) => Object.entries(manifest[field] ?? {}));
  return new Map(declared.filter(([name, range]) => typeof range === "string" && isPackageName(name)));
}

export function isPackageName(name: string): boolean {
  return name.length <= LONGEST_NAME && PACKAGE_NAME.test(name);
}

export function typesNameOf(name: string): string {
  return `@types/${name.startsWith("@") ? name.slice(1).replace("/", "__") : name}`;
}

/** The package that an @types package describes; any other name is its own. */
export function describedName(name: string): string {
  if (!name.startsWith("@types/")) return name;
  const described = name.slice("@types/".length);
  return described.includes("__") ? `@${described.replace("__", "/")}` : described;
}

export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const parts = specifier.split("/");
  const count = specifier.startsWith("@") ? 2 : 1;
  return [parts.slice(0, count).join("/"), parts.slice(count).join("/")];
}
