import type { Package } from "../project/package.js";
import { BUNDLED_NODE_TYPES } from "../util/install.js";
import type { Scope } from "./scope.js";
import type { Session } from "./session.js";

/** No export has this name, so an index along it holds the modules alone. */
const NO_EXPORT = " ";

function hasShippedCatalog({ options }: Session, { target }: Package): boolean {
  return target.type === "node" && target.dir === BUNDLED_NODE_TYPES && !options.private;
}

/** The modules that `owner`, a version of Node's types, declares. The empty subpath stands for its globals. */
export async function nodeSubpaths(session: Session, owner: Package): Promise<string[]> {
  const catalog = await session.catalog({ owner, subpaths: [] }, hasShippedCatalog(session, owner) ? [] : [NO_EXPORT]);
  return catalog.modules().map(({ subpath }) => subpath);
}

/** A catalog that has at least these modules. That of all of Node.js takes seconds to build, unless it is shipped. */
export function catalogWith(session: Session, owner: Package, subpaths: string[]): Promise<Scope> {
  const takesAll = owner.target.type === "globals" || hasShippedCatalog(session, owner);
  return session.catalog({ owner, subpaths: takesAll ? [] : subpaths });
}
