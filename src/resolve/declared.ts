import { failure } from "../model/errors.js";
import { lockedVersion } from "./lockfiles/lockfile.js";
import { describedName, isPackageName, typesNameOf } from "./project/manifest.js";
import type { Package } from "./project/package.js";
import type { Project } from "./project/project.js";
import { type Fetching, fetchedPackage, type Wanted } from "./registry/fetched.js";
import { isRegistrySpec } from "./registry/spec.js";

/** What a dependency's specifier asks of the registry. Undefined for git, file and URL dependencies. */
export function registrySpec(name: string, specifier: string): Pick<Wanted, "name" | "spec"> | undefined {
  const [, published = name, spec = specifier] = /^npm:(@?[^@]+)@?(.*)$/.exec(specifier) ?? [];
  const isRegistry = isPackageName(published) && isRegistrySpec(spec);
  return isRegistry ? { name: published, spec: spec || "*" } : undefined;
}

function pinned(project: Project, name: string): (Wanted & { reason: string }) | undefined {
  const specifier = project.dependencies.get(name);
  if (specifier === undefined) return undefined;
  const locked = lockedVersion(project.dir, name, specifier);
  const wanted = registrySpec(name, locked && specifier.startsWith("catalog:") ? locked.version : specifier);
  if (!wanted) {
    const cause = `${name} is not installed, and tsgrox fetches only from the registry, not "${specifier.replace(/\/\/[^/@]*@/, "//")}"`;
    throw failure(cause, "Install the project's dependencies.");
  }
  if (locked) return { ...wanted, spec: locked.version, reason: `the version in ${locked.lockfile}` };
  return { ...wanted, reason: `the range ${wanted.spec} in package.json` };
}

/** Fetches a dependency that package.json declares but node_modules lacks: a fresh clone, or Yarn PnP. */
export async function fetchDeclared(name: string, fetching: Fetching): Promise<Package> {
  const { project, reporter } = fetching;
  const types = pinned(project, typesNameOf(name));
  const own = pinned(project, name);
  const wanted = own ? { ...own, typesSpec: types?.spec } : types!;
  const found = await fetchedPackage(wanted, fetching);
  reporter.note(
    `${name} is not installed; using ${found.name} ${found.version} fetched from the registry, by ${wanted.reason}`,
  );
  return {
    ...found,
    prefix: name,
    isAmbiguous: undefined,
    target: { ...found.target, name: describedName(name) },
  };
}
