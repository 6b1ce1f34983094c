import type { Target } from "../model/target.js";
import type { Package } from "./package.js";

/** The start of a global's path. It tells `globalThis.Response` from a dependency's `Response`. */
export const GLOBAL_PREFIX = "globalThis";

export function isNodeModule(specifier: string): boolean {
  // Importing `node:module` for its `isBuiltin` takes two milliseconds. Only a built-in has no paths to search.
  return require.resolve.paths(specifier) === null;
}

export function builtInTarget(type: "globals" | "node", nodeTypes: string): Target {
  return type === "node"
    ? { type, name: "node", dir: nodeTypes, nodeTypes, conditions: [] }
    : { type, name: GLOBAL_PREFIX, nodeTypes, conditions: [] };
}

/** The version is left empty, since the index records which declarations it was built from. */
export function builtInPackage(type: "globals" | "node", nodeTypes: string): Package {
  const name = type === "node" ? "@types/node" : "typescript";
  return { target: builtInTarget(type, nodeTypes), name, version: "", prefix: GLOBAL_PREFIX };
}
