import { join } from "node:path";
import { type Package, toPackage } from "../project/package.js";
import { isDirectory, realPath } from "../util/files.js";
import { hashText } from "../util/hash.js";
import { BUNDLED_NODE_TYPES } from "../util/install.js";
import { typesNameOf } from "../util/manifest.js";
import { decisionKey, isRecent, recallDecision } from "./decisions.js";
import type { Fetching, Obtained, Request, Wanted } from "./request.js";

export type { Fetching, Wanted };

async function recallOrObtain(request: Request, fetching: Fetching): Promise<Obtained> {
  const key = decisionKey(fetching.project.dir, [request, fetching.offline, hashText(fetching.registry ?? "")]);
  const known = recallDecision<Obtained>(key);
  if (known && (known.askedAt === undefined || isRecent(known.askedAt))) return known;
  return (await import("./obtain.js")).obtain(key, request, fetching);
}

/** The package that answers a request: from the registry, or from the cache where it was fetched before. */
export async function requestedPackage(request: Request, fetching: Fetching): Promise<Package> {
  const { project, reporter } = fetching;
  const { dir, name, version, notes } = await recallOrObtain(request, fetching);
  for (const note of notes) reporter.note(note);
  const confine = realPath(dir);
  const typesDir = join(confine, "node_modules", typesNameOf(name));
  const folders = {
    dir: join(confine, "node_modules", name),
    typesDir: isDirectory(typesDir) ? typesDir : undefined,
    confine,
  };
  const found = toPackage(name, folders, { ...project, nodeTypes: BUNDLED_NODE_TYPES });
  return { ...found, version };
}

/** A package as its registry has it, whatever the project's lockfile says. */
export function fetchedPackage(wanted: Wanted, fetching: Fetching): Promise<Package> {
  return requestedPackage({ type: "published", ...wanted }, fetching);
}
