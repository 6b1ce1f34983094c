import type { PathAliases } from "../model/job.js";
/** One program of a project, as its tsconfig describes it. All paths are absolute. */
export interface Config<Options = Outputs> {
  file: string;
  rootFiles: string[];
  options: Options;
  aliases: PathAliases;
  /** The first error for which some of its settings are not in force. */
  problem?: { file: string; line: number; text: string };
}

interface Outputs {
  rootDir?: string;
  outDir?: string;
  declarationDir?: string;
}

/** What the readers of a package's folders need to know of its tsconfigs. */
export interface ConfigsAround {
  /** The configs in or above `dir`, and those that they reference. */
  around(dir: string): Config[];
}
