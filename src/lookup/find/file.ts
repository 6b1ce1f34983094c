import { dirname, join, relative, resolve } from "node:path";
import { command } from "../../model/command.js";
import { failure, notFound, type TsgroxError } from "../../model/errors.js";
import { inRootDirs } from "../../project/aliases.js";
import { asFiles, folderPackage, type Package } from "../../project/package.js";
import { nearestPackage } from "../../project/project.js";
import { firstDefined } from "../../util/collections.js";
import { COMPONENT_FILE, SOURCE_FILE } from "../../util/file-kinds.js";
import { isDirectory, isFile, listDirectory, posix, realPath } from "../../util/files.js";
import type { Modules } from "../index-jobs.js";
import { moduleAlong } from "../loose-stages.js";
import type { Session } from "../session.js";
import { lookUpExactly, type Match } from "../stages.js";
import type { ModuleReading } from "../syntax.js";
import { withSuggestions } from "./across-modules.js";
import { findExport, findInPackage } from "./in-package.js";

const ENDINGS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".d.ts", ".vue", ".svelte"];

/** Something on disk that a query names, and the symbol path in it. */
export interface DiskPath {
  /** A source file, or the index of `folder`. */
  file?: string;
  folder?: string;
  path: string[];
}

function isModuleFile(path: string): boolean {
  return SOURCE_FILE.test(path) || COMPONENT_FILE.test(path);
}

/** The source file that a path stands for in an import: with its extension, without, or with the built one. */
function sourceFileAt(path: string): string | undefined {
  const stems = [path, path.replace(/\.[cm]?jsx?$/, "")];
  const candidates = [path, ...stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending))];
  return candidates.find((file) => isModuleFile(file) && isFile(file));
}

export function placeAt(named: string, path: string[]): DiskPath | undefined {
  const file = isFile(join(named, "package.json")) ? undefined : sourceFileAt(named);
  if (file) return { file, path };
  return isDirectory(named) ? { folder: named, file: sourceFileAt(join(named, "index")), path } : undefined;
}

/**
 * `util.server.ts` is that file before it is `server` in util.ts, so the longest name comes first.
 * No reading that cuts a name short of its extension is kept.
 */
export function longestFirst(readings: ModuleReading[]): ModuleReading[] {
  const ordered = readings.toSorted((a, b) => b.subpath.length - a.subpath.length);
  const shortestWhole = ordered.findLastIndex(({ subpath }) => isModuleFile(subpath));
  return shortestWhole < 0 ? ordered : ordered.slice(0, shortestWhole + 1);
}

/** The source modules in the folder that a query named. */
export async function modulesInFolder(session: Session, owner: Package): Promise<Modules> {
  const { folder = "", target } = owner;
  const isBelow = (file: string): boolean => folder === "" || file.startsWith(`${folder}/`);
  const { sources } = await session.layout({ ...owner, target: { ...target, type: "package" } });
  const subpaths = sources.filter(isBelow);
  if (subpaths.length > 0) return { owner, subpaths };
  // Tests and scripts are none of a package's modules, but their folder was asked for.
  const names = listDirectory(join(target.dir!, folder)).map(({ name }) => name);
  return { owner, subpaths: names.filter(isModuleFile).map((name) => posix(join(folder, name))) };
}

/** An item of a folder is its index's, else that of any module in it. */
async function findInFolder(session: Session, owner: Package, reading: ModuleReading): Promise<Match> {
  const { subpath, path } = reading;
  const module = (await moduleAlong(session, owner, subpath, path))!;
  if (path.length > 0 && lookUpExactly(module, path).length > 0) return findInPackage(session, owner, [reading]);
  const modules = await modulesInFolder(session, owner);
  if (modules.subpaths.length === 0) {
    throw notFound(`${module.path} holds no source files`, "Run tsgrox alone to list the project's modules.");
  }
  if (path.length === 0) return { stage: "exact", entries: [module] };
  const inAny = await findExport(session, modules, path);
  if (inAny) return inAny;
  if (subpath !== owner.folder) return findInPackage(session, owner, [reading]);
  throw notFound(
    `no module in ${module.path} exports ${path.join(".")}`,
    `List what there is with: ${command(module.path, "-rb")} (-p adds what is not exported, -S searches)`,
  );
}

export function findAtPlace(session: Session, { file, folder, path }: DiskPath): Promise<Match> {
  const { project } = session;
  if (folder && isFile(join(folder, "package.json"))) {
    return findInPackage(session, folderPackage(realPath(folder), project), [{ subpath: "", path }]);
  }
  const from = folder ?? dirname(file!);
  const dir = nearestPackage(from)?.dir ?? from;
  const owner = asFiles(folderPackage(dir, project), project.cwd);
  const reading = { subpath: posix(relative(dir, file ?? from)), path };
  if (!folder) return findInPackage(session, owner, [reading]);
  return findInFolder(session, { ...owner, folder: posix(relative(dir, folder)) }, reading);
}

function placeOf({ project, aliases }: Session, { subpath, path }: ModuleReading): DiskPath | undefined {
  const named = resolve(project.cwd, subpath);
  const place = firstDefined([named, ...aliases.flatMap((set) => inRootDirs(set, named))], (each) =>
    placeAt(each, path),
  );
  if (place || !isFile(named)) return place;
  throw failure(`${subpath} is not a TypeScript or JavaScript file`, "Give a source file or a folder.");
}

function noSuchJson(what: string): TsgroxError {
  return notFound(`no file at ${what}`, "Write TypeDoc's JSON with: typedoc --json <file>");
}

export function noSuchFile(what: string): TsgroxError {
  return notFound(`no source file or folder at ${what}`, "List the project's modules with: tsgrox -rpb -k mod");
}

/** A local file, a folder of them, or a package's folder. */
export async function findFile(session: Session, readings: ModuleReading[]): Promise<Match> {
  const { cwd } = session.project;
  const ordered = longestFirst(readings);
  const place = firstDefined(ordered, (reading) => placeOf(session, reading));
  const { subpath, path } = ordered.find((reading) => reading.subpath.endsWith(".json")) ?? ordered.at(-1)!;
  const missing = subpath.endsWith(".json") ? noSuchJson : noSuchFile;
  const finding = place ? findAtPlace(session, place) : Promise.reject(missing(`${subpath}, from ${cwd}`));
  return withSuggestions(session, finding, () => session.ownModules(), place?.path ?? path);
}
