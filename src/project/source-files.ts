import { join, relative } from "node:path";
import type { TrackedFiles } from "../store/tracked-files.js";
import { DECLARATION_FILE } from "../util/file-kinds.js";
import { isInside, posix } from "../util/files.js";
import type { Config, Tsconfigs } from "./tsconfig.js";

const OUTPUT_DIR = /(?:^|\/)(?:dist|build|out|coverage|target|tmp)$/;

/** Lists the files that a local package's author wrote: not its build output, nor the packages nested in it. */
export class SourceFiles {
  constructor(
    private readonly files: TrackedFiles,
    private readonly tsconfigs: Tsconfigs,
    private readonly packageDir: string,
  ) {}

  /** The files below `dir`, relative to it. */
  walk(probe: "s" | "d" | "f", dir: string = this.packageDir): string[] {
    return this.files.walk(dir, probe, (below) => this.holdsSource(join(dir, below)));
  }

  /** The hand-written declaration files that `config` includes: they declare globals that no import leads to. */
  ambient(config: Config): string[] {
    return config.roots.flatMap((root) => {
      if (DECLARATION_FILE.test(root)) return this.files.fileExists(root) ? [root] : [];
      const dir = isInside(root, this.packageDir) ? this.packageDir : root;
      const found = this.files.directoryExists(dir) ? this.walk("d", dir) : [];
      return found.filter((file) => DECLARATION_FILE.test(file)).map((file) => posix(join(dir, file)));
    });
  }

  private holdsSource(dir: string): boolean {
    const below = posix(relative(this.packageDir, dir));
    if (OUTPUT_DIR.test(below) && !below.startsWith("src/")) return false;
    const outputs = this.tsconfigs
      .around(this.packageDir)
      .flatMap(({ options }) => [options.outDir, options.declarationDir]);
    return !outputs.includes(posix(dir)) && !this.files.fileExists(join(dir, "package.json"));
  }
}
