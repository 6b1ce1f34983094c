import { join } from "node:path";
import {
  appFolder,
  forgetIndexes,
  median,
  node,
  printTable,
  run,
  runOrFail,
  summaryRow,
  times,
  tsgrox,
} from "./measure.mjs";
import { spread, timeSession } from "./project.mjs";

const ROUNDS = 3;
const PLACES = 6;

/** The lines on which an application declares its exports. */
function placesIn(dir) {
  const lines = runOrFail(tsgrox("--offline", "-rdj", "-k", "const"), dir)
    .stdout.trim()
    .split("\n");
  const exported = lines.map((line) => JSON.parse(line)).filter(({ path, name }) => path.endsWith(`::${name}`));
  return spread(exported, PLACES).map(({ source }) => `${source.file}:${source.first}`);
}

/** A place, --check and a later place in one MCP session, each against one run of the application's tsc. */
export async function places() {
  const dir = appFolder();
  if (!dir) return;
  const tsc = node(join(dir, "node_modules/typescript/bin/tsc"), "--noEmit");
  const queries = placesIn(dir);
  const againstTsc = (...args) => {
    const ratios = Array.from({ length: ROUNDS }, () => {
      forgetIndexes();
      return run(tsgrox("--offline", ...args), dir).ms / run(tsc, dir).ms;
    });
    return { name: args.join(" "), ratio: median(ratios) };
  };
  const once = median(Array.from({ length: ROUNDS }, () => run(tsc, dir).ms));
  forgetIndexes();
  const answered = await timeSession(queries, dir);
  const later = queries.slice(1).map((name, at) => ({ name, ratio: (answered[at + 1] - answered[at]) / once }));
  const row = (title, rows) => summaryRow(title, rows, ({ ratio }) => ratio, times);
  printTable(
    `Places and errors, against tsc (${once.toFixed(0)} ms)`,
    ["Work", "Geometric mean", "Worst"],
    [
      row(
        "a place (at most 1.5x)",
        queries.map((query) => againstTsc(query)),
      ),
      row("--check (at most 2x)", [againstTsc("--check")]),
      row("a later place in one MCP session (at most 0.1x)", later),
    ],
  );
}
