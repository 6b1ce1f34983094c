import { readFileSync } from "node:fs";
import { join } from "node:path";
import { RELEASES, releasedCommand } from "../test/support/release.mjs";
import {
  appFolder,
  forgetIndexes,
  median,
  node,
  printTable,
  run,
  runOrFail,
  sideBySide,
  summaryRow,
  times,
  tsgrox,
} from "./measure.mjs";
import { QUERIES, ROUNDS } from "./queries.mjs";

const FIRST_ROUNDS = 3;
/** V8's code caches grow over this many runs. */
const WARM_UP_RUNS = 7;

function compare({ name, dir }, released) {
  const commands = [tsgrox("--offline", name), node(released, "--offline", name)];
  const firstOf = (command) => {
    forgetIndexes();
    return runOrFail(command, dir).ms;
  };
  const rounds = Array.from({ length: FIRST_ROUNDS }, () => commands.map(firstOf));
  const [now, before] = sideBySide(commands, dir, ROUNDS);
  return { name, first: median(rounds.map(([ours, theirs]) => ours / theirs)), again: now / before };
}

/** The first function that each of an application's dependencies lists. */
function lookupsIn(dir) {
  const { dependencies } = JSON.parse(readFileSync(join(dir, "package.json"), "utf8"));
  return Object.keys(dependencies).flatMap((module) => {
    const paths = run(tsgrox("--offline", module, "-b", "-k", "function"), dir).stdout.split("\n");
    return paths
      .filter((name) => name.startsWith(`${module}.`))
      .slice(0, 1)
      .map((name) => ({ name, dir }));
  });
}

/** Lookups in packages, side by side with the last release. */
export function release() {
  const released = releasedCommand(RELEASES.at(-1));
  for (const { name, dir } of QUERIES.slice(0, WARM_UP_RUNS))
    for (const command of [tsgrox(name), node(released, name)]) runOrFail(command, dir);
  const sets = { "pinned packages": QUERIES, ...(appFolder() && { "the application": lookupsIn(appFolder()) }) };
  const rows = Object.entries(sets).flatMap(([title, queries]) => {
    const results = queries.map((query) => compare(query, released));
    return [
      summaryRow(`${title}: first`, results, ({ first }) => first, times),
      summaryRow(`${title}: again`, results, ({ again }) => again, times),
    ];
  });
  printTable(`Lookups, against ${RELEASES.at(-1)}`, ["Work", "Geometric mean", "Worst"], rows);
}
