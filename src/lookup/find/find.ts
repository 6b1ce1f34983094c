import { resolve } from "node:path";
import { failure } from "../../model/errors.js";
import type { Package } from "../../resolve/project/package.js";
import { isFile } from "../../util/files.js";
import type { Session } from "../session.js";
import type { Match } from "../stages.js";
import { parseQuery } from "../syntax.js";
import { findInNode } from "./built-in.js";
import { locateFile } from "./file.js";
import { findInPackage } from "./in-package.js";
import { findNamed } from "./named.js";

/** `src/util.ts` is a file, although it lacks the `./`. */
function withFileMark(session: Session, text: string): string {
  const file = /^\w[^:#@]*?\.[cm]?[jt]sx?(?=$|::|[.#])/.exec(text)?.[0];
  return file && !session.project.dependencies.has(file) && isFile(resolve(session.project.cwd, file))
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

/** Query text in, matching entries out. */
export async function find(session: Session, text: string): Promise<Match> {
  const query = parseQuery(withFileMark(session, text));
  switch (query.type) {
    case "current":
      return findInPackage(session, currentPackage(session), [{ subpath: "", path: [] }]);
    case "file":
      return findInPackage(session, ...locateFile(session, query.modules));
    case "node":
      return findInNode(session, query.modules);
    case "named":
      return findNamed(session, query);
  }
}
