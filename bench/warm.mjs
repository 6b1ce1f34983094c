import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import {
  forgetIndexes,
  megabytes,
  printTable,
  run,
  runWithMemory,
  seconds,
  sideBySide,
  summaryRow,
  times,
  tsgrox,
} from "./measure.mjs";
import { app, corpus, IDLE, QUERIES, ROUNDS } from "./queries.mjs";

const MANY_FILES = 200;

function againstIdle(name, args, dir) {
  const [idle, ms] = sideBySide([IDLE, tsgrox(...args)], dir, ROUNDS);
  return { name, idle, ratio: ms / idle };
}

/** An export that nothing has asked for since `--warm`. Each round asks for another. */
function afterWarm({ dir, module }) {
  const paths = run(tsgrox(module, "-b"), dir)
    .stdout.split("\n")
    .filter((path) => path.startsWith(`${module}.`));
  const ratios = Array.from({ length: ROUNDS }, (_, round) => {
    const path = paths[Math.floor((round * paths.length) / ROUNDS)];
    return run(tsgrox(path), dir).ms / run(IDLE, dir).ms;
  });
  return { name: module, ratio: ratios.sort((a, b) => a - b)[ROUNDS >> 1] };
}

/** The rows of those queries whose package, or its @types package, has many declaration files. */
function ofManyFiles(rows) {
  return rows.filter((_row, at) => {
    const { dir, module } = QUERIES[at];
    const [name] = /^(?:@[^/]+\/)?[^/]+/.exec(module);
    const folders = [name, `@types/${name}`].map((each) => join(dir, "node_modules", each)).filter(existsSync);
    const files = folders.flatMap((folder) => readdirSync(folder, { recursive: true }));
    return files.filter((file) => file.endsWith(".d.ts")).length >= MANY_FILES;
  });
}

const ratio = (row) => row.ratio;

/** How long `--warm` takes, and a first query on an export after it. */
export function warm() {
  forgetIndexes();
  const warming = [corpus, app].map((dir) => runWithMemory(tsgrox("--warm", "--offline"), dir));
  const exports = QUERIES.map(afterWarm);
  printTable(
    "After --warm, against node -e 0",
    ["Work", "Geometric mean", "Worst"],
    [
      summaryRow("an export after --warm", exports, ratio, times),
      summaryRow("  in packages of many files", ofManyFiles(exports), ratio, times),
      ["--warm on the corpus, and on the application", ...warming.map(({ ms }) => seconds(ms))],
    ],
  );
}

/** Queries that were asked before. */
export function repeated() {
  const again = QUERIES.map(({ name, dir }) => againstIdle(name, [name], dir));
  const searches = QUERIES.map(({ module, path, dir }) =>
    againstIdle(
      module,
      [
        module,
        "-S",
        path
          .split(".")
          .at(-1)
          .replace(/^default$/, "format"),
      ],
      dir,
    ),
  );
  printTable(
    "Repeated queries, against node -e 0",
    ["Work", "Geometric mean", "Worst"],
    [
      summaryRow(
        "node -e 0 itself",
        again,
        ({ idle }) => idle,
        (ms) => `${ms.toFixed(0)} ms`,
      ),
      summaryRow("the same query again", again, ratio, times),
      summaryRow("  in packages of many files", ofManyFiles(again), ratio, times),
      summaryRow("a search of one package", searches, ratio, times),
      summaryRow(
        "peak memory of a lookup",
        QUERIES.filter((_, at) => at % 5 === 0).map(({ name, dir }) => ({ name, ...runWithMemory(tsgrox(name), dir) })),
        ({ mb }) => mb,
        megabytes,
      ),
    ],
  );
}
