import { join, relative } from "node:path";
import ignore, { type Ignore } from "ignore";
import type { TrackedFiles } from "../store/tracked-files.js";
import { ancestors, isInside, posix } from "../util/files.js";
import { statOf } from "../util/stat.js";
import type { ConfigsAround } from "./config.js";

const OUTPUT_DIR = /(?:^|\/)(?:dist|build|out|coverage|target|tmp)$/;

/** The .gitignore files that bear on a package's folder. */
class IgnoreRules {
  private readonly rules: [dir: string, rules: Ignore][] = [];

  constructor(
    private readonly files: TrackedFiles,
    packageDir: string,
  ) {
    const folders = ancestors(packageDir);
    const top = folders.findIndex((dir) => statOf(join(dir, ".git")));
    for (const dir of folders.slice(1, top + 1)) this.read(dir);
    // A package in an ignored folder, such as a scratch copy, is none of that repository's.
    if (this.has(`${packageDir}/`)) this.rules.length = 0;
  }

  read(dir: string): void {
    const text = this.files.readFile(join(dir, ".gitignore"));
    if (text) this.rules.push([dir, ignore({ ignorecase: false }).add(text)]);
  }

  /** A folder ends in a slash. The rules nearest to a path have the last word. */
  has(path: string): boolean {
    const bearing = this.rules.filter(([dir]) => isInside(dir, path)).sort(([a], [b]) => b.length - a.length);
    for (const [dir, rules] of bearing) {
      const { ignored, unignored } = rules.test(posix(relative(dir, path)) + (path.endsWith("/") ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}

/**
 * The files that a local package's author wrote, relative to its folder: not its build output, the packages nested in
 * it, nor what git ignores and no tsconfig includes.
 */
export function sourceFiles(dir: string, kind: "s" | "f", files: TrackedFiles & { configs: ConfigsAround }): string[] {
  const configs = files.configs.around(dir);
  const outputs = configs.flatMap(({ options }) => [options.outDir, options.declarationDir]);
  const ignored = new IgnoreRules(files, dir);
  const isLeftOut = (below: string): boolean => {
    const path = posix(join(dir, below));
    const isIncluded = (file: string): boolean => (path.endsWith("/") ? file.startsWith(path) : file === path);
    return ignored.has(path) && !configs.some(({ rootFiles }) => rootFiles.some(isIncluded));
  };
  const holdsSource = (below: string): boolean => {
    if (OUTPUT_DIR.test(below) && !below.startsWith("src/")) return false;
    if (outputs.includes(posix(join(dir, below))) || isLeftOut(`${below}/`)) return false;
    return !files.fileExists(join(dir, below, "package.json"));
  };
  const found = files.walk(dir, kind, holdsSource, (below, names) => {
    if (names.includes(".gitignore")) ignored.read(join(dir, below));
  });
  return found.filter((file) => !isLeftOut(file));
}
