import { openEntry } from "../../store/entry-file.js";
import { Index } from "../../store/index-format.js";
import { shippedFile } from "../../store/store.js";
import { cached } from "../../util/collections.js";
import { BUILD_ID } from "../../util/install.js";

const known = new Map<string, boolean>();
let catalogs: Index[] | undefined;

function shippedCatalogs(): Index[] {
  catalogs ??= (["globals", "node"] as const).flatMap((type) => {
    const records = openEntry(shippedFile(type), BUILD_ID, new Map());
    return records ? [new Index(records)] : [];
  });
  return catalogs;
}

/** Whether the language, the web or Node.js declares a global. Their shipped catalogs spare parsing them. */
export function isPlatformGlobal(name: string): boolean {
  const isIn = (index: Index): boolean =>
    index.named(name).some(({ member }) => member?.form === "global" && member.name === name);
  return cached(known, name, () => shippedCatalogs().some(isIn));
}

/** The names of all those globals. */
export function platformGlobals(): string[] {
  const roots = shippedCatalogs().map((index) => index.item(index.modules.find(({ subpath }) => subpath === "")!.id));
  return roots.flatMap(({ members }) => members.map(({ name }) => name));
}
