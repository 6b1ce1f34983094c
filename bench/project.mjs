import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import {
  appFolder,
  env,
  forgetIndexes,
  median,
  megabytes,
  node,
  printTable,
  run,
  runOrFail,
  runWithMemory,
  summaryRow,
  times,
  tsgrox,
} from "./measure.mjs";

const ROUNDS = 3;
const QUESTIONS = 20;
const FIRST_QUESTIONS = 5;

export function spread(values, count) {
  return Array.from({ length: count }, (_, at) => values[Math.floor((at * values.length) / count)]);
}

/** Asks one server each question in turn, as an agent would. Gives the time at which each was answered. */
export async function timeSession(queries, cwd) {
  const started = performance.now();
  const [command, ...args] = tsgrox("--mcp", "--offline");
  const server = spawn(command, args, { cwd, env, stdio: ["pipe", "pipe", "ignore"] });
  const replies = createInterface(server.stdout);
  const request = async (id, method, params) => {
    server.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", id, method, params })}\n`);
    const [line] = await once(replies, "line");
    if (JSON.parse(line).result?.isError !== undefined) throw new Error(line);
  };
  const clientInfo = { name: "bench", version: "1" };
  await request(0, "initialize", { protocolVersion: "2025-06-18", capabilities: {}, clientInfo });
  const answered = [];
  for (const [at, query] of queries.entries()) {
    await request(at + 1, "tools/call", { name: "lookup", arguments: { query } });
    answered.push(performance.now() - started);
  }
  server.stdin.end();
  await once(server, "exit");
  return answered;
}

/** Invented names: in the project's own code, in dependencies, in a built-in, and in nothing. */
function missesFor(dir, [own]) {
  const packages = run(tsgrox("--complete", "zsh", "tsgrox "), dir).stdout.match(/^[\w@][^:\n]*(?=:package)/gm) ?? [];
  const inPackages = spread(packages, FIRST_QUESTIONS).flatMap((name) => {
    const paths = run(tsgrox("--offline", name, "-b"), dir).stdout.split("\n");
    const exported = paths.filter((path) => path.startsWith(`${name}.`));
    return exported.length > 0 ? [`${name}.invented`, `${exported[exported.length >> 1]}.invented`] : [];
  });
  return [`${own}.invented`, `${own.split("::")[1]}.invented`, ...inPackages, "Array.invented", "invented"];
}

/** First questions about an application's own source, against one run of its tsc. */
export async function project() {
  const dir = appFolder();
  if (!dir) return;
  const tsc = node(join(dir, "node_modules/typescript/bin/tsc"), "--noEmit");
  const exported = runOrFail(tsgrox("--offline", "-rb"), dir).stdout.match(/^\.\/\S+::[\w$]+$/gm);
  const questions = spread(exported, QUESTIONS);
  const againstTsc = async (name, time) => {
    const ratios = [];
    for (let round = 0; round < ROUNDS; round++) {
      forgetIndexes();
      ratios.push((await time()) / run(tsc, dir).ms);
    }
    return { name, ratio: median(ratios) };
  };
  const each = async (queries) => {
    const rows = [];
    for (const query of queries) rows.push(await againstTsc(query, () => run(tsgrox("--offline", query), dir).ms));
    return rows;
  };
  const peakOf = (name, queries) => {
    forgetIndexes();
    return { name, mb: runWithMemory(tsgrox("--offline", ...queries), dir).mb };
  };
  const first = spread(questions, FIRST_QUESTIONS);
  const inOneCall = await againstTsc("one call", () => runOrFail(tsgrox("--offline", ...questions), dir).ms);
  const inOneSession = await againstTsc("one MCP session", async () => (await timeSession(questions, dir)).at(-1));
  const ratio = (row) => row.ratio;
  printTable(
    `The project's source, against tsc (${run(tsc, dir).ms.toFixed(0)} ms)`,
    ["Work", "Geometric mean", "Worst"],
    [
      summaryRow("a first question", await each(first), ratio, times),
      summaryRow(
        "  its peak memory",
        first.map((query) => peakOf(query, [query])),
        ({ mb }) => mb,
        megabytes,
      ),
      summaryRow(`${QUESTIONS} questions`, [inOneCall, inOneSession], ratio, times),
      summaryRow("  their peak memory", [peakOf("one call", questions)], ({ mb }) => mb, megabytes),
      summaryRow("a first miss", await each(missesFor(dir, questions)), ratio, times),
    ],
  );
}
