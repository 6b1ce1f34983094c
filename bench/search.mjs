import { appendFileSync, cpSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { RELEASES, releasedCommand } from "../test/support/release.mjs";
import {
  appFolder,
  forgetIndexes,
  median,
  node,
  printTable,
  runOrFail,
  scratch,
  seconds,
  times,
  tsgrox,
} from "./measure.mjs";

const ROUNDS = 3;
const SEARCH = ["--offline", "-S", "create"];

/** The application itself is never edited. */
function copyOf(app) {
  const dir = join(scratch, "searched");
  cpSync(app, dir, { recursive: true, filter: (path) => !["node_modules", ".git"].includes(basename(path)) });
  symlinkSync(join(app, "node_modules"), join(dir, "node_modules"), "junction");
  return dir;
}

/** A search of an application and its dependencies, side by side with the last release. */
export function search() {
  const app = appFolder();
  if (!app) return;
  const dir = copyOf(app);
  const files = [...new Set(runOrFail(tsgrox("--offline", "-rb"), dir).stdout.match(/^\.\/\S+\.tsx?(?=::)/gm))];
  const commands = [tsgrox(...SEARCH), node(releasedCommand(RELEASES.at(-1)), ...SEARCH)];
  const rounds = Array.from({ length: ROUNDS }, (_, round) =>
    commands.map((command) => {
      forgetIndexes();
      const first = runOrFail(command, dir).ms;
      appendFileSync(join(dir, files[Math.floor(((round + 0.5) * files.length) / ROUNDS)]), "\n");
      return { first, edited: runOrFail(command, dir).ms };
    }),
  );
  const row = (title, work) => {
    const [now, before] = commands.map((_command, at) => median(rounds.map((round) => round[at][work])));
    return [title, seconds(now), seconds(before), times(now / before)];
  };
  printTable(
    `A search of the application, against ${RELEASES.at(-1)}`,
    ["Work", "Now", "The release", "Ratio"],
    [row("the first", "first"), row("after one edit", "edited")],
  );
}
