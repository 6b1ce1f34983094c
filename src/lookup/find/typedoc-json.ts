import { basename, resolve } from "node:path";
import { failure, type TsgroxError } from "../../model/errors.js";
import type { Target } from "../../model/target.js";
import { fileQuery, type Package } from "../../project/package.js";
import { firstDefined, uniqueBy } from "../../util/collections.js";
import { isFile, realPath, sizeAt } from "../../util/files.js";
import { limit, MEGABYTE } from "../../util/limits.js";
import { MissingItem } from "../missing-item.js";
import { type IndexEntry, Scope } from "../scope.js";
import type { Session } from "../session.js";
import { lookUpExport, type Match, nonEmpty } from "../stages.js";
import type { ModuleReading } from "../syntax.js";
import { findInPackage } from "./in-package.js";

const ONLY_DOCUMENTED = "The file holds only what TypeDoc documented: ask the package itself for the rest.";

/** A query's reading as a JSON file, and a module and a path in it. */
interface JsonReading extends ModuleReading {
  file: string;
}

/** In `./api.json/tea`, the file is followed by the name of one of its modules. */
function asJsonReading(cwd: string, { subpath, path }: ModuleReading): JsonReading[] {
  return [...subpath.matchAll(/\.json(?=\/|$)/gi)].flatMap(({ index, 0: extension }) => {
    const end = index + extension.length;
    const file = resolve(cwd, subpath.slice(0, end));
    return isFile(file) ? [{ file, subpath: subpath.slice(end + 1), path }] : [];
  });
}

function checkSize(file: string, shown: string): void {
  const most = limit("TSGROX_JSON_LIMIT_MB");
  const size = sizeAt(file) / MEGABYTE;
  if (size <= most) return;
  throw failure(
    `${shown} has ${Number(size.toPrecision(3))} MB, and the limit for TypeDoc's JSON is ${most} MB`,
    "Write it with typedoc --pretty false or --excludeExternals, or raise TSGROX_JSON_LIMIT_MB.",
  );
}

function openFile(session: Session, file: string): Promise<Scope> {
  const prefix = fileQuery(session.project.cwd, file);
  checkSize(file, prefix);
  const real = realPath(file);
  const target: Target = {
    type: "typedoc",
    name: basename(real),
    file: real,
    local: true,
    nodeTypes: "",
    conditions: [],
  };
  return session.index(
    { owner: { target, name: prefix, version: "", prefix, isAmbiguous: () => true }, subpaths: [] },
    "whole",
  );
}

/** The file as the package of one of its modules, with that package's readme. */
function ownerAt({ owner, index }: Scope, { info }: IndexEntry): Package {
  const ofPackage = index.modules.filter((other) => other.package?.name === info.package?.name);
  const readme = firstDefined([info, ...ofPackage], ({ id }) => index.item(id).readme);
  return { ...owner, ...info.package, readme };
}

/** TypeDoc's `index` module is shown as its package, but people know it by that name. */
function withoutIndex(scope: Scope, { subpath, path }: ModuleReading): ModuleReading {
  return { subpath: scope.module(subpath) ? subpath : subpath.replace(/(?:^|\/)index$/, ""), path };
}

/** A path that starts with nothing in the root may start with a module's name, or with one other module's export. */
function settled(scope: Scope, reading: ModuleReading): ModuleReading {
  const [first, ...rest] = reading.path;
  if (reading.subpath || first === undefined || scope.children(0, first).length > 0) return reading;
  const exports = lookUpExport(scope.modules(), [first]);
  if (exports?.stage !== "exact" && scope.module(first)) return { subpath: first, path: rest };
  return exports?.entries.length === 1 ? { ...reading, subpath: exports.entries[0]!.subpath } : reading;
}

/** The usual advice suggests only from the module that was asked, but the root stands for the whole file. */
async function explained(scope: Scope, miss: MissingItem): Promise<MissingItem> {
  const { didYouMean, nearest } = await import("../suggest.js");
  const isOpen = !miss.module.subpath && scope.children(0, miss.path[0]!).length === 0;
  const rows = isOpen ? scope.index.catalog().filter(({ address }) => address[0] > 0) : [];
  const near = nearest(miss.path[0]!, rows, ({ address }) => address[1].at(-1)!);
  const paths = near.flatMap(({ address }) => scope.at(address)?.path ?? []);
  const suggestion = miss.remedy!.startsWith("Did you mean") ? "" : didYouMean(paths);
  return new MissingItem(miss.module, miss.path, miss.message, `${suggestion}${miss.remedy}\n${ONLY_DOCUMENTED}`);
}

/** A heading often repeats the name of what its section is about, which is then the answer. */
function withoutNamesakes({ options }: Session, entries: IndexEntry[]): IndexEntry[] {
  const items = options.kind === "guide" ? undefined : nonEmpty(entries.filter(({ kind }) => kind !== "guide"));
  return uniqueBy(items ?? entries, ({ member }) => member.id);
}

function noSource({ scope, path, item, package: { name } }: IndexEntry): TsgroxError {
  const [at] = item.locations;
  const where = at ? `; ${path} is declared at ${at.file}:${at.first}` : "";
  return failure(
    `TypeDoc's JSON holds no source code, so -s has nothing to show from ${scope.owner.prefix}${where}`,
    `Use -s on the package ${name} or on its source file, or -d here for the whole declaration.`,
  );
}

/** Finds what a query names in a file that `typedoc --json` wrote. Undefined where the query names no JSON file. */
export async function findInTypedocJson(session: Session, all: ModuleReading[]): Promise<Match | undefined> {
  const readings = all.flatMap((reading) => asJsonReading(session.project.cwd, reading));
  if (readings.length === 0) return undefined;
  const scope = await openFile(session, readings[0]!.file);
  if (session.options.diff !== undefined) {
    throw failure(
      `--diff compares versions of a package, and ${scope.owner.prefix} is one file of TypeDoc's JSON`,
      "Query the package by its name, as in: tsgrox <package>@<version> --diff latest",
    );
  }
  const owner = ownerAt(scope, scope.module("")!);
  const modules = readings.map((reading) => settled(scope, withoutIndex(scope, reading)));
  const match = await findInPackage(session, owner, modules).catch(async (error: unknown) => {
    throw error instanceof MissingItem ? await explained(scope, error) : error;
  });
  const entries = withoutNamesakes(session, match.entries);
  if (session.options.source) throw noSource(entries[0]!);
  const inOwnPackage = (entry: IndexEntry): IndexEntry =>
    new Scope(ownerAt(scope, entry), scope.index, "whole", []).at(entry.address) ?? entry;
  return { ...match, entries: entries.map(inOwnPackage) };
}
