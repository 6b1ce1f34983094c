import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  forgetIndexes,
  median,
  megabytes,
  printTable,
  run,
  runOrFail,
  runWithMemory,
  scratch,
  sideBySide,
  summaryRow,
  times,
  tsgrox,
} from "./measure.mjs";
import { denoDoc } from "./peers.mjs";
import { app, holds, IDLE, QUERIES } from "./queries.mjs";

const ROUNDS = 3;
const SOURCE_FILES = 300;

/** An export of the module that the first query did not ask for. */
function anotherItem({ dir, module, name }) {
  const paths = run(tsgrox(module, "-b"), dir).stdout.split("\n");
  const others = paths.filter((path) => path.startsWith(`${module}.`) && !name.startsWith(path));
  return others[others.length >> 1] ?? module;
}

function timeOf(name, dir) {
  return runOrFail(tsgrox(name), dir).ms;
}

/** Each round goes through all queries, so that a slow minute of the machine spoils one time of each at most. */
function timeAll() {
  const others = [];
  return Array.from({ length: ROUNDS }, () =>
    QUERIES.map((query, at) => {
      const { name, dir } = query;
      others[at] ??= anotherItem(query);
      forgetIndexes();
      return { first: timeOf(name, dir), next: timeOf(others[at], dir), idle: run(IDLE, dir).ms };
    }),
  );
}

function measure({ dir, module, path, name, phrases }, rounds) {
  const [first, next, idle] = ["first", "next", "idle"].map((key) => median(rounds.map((round) => round[key])));
  // Taking the memory costs time, so it has a run of its own.
  forgetIndexes();
  const probed = runWithMemory(tsgrox(name), dir);
  const deno = phrases && run(denoDoc(module, path), dir);
  return { name, idle, first, next, probed, deno: deno && holds(deno.stdout, phrases) ? deno : undefined };
}

/** The application with source of its own, each file of which imports the one before it and a dependency. */
function projectWithSource() {
  const dir = join(scratch, "edited");
  mkdirSync(join(dir, "src"), { recursive: true });
  copyFileSync(join(app, "package.json"), join(dir, "package.json"));
  symlinkSync(join(app, "node_modules"), join(dir, "node_modules"), "junction");
  writeFileSync(join(dir, "tsconfig.json"), JSON.stringify({ compilerOptions: { module: "nodenext", strict: true } }));
  const write = (n, edit = 0) => {
    const before = n % 30 === 0 ? "const before = z.object({});" : `import { schema as before } from "./m${n - 1}.js";`;
    const own = `export const schema = z.object({ id${edit}: z.string() });\nexport function check(text: string) { return before.safeParse(text); }`;
    writeFileSync(join(dir, `src/m${n}.ts`), `import { z } from "zod";\n${before}\n${own}`);
  };
  for (let n = 0; n < SOURCE_FILES; n++) write(n);
  return { dir, write };
}

function afterEdits() {
  const { dir, write } = projectWithSource();
  return ["./src/m29.ts::check", "zod.ZodString.min"].map((name) => {
    run(tsgrox(name), dir);
    const ratios = [1, 2, 3, 4, 5].map((edit) => {
      write(28, edit);
      return timeOf(name, dir) / sideBySide([IDLE], dir, 3)[0];
    });
    return { name, ratio: median(ratios) };
  });
}

/** Queries that must start the compiler. */
export function first() {
  const rounds = timeAll();
  const rows = QUERIES.map((query, at) =>
    measure(
      query,
      rounds.map((round) => round[at]),
    ),
  );
  printTable(
    "First queries",
    ["Work", "Geometric mean", "Worst"],
    [
      summaryRow(
        "first on a module",
        rows,
        ({ first }) => first,
        (ms) => `${ms.toFixed(0)} ms`,
      ),
      summaryRow("  against node -e 0", rows, ({ first, idle }) => first / idle, times),
      summaryRow(
        "  against deno doc",
        rows.filter(({ deno }) => deno),
        ({ first, deno }) => first / deno.ms,
        times,
      ),
      summaryRow("  one run, while its memory is taken", rows, ({ probed, idle }) => probed.ms / idle, times),
      summaryRow("a new item in it, against node -e 0", rows, ({ next, idle }) => next / idle, times),
      summaryRow("after an edit, against node -e 0", afterEdits(), ({ ratio }) => ratio, times),
      summaryRow("peak memory", rows, ({ probed }) => probed.mb, megabytes),
    ],
  );
  printTable(
    "Each first query",
    ["Query", "First", "Against node -e 0", "Peak"],
    rows.map(({ name, first, idle, probed }) => [
      name,
      `${first.toFixed(0)} ms`,
      times(first / idle),
      megabytes(probed.mb),
    ]),
  );
}
