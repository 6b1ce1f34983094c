import { resolve } from "node:path";
import { failure, isNotFound } from "../../model/errors.js";
import { claims } from "../../project/aliases.js";
import { findInstalled } from "../../project/installed.js";
import type { Package } from "../../project/package.js";
import { isDirectory, isFile } from "../../util/files.js";
import type { Session } from "../session.js";
import type { Match } from "../stages.js";
import { type ModuleReading, mayBeAlias, parseQuery, specifierReadings, withoutCode } from "../syntax.js";
import { findInNode } from "./built-in.js";
import { findInPackage } from "./in-package.js";
import { findNamed } from "./named.js";

/** These starts are aliases by custom, whether or not this project has them. */
const NO_PACKAGE_NAME = /^(?:#|(?:[@~]|\$\w*)\/)/;
/** As in `astro:content` and `virtual:icons/home`, which only a `declare module` block can make. */
const OTHER_SCHEME = /^(?!node:|npm:)[\w@$~/-]{2,}:(?!:)/;
const FILE_NAME = /^\w[^:#@]*?\.(?:[cm]?[jt]sx?|vue|svelte|astro|json)(?=$|::|[.#])/;

/** `src/util.ts` is a file, although it lacks the `./`. */
function isUnmarkedFile({ project }: Session, text: string): boolean {
  const file = FILE_NAME.exec(text)?.[0];
  // `express.json` is an export of that dependency, whatever files there are.
  const isDependency = project.dependencies.has(file?.replace(/\.json$/, "") ?? "");
  return file !== undefined && !isDependency && isFile(resolve(project.cwd, file));
}

/** `src/render` is a folder, unless `src` is a package. */
async function isUnmarkedFolder({ project, locator }: Session, text: string): Promise<boolean> {
  const folder = /^[\w-]+(?=\/)/.exec(text)?.[0];
  if (!folder || !isDirectory(resolve(project.cwd, folder)) || isFile(resolve(project.cwd, folder, "package.json")))
    return false;
  const isPackage =
    project.dependencies.has(folder) || findInstalled(folder, project.dir) || (await locator.find(folder, "current"));
  if (isPackage) return false;
  const { placeAt } = await import("./file.js");
  return specifierReadings(text).some(({ subpath }) => placeAt(resolve(project.cwd, subpath), []));
}

/** The readings of a query that starts with an alias from the project's tsconfig, or with an `#import`. */
export function aliasReadings({ aliases }: Session, query: string): ModuleReading[] | undefined {
  const text = query.trim();
  if (NO_PACKAGE_NAME.test(text)) return specifierReadings(text);
  if (aliases.length === 0 || !mayBeAlias(text)) return undefined;
  const isClaimed = ({ subpath }: ModuleReading): boolean => aliases.some((set) => claims(set, subpath));
  // As typed first, since a folder may be called `(app)`.
  return [text, withoutCode(text)].map((each) => specifierReadings(each)).find((readings) => readings.some(isClaimed));
}

export function currentPackage(session: Session): Package {
  const current = session.locator.current();
  if (current) return current;
  throw failure(
    `no package.json in ${session.project.cwd} or above it`,
    "Name a package, as in tsgrox zod, or use --manifest-path.",
  );
}

async function findInFile(session: Session, readings: ModuleReading[]): Promise<Match> {
  const mayBeJson = readings.some(({ subpath }) => /\.json(?:\/|$)/i.test(subpath));
  const inJson = mayBeJson && (await (await import("./typedoc-json.js")).findInTypedocJson(session, readings));
  return inJson || (await import("./file.js")).findFile(session, readings);
}

async function findAnywhere(session: Session, text: string): Promise<Match> {
  const isPath = isUnmarkedFile(session, text) || (await isUnmarkedFolder(session, text));
  const aliased = isPath ? undefined : aliasReadings(session, text);
  if (aliased) return (await import("./alias.js")).findAliased(session, text.trim(), aliased);
  const ambient =
    OTHER_SCHEME.test(text.trim()) && (await (await import("./ambient.js")).findInAmbientModule(session, text));
  if (ambient) return ambient;
  const query = parseQuery(isPath ? `./${text}` : text);
  switch (query.type) {
    case "current":
      return findInPackage(session, currentPackage(session), [{ subpath: "", path: [] }]);
    case "file":
      return findInFile(session, query.modules);
    case "node":
      return findInNode(session, query.modules);
    case "named":
      return findNamed(session, query, text);
  }
}

/** Query text in, matching entries out. "Not found" is said only where that is sure. */
export async function find(session: Session, text: string): Promise<Match> {
  try {
    return await findAnywhere(session, text);
  } catch (error) {
    const [unparsed] = session.unparsed;
    if (!unparsed || !isNotFound(error)) throw error;
    throw failure(`cannot tell whether ${text.trim()} exists: ${unparsed}`, "Mend that file, and ask again.");
  }
}
