import { basename } from "node:path";
import { topOf } from "./loose-stages.js";
import type { IndexEntry } from "./scope.js";
import { isDeclaredByNode } from "./scope.js";
import type { Session } from "./session.js";

const EDITION = /^lib\.es(\d{4}|next)\b/;

function yearOf(lib: string): number {
  const edition = EDITION.exec(lib)?.[1];
  return edition === "next" ? Number.POSITIVE_INFINITY : Number(edition);
}

/** Whether the libs that a tsconfig names bring this one. Each edition of the language brings all earlier ones. */
function isAmong(named: string[], lib: string): boolean {
  const editions = named.filter((each) => each.split(".").length === "lib.es2020.d.ts".split(".").length);
  const isInEdition = editions.some((each) => lib === "lib.es5.d.ts" || yearOf(each) >= yearOf(lib));
  return isInEdition || named.includes(lib);
}

/** The lib files that declare an entry, where nothing else does. */
function libsOf({ item, scope }: IndexEntry): string[] {
  const isOfLib = item.locations.every((location) => scope.index.packages[location.package]!.name === "typescript");
  return isOfLib ? item.locations.map(({ file }) => basename(file)) : [];
}

/** Built-ins are shown from the newest libs. This says so where the project's compiler does not have one. */
export async function missingLib(session: Session, entry: IndexEntry): Promise<string | undefined> {
  const named = session.facts.libs;
  const libs = named && entry.scope.owner.target.type === "globals" ? libsOf(entry) : [];
  if (libs.length === 0 || libs.some((lib) => isAmong(named!, lib))) return undefined;
  const top = topOf(entry);
  const isOfWeb = !libs.some((lib) => EDITION.test(lib));
  // A dependency may refer to a lib, and a runtime's own types declare much of the web's again.
  const program = await session.program();
  const isRedeclared =
    isDeclaredByNode(top) || program.blocks.some(({ host, names }) => !host && names.includes(top.name));
  if (libs.some((lib) => program.libs.includes(lib)) || (isOfWeb && isRedeclared)) return undefined;
  return libs[0]!.split(".")[1];
}
