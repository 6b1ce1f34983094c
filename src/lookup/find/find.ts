import { resolve } from "node:path";
import { failure } from "../../model/errors.js";
import type { Package } from "../../resolve/project/package.js";
import { isFile } from "../../util/files.js";
import type { Session } from "../session.js";
import type { Match } from "../stages.js";
import { type ModuleReading, parseQuery } from "../syntax.js";
import { findInNode } from "./built-in.js";
import { locateFile } from "./file.js";
import { findInPackage } from "./in-package.js";
import { findNamed } from "./named.js";

/** `src/util.ts` is a file, although it lacks the `./`. */
function withFileMark(session: Session, text: string): string {
  const file = /^\w[^:#@]*?\.(?:[cm]?[jt]sx?|json)(?=$|::|[.#])/.exec(text)?.[0];
  // `express.json` is an export of that dependency, whatever files there are.
  return file &&
    !session.project.dependencies.has(file.replace(/\.json$/, "")) &&
    isFile(resolve(session.project.cwd, file))
    ? `./${text}`
    : text;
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
  return inJson || findInPackage(session, ...locateFile(session, readings));
}

/** Query text in, matching entries out. */
export async function find(session: Session, text: string): Promise<Match> {
  const query = parseQuery(withFileMark(session, text));
  switch (query.type) {
    case "current":
      return findInPackage(session, currentPackage(session), [{ subpath: "", path: [] }]);
    case "file":
      return findInFile(session, query.modules);
    case "node":
      return findInNode(session, query.modules);
    case "named":
      return findNamed(session, query);
  }
}
