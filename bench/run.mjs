// Prints the figures of docs/performance.md. Name sections to run only those: npm run bench -- warm cold
import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { CASES, installPackages, MODULES, PACKAGES } from "../test/support/corpus.mjs";
import {
  forgetIndexes,
  geometricMean,
  node,
  printTable,
  run,
  runWithMemory,
  scratch,
  seconds,
  sideBySide,
  times,
  tsgrox,
} from "./measure.mjs";
import { denoDoc, stockTypedoc } from "./peers.mjs";

const ROUNDS = 15;
const TYPEDOC_LIMIT_MS = 60_000;
const IDLE = node("-e", "0");
const corpus = installPackages(PACKAGES);
const firstCase = (module) => CASES.find(([other]) => other === module);
const holds = (text, phrases) => phrases.every((phrase) => text.replace(/\s/g, "").includes(phrase.replace(/\s/g, "")));

function warm() {
  const rows = CASES.map(([module, symbol, phrases]) => {
    const ours = tsgrox(`${module}.${symbol}`);
    const isRight = holds(run(ours, corpus).stdout, phrases);
    const deno = holds(run(denoDoc(module, symbol), corpus).stdout, phrases) ? [denoDoc(module, symbol)] : [];
    const [idle, ms, denoMs] = sideBySide([IDLE, ours, ...deno], corpus, ROUNDS);
    return { query: `${module}.${symbol}`, isRight, idle, ms, denoMs, mb: runWithMemory(ours, corpus).mb };
  });
  const answered = rows.filter(({ denoMs }) => denoMs);
  const byRatio = rows.toSorted((a, b) => a.ms / a.idle - b.ms / b.idle);
  const sizes = ["kontroll", "effect", "three", "@aws-sdk/client-s3"];
  const [smallest, ...large] = sideBySide(
    sizes.map((module) => tsgrox(firstCase(module).slice(0, 2).join("."))),
    corpus,
    4 * ROUNDS,
  );
  printTable(
    "Warm lookups",
    ["Measure", "Result"],
    [
      [
        "right answers: tsgrox, deno doc",
        `${rows.filter(({ isRight }) => isRight).length}, ${answered.length} of ${rows.length}`,
      ],
      [
        "node -e 0, tsgrox",
        `${geometricMean(rows.map(({ idle }) => idle)).toFixed(0)} ms, ${geometricMean(rows.map(({ ms }) => ms)).toFixed(0)} ms`,
      ],
      ["against node -e 0", times(geometricMean(rows.map(({ ms, idle }) => ms / idle)))],
      ...[byRatio[0], byRatio.at(-1)].map(({ query, ms, idle }) => [`  ${query}`, times(ms / idle)]),
      ["against deno doc", times(geometricMean(answered.map(({ ms, denoMs }) => ms / denoMs)))],
      ...answered
        .filter(({ ms, denoMs }) => ms > denoMs)
        .map(({ query, ms, denoMs }) => [`  lost: ${query}`, times(ms / denoMs)]),
      ...large.map((ms, at) => [`${sizes[at + 1]} against ${sizes[0]}`, times(ms / smallest)]),
      ["peak memory", `${Math.max(...rows.map(({ mb }) => mb)).toFixed(0)} MB`],
    ],
  );
}

function wide() {
  const groups = {
    "search of one package": MODULES.map((module) => [
      module,
      "-S",
      firstCase(module)[1].split(".").at(-1).replace("default", "format"),
    ]),
    "no package named": [
      "useQuery",
      "addDays",
      "Command.option",
      "PutObjectCommand",
      "debounce",
      "Builder",
      "fetch",
      "Array.map",
    ].map((query) => [query]),
  };
  const rows = Object.entries(groups).map(([name, calls]) => {
    const results = calls.map((args) => {
      forgetIndexes();
      const first = runWithMemory(tsgrox(...args), corpus);
      const [idle, ms] = sideBySide([IDLE, tsgrox(...args)], corpus, ROUNDS);
      return { call: args[0], first, ratio: ms / idle, mb: runWithMemory(tsgrox(...args), corpus).mb };
    });
    const worst = (measure) => results.toSorted((a, b) => measure(b) - measure(a))[0];
    const [slowest, coldest] = [worst(({ ratio }) => ratio), worst(({ first }) => first.ms)];
    return [
      name,
      times(geometricMean(results.map(({ ratio }) => ratio))),
      `${times(slowest.ratio)} (${slowest.call})`,
      `${worst(({ mb }) => mb).mb.toFixed(0)} MB`,
      `${seconds(coldest.first.ms)}, ${coldest.first.mb.toFixed(0)} MB (${coldest.call})`,
    ];
  });
  printTable(
    "Search, and queries with no package",
    ["Work", "Warm, against node -e 0", "Slowest warm", "Peak warm", "Slowest first"],
    rows,
  );
}

function cold() {
  const rows = MODULES.map((module) => {
    const [, symbol, phrases] = firstCase(module);
    forgetIndexes();
    const ours = runWithMemory(tsgrox(`${module}.${symbol}`), corpus);
    const deno = run(denoDoc(module, symbol), corpus);
    return {
      module,
      ours,
      stock: run(stockTypedoc(module, corpus), corpus, TYPEDOC_LIMIT_MS),
      deno: holds(deno.stdout, phrases) ? deno : undefined,
    };
  });
  const stockText = ({ ok, ms }) =>
    ok ? seconds(ms) : ms >= TYPEDOC_LIMIT_MS ? `over ${seconds(TYPEDOC_LIMIT_MS)}` : `fails after ${seconds(ms)}`;
  const against = (peer) =>
    times(geometricMean(rows.filter((row) => row[peer]).map((row) => row.ours.ms / row[peer].ms)));
  printTable(
    "First queries",
    ["Module", "tsgrox", "Peak", "Stock TypeDoc"],
    [
      ...rows.map(({ module, ours, stock }) => [
        module,
        seconds(ours.ms),
        `${ours.mb.toFixed(0)} MB`,
        stockText(stock),
      ]),
      ["against stock TypeDoc", against("stock"), "", ""],
      ["against deno doc", against("deno"), "", ""],
    ],
  );
}

function growth() {
  const declarations = (n) => [
    `/** Options of {@link make${n}}. */ export interface Options${n} { /** Size. */ size?: number }`,
    `/** A thing. */ export declare class Thing${n} extends Base { run(options: Options${n}): Thing${n} }`,
    `/** Makes one.\n * @param options How. */ export declare function make${n}(options: Options${n}): Thing${n};`,
    `export type Either${n} = Thing${n} | string;`,
    `export declare const default${n}: Options${n};`,
  ];
  const rows = [5000, 50_000].map((count) => {
    const project = join(scratch, `generated-${count}`);
    const dir = join(project, "node_modules/generated");
    mkdirSync(dir, { recursive: true });
    writeFileSync(join(project, "package.json"), JSON.stringify({ dependencies: { generated: "1.0.0" } }));
    writeFileSync(join(dir, "package.json"), JSON.stringify({ name: "generated", version: "1.0.0" }));
    const body = Array.from({ length: count / 5 }, (_, n) => declarations(n)).flat();
    writeFileSync(
      join(dir, "index.d.ts"),
      ["export declare class Base { id: string; close(): void }", ...body].join("\n"),
    );
    const first = runWithMemory(tsgrox("generated.make7"), project);
    const [ms] = sideBySide([tsgrox("generated.make7")], project, ROUNDS);
    return [count, seconds(first.ms), `${first.mb.toFixed(0)} MB`, `${ms.toFixed(0)} ms`];
  });
  printTable("Growth", ["Declarations", "First query", "Peak", "Warm"], rows);
}

function listSources(module, kind) {
  const result = run(tsgrox(module, "-r", "-s", "-j", "-k", kind), corpus);
  if (!result.ok && !result.stderr.includes(`has no ${kind} below it`)) throw new Error(result.stderr);
  return result;
}

/** How many of a module's own functions and methods `-s` finds code for. */
function source() {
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

const SECTIONS = { warm, wide, cold, growth, source };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = chosen.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`No section "${unknown}". There are: ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}
console.log(`Node.js ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
runWithMemory(tsgrox("ms.default"), corpus);
for (const name of chosen) SECTIONS[name]();
