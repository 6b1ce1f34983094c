/** How much an index holds. */
export type Extent = "path" | "exports" | "catalog" | "listing" | "uses" | "whole";

type Content =
  /** The items at its ends have all that their pages show. Without this, every item below them is described. */
  | "pages"
  /** Only what lies along one path is described, and nothing beside it. */
  | "one path"
  /** Every export has its page, before anyone has asked for it. */
  | "pages ahead"
  /** Each generic alias among the exports is also worked out under its default type arguments. */
  | "defaults"
  /** Items have what only the checker can work out, so an outline cannot stand in. */
  | "computed members"
  /** Exports tell whether they have a value at run time, as their import lines need. */
  | "import forms"
  /** An item has all of its overloads, and not only the line that a listing shows. */
  | "overloads"
  /** Items are linked to all types that they mention, and not only to those that nothing exports. */
  | "mentions"
  /** The calls and keys of a type are worked out even where no page shows them, for the types that they mention. */
  | "unshown calls"
  /** A member is listed again under each type that inherits it. */
  | "inherited members";

const CONTENTS: Record<Extent, Content[]> = {
  /** What lies along one path, and all about the item at its end. */
  path: ["pages", "one path", "computed members", "import forms", "overloads", "mentions"],
  /** All about each export of some modules, or of the namespace at a path. */
  exports: ["pages", "pages ahead", "defaults", "computed members", "import forms", "overloads", "mentions"],
  /** One line and the prose of every item that a declaration spells out. */
  catalog: [],
  /** As the catalog, with the members and lines that only the checker can work out. */
  listing: ["computed members"],
  /** The listing, and which items mention which types. */
  uses: ["computed members", "import forms", "mentions", "unshown calls"],
  /** Every item with all its members and comments. */
  whole: ["defaults", "computed members", "import forms", "overloads", "mentions", "inherited members"],
};

export function includes(extent: Extent, content: Content): boolean {
  return CONTENTS[extent].includes(content);
}
