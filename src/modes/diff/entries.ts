import { modulePath } from "../../lookup/scope.js";
import { formatPath } from "../../lookup/syntax.js";
import type { Entry, PackageLabel } from "../../model/answer.js";
import type { Described, Finding } from "../../model/change.js";
import { NAME, type TypesOrigin } from "../../model/item.js";
import { loneEntry } from "../../model/lone-entry.js";
import type { Package } from "../../project/package.js";

/** After a subpath and a dot, such a name would be read as part of the subpath. */
const FILE_EXTENSION = /^(?:d|[cm]?[jt]sx?)$/;

export function labelOf({ name, version, typesFrom }: Package, origin: TypesOrigin): PackageLabel {
  return { name, version, origin, typesFrom: origin === "types" ? typesFrom : undefined };
}

function asModule(path: string): Described {
  const signatures = [{ text: `module ${NAME}`, kind: "module" as const }];
  return {
    item: { name: path, kinds: ["module"], signatures, docs: [], members: [], locations: [] },
    member: { name: path, id: 0, kind: "module" },
  };
}

export function queryFor(owner: Package, { subpath, path }: Pick<Finding, "subpath" | "path">): string {
  const module = modulePath(owner, subpath);
  const [first] = path;
  if (first === undefined) return module;
  const isAmbiguous = subpath ? FILE_EXTENSION.test(first) : owner.isAmbiguous?.(first);
  return `${module}${isAmbiguous ? "::" : "."}${formatPath(path)}`;
}

/** An entry with just what a line of a listing needs, which spares indexing two whole versions. */
export function lineEntry(
  owner: Package,
  label: PackageLabel,
  place: Pick<Finding, "subpath" | "path">,
  described?: Described,
): Entry {
  const path = queryFor(owner, place);
  const { item, member } = described ?? asModule(path);
  const name = place.path.at(-1) ?? path;
  return loneEntry({ name, path, item, member, package: label, exported: member.form !== "none" });
}
