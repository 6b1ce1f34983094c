import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const scratch = realpathSync(mkdtempSync(join(tmpdir(), "tsgrox-bench-")));
export const cacheDir = join(scratch, "cache");
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// Extra certificates add 55 ms to every start of Node.js.
const { NODE_EXTRA_CA_CERTS: _, ...inherited } = process.env;
export const env = {
  ...inherited,
  TSGROX_CACHE_DIR: cacheDir,
  DENO_DIR: join(scratch, "deno"),
  DENO_NO_UPDATE_CHECK: "1",
  NO_COLOR: "1",
};

/** An installed application with a tsconfig and TypeScript of its own, for the sections that need one. */
export function appFolder() {
  if (!process.env.BENCH_APP) console.error("Set BENCH_APP to an installed application's folder for figures on one.");
  return process.env.BENCH_APP && realpathSync(process.env.BENCH_APP);
}

export const node = (...args) => [process.execPath, ...args];
export const tsgrox = (...args) => node(join(ROOT, "bin/tsgrox.js"), ...args);

/** Times one whole process. */
export function run([command, ...args], cwd, timeout) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env,
    timeout,
    killSignal: "SIGKILL",
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  return { ms: performance.now() - started, ok: status === 0, stdout, stderr };
}

export function runOrFail(command, cwd) {
  const result = run(command, cwd);
  if (!result.ok) throw new Error(`${command.join(" ")} failed:\n${result.stderr}`);
  return result;
}

/** Times a Node.js command that must succeed, and takes the peak memory of all its processes in megabytes. */
export function runWithMemory([command, ...args], cwd) {
  const result = runOrFail([command, "--require", join(ROOT, "bench/peak.cjs"), ...args], cwd);
  return { ...result, mb: Number(/^peak (\d+)$/m.exec(result.stderr)[1]) / 1024 };
}

/** The median time of each command. They take turns, so that a slow minute of the machine slows all alike. */
export function sideBySide(commands, cwd, rounds) {
  const times = commands.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [at, command] of commands.entries()) times[at].push(run(command, cwd).ms);
  }
  return times.map(([_first, ...rest]) => median(rest));
}

/** Deletes all that is stored about packages and projects. V8's code caches stay, as they do after a user's first queries. */
export function forgetIndexes() {
  const dir = join(cacheDir, "tsgrox-indexes");
  for (const name of (existsSync(dir) ? readdirSync(dir) : []).filter((file) => !file.startsWith("code-")))
    rmSync(join(dir, name));
}

function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log([`\n## ${title}\n`, line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n"));
}

export const times = (ratio) => `${ratio.toFixed(2)}x`;
export const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A table row for some measurements: their geometric mean, and the worst with its name. */
export function summaryRow(title, rows, measure, format) {
  const [worst] = rows.toSorted((a, b) => measure(b) - measure(a));
  return [title, format(geometricMean(rows.map(measure))), `${format(measure(worst))} (${worst.name})`];
}

export const megabytes = (mb) => `${mb.toFixed(0)} MB`;
