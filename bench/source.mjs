import { MODULES } from "../test/support/corpus.mjs";
import { printTable, run, tsgrox } from "./measure.mjs";
import { corpus } from "./queries.mjs";

function listSources(module, kind) {
  const result = run(tsgrox(module, "-r", "-s", "-j", "-k", kind), corpus);
  if (!result.ok && !result.stderr.includes(`has no ${kind} below it`)) throw new Error(result.stderr);
  return result;
}

/** How many of a module's own functions and methods `-s` finds code for. */
export function source() {
  const rows = MODULES.map((module) => {
    const lines = ["function", "method"].flatMap((kind) =>
      listSources(module, kind).stdout.split("\n").filter(Boolean),
    );
    const items = lines
      .map((line) => JSON.parse(line))
      .filter(
        ({ path, kind, name }) =>
          path.startsWith(`${module}.`) && /function|method/.test(kind) && name !== "constructor",
      );
    const unique = [...new Map(items.map((item) => [item.path, item])).values()];
    return [module, unique.length, unique.filter((item) => item.source.form !== "declaration").length];
  });
  const total = ["all", ...[1, 2].map((column) => rows.reduce((sum, row) => sum + row[column], 0))];
  printTable(
    "Implementations",
    ["Module", "Functions and methods", "With code", "Share"],
    [...rows, total].map((row) => [...row, row[1] ? `${Math.round((100 * row[2]) / row[1])}%` : ""]),
  );
}
