import { join, resolve } from "node:path";
import { failure } from "../../model/errors.js";
import { PNP_FILE } from "../../store/mirror.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { inNodeModules } from "../../util/files.js";
import { isPackageName } from "../../util/manifest.js";

type Reference = string | null;
/** A version of the package of that name, another package under an alias, or a peer that nothing provides. */
type Dependency = string | [name: string, reference: string] | null;

interface PackageData {
  packageLocation: string;
  packageDependencies: [name: string, dependency: Dependency][];
  linkType: "HARD" | "SOFT";
}

interface State {
  packageRegistryData: [name: string | null, versions: [Reference, PackageData][]][];
}

/** One package of a Plug'n'Play project. */
export interface PnpPackage {
  id: string;
  name: string;
  /** It may lead through a virtual folder, and into an archive. */
  location: string;
  /** A workspace or a link, whose folder is its author's. */
  isLinked: boolean;
  /** The id of each, by the name that it is imported under. */
  dependencies: Map<string, string>;
}

const DATA_FILE = ".pnp.data.json";
/** Yarn 4 writes the state as a string, Yarn 3 as an object. */
const AS_STRING = /^const RAW_RUNTIME_STATE =\s*'([^'\\]*(?:\\[\s\S][^'\\]*)*)';$/m;
const AS_OBJECT = /return hydrateRuntimeState\((\{[\s\S]*?\n\s*\}), \{basePath/;

/** The file is a program, and is never run. */
function stateText(root: string, files: TrackedFiles): string {
  const code = files.readFile(join(root, PNP_FILE)) ?? "";
  const unescaped = AS_STRING.exec(code)?.[1]?.replace(/\\\n|\\(.)/g, "$1");
  return unescaped ?? AS_OBJECT.exec(code)?.[1] ?? files.readFile(join(root, DATA_FILE)) ?? "";
}

function idOf(name: string, dependency: NonNullable<Dependency>): string {
  return typeof dependency === "string" ? `${name}@${dependency}` : dependency.join("@");
}

function packagesIn({ packageRegistryData }: State, root: string): PnpPackage[] {
  // The entry with no name repeats the root's.
  const named = packageRegistryData.filter(([name]) => name !== null);
  return named.flatMap(([name, versions]) =>
    versions.map(([reference, { packageLocation, packageDependencies, linkType }]) => ({
      id: idOf(name!, reference!),
      name: name!,
      location: resolve(root, packageLocation),
      isLinked: linkType === "SOFT",
      dependencies: new Map(
        packageDependencies.flatMap(([as, to]) => (to && isPackageName(as) ? [[as, idOf(as, to)]] : [])),
      ),
    })),
  );
}

/** A package that has peers is also listed without them, as a link into its archive that nothing depends on. */
function isInstalled({ name, location, isLinked }: PnpPackage): boolean {
  return isLinked ? !inNodeModules(location) : isPackageName(name);
}

export function readPnpPackages(root: string, files: TrackedFiles): PnpPackage[] {
  try {
    return packagesIn(JSON.parse(stateText(root, files)), root).filter(isInstalled);
  } catch {
    throw failure(
      `${join(root, PNP_FILE)} holds no list of packages that can be read`,
      "Write it again with: yarn install",
    );
  }
}
