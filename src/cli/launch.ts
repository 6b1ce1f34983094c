import { existsSync } from "node:fs";
import { areaDir } from "../store/cache-dir.js";
import { launchCached } from "../store/code-cache.js";
import type * as Command from "./main.js";

/** A hash of the command's bundle. */
declare const __COMMAND_ID__: string;

// Compiling the command is a third of what a warm query adds to Node's own start, so it goes through a code cache.
const { exports: command, save } = launchCached("cli.cjs", `command-${__COMMAND_ID__}`);

if (save) {
  process.once("exit", (code) => {
    // Only beside indexes, so that --help and --clear-cache leave no cache behind.
    if (code === 0 && existsSync(areaDir("indexes"))) save();
  });
}

void (command as typeof Command).main();
