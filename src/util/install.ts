import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { failure } from "../model/errors.js";
import { isFile } from "./stat.js";

declare const __VERSION__: string;
declare const __BUILD_ID__: string;
declare const __NATIVE_VERSION__: string;

export const VERSION: string = __VERSION__;
export const NATIVE_VERSION: string = __NATIVE_VERSION__;

/** A hash of the source, so that no build reads another's indexes or pages. */
export const BUILD_ID: string = __BUILD_ID__;

/** Every chunk of the bundle lies directly in dist/. */
export const DIST_DIR: string = __dirname;

export const SHIPPED_CACHE_DIR: string = join(DIST_DIR, "..", "cache");

/** The build copies its pinned @types/node here, so that it never lands in the user's own node_modules/@types. */
export const BUNDLED_NODE_TYPES: string = join(DIST_DIR, "types-node", "node_modules", "@types", "node");

/** Our own pinned TypeScript 6, whatever the project has installed. */
export function typescriptDir(): string {
  return dirname(require.resolve("typescript/package.json"));
}

/** The package that holds TypeScript 7's compiler and lib files for this platform. */
export const NATIVE_PACKAGE: string = `@typescript/typescript-${process.platform}-${process.arch}`;

let foundNativeDir: string | undefined;

/** `require.resolve` would first load Node's reader of `exports`, so it is left to layouts with no node_modules. */
function findNativeDir(): string {
  const folders = process.versions.pnp ? [] : (require.resolve.paths(NATIVE_PACKAGE) ?? []);
  const found = folders.map((dir) => join(dir, NATIVE_PACKAGE, "package.json")).find(isFile);
  return dirname(found ? realpathSync.native(found) : require.resolve(`${NATIVE_PACKAGE}/package.json`));
}

export function nativeDir(): string {
  try {
    foundNativeDir ??= findNativeDir();
    return foundNativeDir;
  } catch {
    throw failure(
      `TypeScript's compiler for this platform, ${NATIVE_PACKAGE}, is not installed`,
      "Reinstall tsgrox on this machine with its optional dependencies: npm install --include=optional",
    );
  }
}
