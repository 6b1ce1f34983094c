import { join } from "node:path";
import type { Reporter } from "../../model/options.js";
import type { Store } from "../../store/store.js";
import { isDirectory, realPath } from "../../util/files.js";
import { BUNDLED_NODE_TYPES } from "../../util/install.js";
import { limit } from "../../util/limits.js";
import { typesNameOf } from "../project/manifest.js";
import { type Package, toPackage } from "../project/package.js";
import type { Project } from "../project/project.js";
import { registriesFingerprint, Shelf, type Shelved } from "./shelf.js";

export interface Fetching {
  project: Project;
  store: Store;
  reporter: Reporter;
  offline: boolean;
}

export interface Wanted {
  name: string;
  /** A version, range or tag. */
  spec: string;
  /** The version of the @types package, where the project pins one. */
  typesSpec?: string;
}

export function requestOf({ spec, typesSpec }: Wanted): string {
  return typesSpec ? `${spec} with ${typesSpec}` : spec;
}

/** What the request resolved to, while that can be trusted: an exact version always, a range or tag for a time. */
export function recallCurrent(wanted: Wanted, project: Project): Shelved | undefined {
  const known = new Shelf(wanted.name).recall(requestOf(wanted));
  if (!known || known.registries !== registriesFingerprint(project.dir)) return undefined;
  const age = Date.now() - (known.at ?? 0);
  return known.version === wanted.spec || (age >= 0 && age < limit("TSGROX_TAG_TTL_S") * 1000) ? known : undefined;
}

/** A package from the registry, or from the cache where it was fetched before. */
export async function fetchedPackage(wanted: Wanted, fetching: Fetching): Promise<Package> {
  const { project, reporter } = fetching;
  const shelved = recallCurrent(wanted, project) ?? (await (await import("./obtain.js")).obtain(wanted, fetching));
  for (const note of shelved.notes) reporter.note(note);
  const confine = realPath(shelved.dir);
  const typesDir = join(confine, "node_modules", typesNameOf(wanted.name));
  const folders = {
    dir: join(confine, "node_modules", wanted.name),
    typesDir: isDirectory(typesDir) ? typesDir : undefined,
    confine,
  };
  const found = toPackage(wanted.name, folders, { nodeTypes: BUNDLED_NODE_TYPES, conditions: project.conditions });
  return { ...found, version: shelved.version };
}
