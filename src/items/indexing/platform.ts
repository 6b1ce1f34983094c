import { openEntry } from "../../store/entry-file.js";
import { Index } from "../../store/index-format.js";
import { shippedFile } from "../../store/shipped.js";
import { BUILD_ID } from "../../util/install.js";

let names: Set<string> | undefined;

function globalsOf(type: "globals" | "node"): string[] {
  const records = openEntry(shippedFile(type), BUILD_ID);
  if (!records) return [];
  try {
    const index = new Index(records);
    const { members } = index.item(index.modules.find(({ subpath }) => subpath === "")!.id);
    return members.map(({ name }) => name);
  } finally {
    records.close();
  }
}

/** The globals of the language, the web and Node.js. Their shipped catalogs spare parsing them. */
export function platformGlobals(): Set<string> {
  names ??= new Set([...globalsOf("globals"), ...globalsOf("node")]);
  return names;
}

export function isPlatformGlobal(name: string): boolean {
  return platformGlobals().has(name);
}
