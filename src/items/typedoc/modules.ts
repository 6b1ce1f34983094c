import {
  type ContainerReflection,
  type DeclarationReflection,
  type ProjectReflection,
  ReflectionKind,
} from "typedoc/browser";
import { firstDefined } from "../../util/collections.js";
import { describedName } from "../../util/manifest.js";

/** An index file at the top of its package or of the package's source or build folder. */
const MAIN_FILE = /^(?:(?:src|source|lib|dist|distribution|build|out|types|typings)\/)?index\.(?:d\.)?[cm]?[jt]sx?$/;
/** What TypeDoc calls the package of a file that has no package.json above it. */
const NO_PACKAGE = "<unknown>";

export interface Module {
  subpath: string;
  /** The project or package, and the entry point that is shown as its root. */
  containers: ContainerReflection[];
  package: { name: string; version: string };
  specifier?: string;
}

function modulesIn(container: ContainerReflection): DeclarationReflection[] {
  return container.getChildrenByKind(ReflectionKind.Module);
}

/** The package and the file in it that declare a reflection. */
export function fileOf(reflection: ContainerReflection): { package: string; path: string } | undefined {
  const id = reflection.project.getSymbolIdFromReflection(reflection);
  return id && id.packageName !== NO_PACKAGE ? { package: id.packageName, path: id.packagePath } : undefined;
}

/** The one package that holds all entry points of a container. A monorepo has none. */
function packageOf(container: ContainerReflection): string | undefined {
  const names = new Set(modulesIn(container).map(packageOf));
  return fileOf(container)?.package ?? (names.size === 1 ? [...names][0] : undefined);
}

/** TypeDoc names a module after its file, which says nothing of the package's `exports`, unless `@module` does. */
function specifierOf(container: ContainerReflection): string | undefined {
  const file = fileOf(container);
  if (!file) return undefined;
  const name = describedName(file.package);
  if (container.name.startsWith(`${name}/`)) return container.name;
  // A sole entry point is named after its package whichever file it is, so only among several does that name tell.
  const siblings = container.parent ? modulesIn(container.parent as ContainerReflection) : [];
  const isOneOfSeveral = siblings.some((other) => other !== container && packageOf(other) === file.package);
  return MAIN_FILE.test(file.path) || (isOneOfSeveral && container.name === name) ? name : undefined;
}

/** The entry point that is the package itself. TypeDoc makes a module even of a sole one, where there are documents. */
function mainEntryOf(container: ContainerReflection): DeclarationReflection | undefined {
  const name = packageOf(container);
  const modules = modulesIn(container);
  if (name === undefined || modules.length < (container.children ?? []).length) return undefined;
  if (modules.length === 1 && container.documents) return modules[0];
  return modules.find((module) => specifierOf(module) === describedName(name));
}

/** A module's name in the characters that a query can hold, without its package's name before it. */
function segmentOf(module: DeclarationReflection, above: Module): string {
  const prefix = `${above.package.name}/`;
  const name = module.name.startsWith(prefix) ? module.name.slice(prefix.length) : module.name;
  const parts = name.normalize().split("/");
  const tidy = parts.map((part) => part.replace(/[^\p{L}\p{N}@_.-]+/gu, "-").replace(/^[.-]+|[.-]+$/g, ""));
  return tidy.filter(Boolean).join("/") || "module";
}

function freeSubpath(wanted: string, found: Module[]): string {
  let subpath = wanted;
  for (let count = 2; found.some((module) => module.subpath === subpath); count++) subpath = `${wanted}-${count}`;
  return subpath;
}

/** Adds a container's module to `found`, and then those below it. `above` is the package of the module above. */
function collect(container: ContainerReflection, subpath: string, above: Module["package"], found: Module[]): void {
  const main = mainEntryOf(container);
  const containers = main ? [container, main] : [container];
  const name = packageOf(container) ?? above.name;
  const own = firstDefined(containers, (each) => (each as DeclarationReflection).packageVersion);
  const version = own ?? (name === above.name ? above.version : "");
  const module: Module = { subpath, containers, package: { name, version }, specifier: specifierOf(main ?? container) };
  found.push(module);
  for (const child of containers.flatMap(modulesIn)) {
    if (child === main) continue;
    const below = [subpath, segmentOf(child, module)].filter(Boolean).join("/");
    collect(child, freeSubpath(below, found), module.package, found);
  }
}

/** The project's root, then its packages and entry points. */
export function modulesOf(project: ProjectReflection): Module[] {
  const found: Module[] = [];
  collect(project, "", { name: project.packageName ?? project.name, version: project.packageVersion ?? "" }, found);
  return found;
}
