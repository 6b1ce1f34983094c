import { basename, dirname, join, relative, resolve } from "node:path";
import type { PathAliases } from "../model/job.js";
import { inNodeModules, isInside, listDirectory, posix } from "../util/files.js";

/** The `paths` pattern that fits every specifier. Like `baseUrl`, it only adds a place to look. */
const CATCH_ALL = "*";

interface PatternMatch {
  pattern: string;
  /** What the `*` stands for. */
  star: string;
  prefixLength: number;
}

function matchOf(pattern: string, specifier: string): PatternMatch | undefined {
  const [before = "", after] = pattern.split("*");
  if (after === undefined) return pattern === specifier ? { pattern, star: "", prefixLength: Infinity } : undefined;
  if (!specifier.startsWith(before) || !specifier.slice(before.length).endsWith(after)) return undefined;
  const star = specifier.slice(before.length, specifier.length - after.length);
  return { pattern, star, prefixLength: before.length };
}

/** As in the compiler, the longest matching prefix wins. */
function bestMatch(patterns: string[], specifier: string): PatternMatch | undefined {
  const matches = patterns.flatMap((pattern) => matchOf(pattern, specifier) ?? []);
  return matches.sort((a, b) => b.prefixLength - a.prefixLength)[0];
}

/** The one of some names, each with at most one `*`, that a specifier goes by. */
export function bestPattern(patterns: string[], specifier: string): string | undefined {
  return bestMatch(patterns, specifier)?.pattern;
}

/** The paths, less extensions, that `paths` and `baseUrl` give a specifier. */
export function aliasTargets(aliases: PathAliases, specifier: string): string[] {
  const match = bestMatch(Object.keys(aliases.paths), specifier);
  const mapped = match ? aliases.paths[match.pattern]!.map((target) => target.replace("*", () => match.star)) : [];
  const belowBase = aliases.baseUrl ? [resolve(aliases.baseUrl, specifier)] : [];
  return [...mapped, ...belowBase].map(posix);
}

/** Whether a pattern is written for this specifier, or for what is below it, as `shared/*` is for `shared`. */
export function hasPattern(aliases: PathAliases, specifier: string): boolean {
  const patterns = [specifier, `${specifier}/`].map((each) => bestPattern(Object.keys(aliases.paths), each));
  return patterns.some((pattern) => pattern !== undefined && pattern !== CATCH_ALL);
}

function isOwnModuleOrFolder(path: string): boolean {
  if (inNodeModules(path)) return false;
  const names = listDirectory(dirname(path)).map(({ name }) => name.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, ""));
  return names.includes(basename(path));
}

/** Whether a specifier is the project's own name for something, even where it is misspelt further on. */
export function claims(aliases: PathAliases, specifier: string): boolean {
  return hasPattern(aliases, specifier) || aliasTargets(aliases, specifier.split("/")[0]!).some(isOwnModuleOrFolder);
}

/** The other places at which `rootDirs` lets a path lie. */
export function inRootDirs({ rootDirs = [] }: PathAliases, path: string): string[] {
  const holding = rootDirs.filter((dir) => isInside(dir, path));
  return holding.flatMap((from) =>
    rootDirs.filter((to) => to !== from).map((to) => posix(join(to, relative(from, path)))),
  );
}
