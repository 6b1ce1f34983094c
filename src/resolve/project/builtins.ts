import type { Target } from "../../model/job.js";
import { BUNDLED_NODE_TYPES } from "../../util/install.js";
import type { Package } from "./package.js";

/** The start of a global's path. It tells `globalThis.Response` from a dependency's `Response`. */
export const GLOBAL_PREFIX = "globalThis";

export function isNodeModule(specifier: string): boolean {
  // Loading `node:module` takes two milliseconds, and the class is at hand.
  return (module.constructor as typeof import("node:module")).isBuiltin(specifier);
}

export function builtInTarget(type: "globals" | "node", nodeTypes: string): Target {
  return type === "node"
    ? { type, name: "node", dir: nodeTypes, nodeTypes, conditions: [] }
    : { type, name: GLOBAL_PREFIX, nodeTypes: BUNDLED_NODE_TYPES, conditions: [] };
}

/** Its version is the index's to tell. */
export function builtInPackage(type: "globals" | "node", nodeTypes: string): Package {
  const name = type === "node" ? "@types/node" : "typescript";
  return { target: builtInTarget(type, nodeTypes), name, version: "", prefix: GLOBAL_PREFIX };
}
