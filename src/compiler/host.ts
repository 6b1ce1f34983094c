import { TrackedFiles } from "../store/tracked-files.js";
import type { Compiler } from "./compiler.js";
import { Tsconfigs } from "./tsconfigs.js";
/** What one piece of work has of the world: the files, each stamped as it is read, the compiler, and the tsconfigs. */
export class Host extends TrackedFiles {
  readonly configs: Tsconfigs;

  constructor(
    readonly compiler: Compiler,
    confine?: string,
  ) {
    super(confine);
    this.configs = new Tsconfigs(compiler, this);
  }
}
