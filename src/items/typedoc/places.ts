import type { DeclarationReflection } from "typedoc/browser";
import type { Location, PackageInfo } from "../../model/item.js";
import { cached } from "../../util/collections.js";
import { fileOf } from "./modules.js";

/** Where declarations are, as far as the JSON tells: it has the first line of each, and no folder on this disk. */
export class TypedocLocations {
  readonly packages: PackageInfo[] = [];
  private readonly numbers = new Map<string, number>();

  locate(declaration: DeclarationReflection): Location[] {
    const declaring = fileOf(declaration);
    const name = declaring?.package ?? "";
    const number = cached(this.numbers, name, () => this.packages.push({ name, version: "", dir: "" }) - 1);
    return (declaration.sources ?? []).map(({ fileName, line }) => {
      // A source's name starts wherever TypeDoc found a common folder, and a symbol's starts in its package.
      const isSameFile =
        declaring && (`/${fileName}`.endsWith(`/${declaring.path}`) || declaring.path.endsWith(`/${fileName}`));
      return { package: number, file: isSameFile ? declaring.path : fileName, first: line, last: line };
    });
  }
}

/** Whether the language or Node.js declares it, as they do the members of `Error`. */
export function isBuiltIn(declaration: DeclarationReflection): boolean {
  const name = fileOf(declaration)?.package;
  return declaration.flags.isExternal && (name === "typescript" || name === "@types/node");
}
