import { dirname, join } from "node:path";

declare const __VERSION__: string;
declare const __BUILD_ID__: string;

export const VERSION: string = __VERSION__;

/** A hash of the code that writes indexes, so that no build reads another's. */
export const BUILD_ID: string = __BUILD_ID__;

/** Every chunk of the bundle lies directly in dist/. */
export const DIST_DIR: string = __dirname;

export const SHIPPED_CACHE_DIR: string = join(DIST_DIR, "..", "cache");

/** The build copies its pinned @types/node here, so that it never lands in the user's own node_modules/@types. */
export const BUNDLED_NODE_TYPES: string = join(DIST_DIR, "types-node", "node_modules", "@types", "node");

/** Our own pinned compiler, whatever the project has installed. */
export function typescriptDir(): string {
  return dirname(require.resolve("typescript/package.json"));
}
