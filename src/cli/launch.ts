import { existsSync } from "node:fs";
import { join } from "node:path";
import { areaDir } from "../store/cache-dir.js";
import { runCached } from "../store/code-cache.js";
import { DIST_DIR } from "../util/install.js";

/** A hash of the command's bundle. */
declare const __COMMAND_ID__: string;

// Compiling the command is a third of what a warm query adds to Node's own start, so it goes through a code cache.
const file = join(DIST_DIR, "cli.cjs");
const command = new (module.constructor as new (id: string) => NodeJS.Module)(file);
// The chunks that load later share code with it, and must find it loaded.
require.cache[file] = Object.assign(command, { filename: file, loaded: true });
const save = runCached(file, `command-${__COMMAND_ID__}`, command);

process.once("exit", (code) => {
  // Only beside indexes, so that --help and --clear-cache leave no cache behind.
  if (code === 0 && existsSync(areaDir("indexes"))) save();
});
