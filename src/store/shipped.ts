import { join } from "node:path";
import { BUNDLED_NODE_TYPES, nativeDir, SHIPPED_CACHE_DIR } from "../util/install.js";
export function shippedFolder(name: string): string {
  return name === "typescript" ? nativeDir() : join(BUNDLED_NODE_TYPES, "..", "..", name);
}

/** What the build stores: the catalog of each built-in, and the views of the commonest globals. */
export const SHIPPED = {
  globals: { type: "globals", extent: "listing" },
  node: { type: "node", extent: "listing" },
  views: { type: "globals", extent: "exports" },
} as const;

export type Shipped = keyof typeof SHIPPED;

export function shippedFile(name: Shipped): string {
  return join(SHIPPED_CACHE_DIR, `${name}.idx`);
}
