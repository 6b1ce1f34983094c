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
import { IDLE, QUERIES, ROUNDS } from "./queries.mjs";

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
  // The first rounds left only the release's index stored, and `sideBySide` drops its own first round.
  const [now, before, idle] = sideBySide([...commands, IDLE], dir, ROUNDS);
  const first = median(rounds.map(([ours, theirs]) => ours / theirs));
  return { name, first, again: now / before, ms: median(rounds.map(([ours]) => ours)), overIdle: now / idle };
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
      summaryRow(
        "  our first, by itself",
        results,
        ({ ms }) => ms,
        (ms) => `${ms.toFixed(0)} ms`,
      ),
      summaryRow("  our repeated one, against node -e 0", results, ({ overIdle }) => overIdle, times),
    ];
  });
  printTable(`Lookups, against ${RELEASES.at(-1)}`, ["Work", "Geometric mean", "Worst"], rows);
}
