import type { Links } from "../model/change.js";

/** Links in the form that the compiler lays over the disk. Each hides whatever is really at its path. */
export function symlinksFor(links: Links): Record<string, { target: string; host: true }> {
  return Object.fromEntries(Object.entries(links).map(([path, target]) => [path, { target, host: true }]));
}
