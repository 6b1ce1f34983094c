import { spawn } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");
export const BIN = join(ROOT, "bin/tsgrox.js");
export const SHARED_CACHE = join(process.env.TSGROX_TEST_DIR, "cache");

/** These are read as a process or its worker starts, so a call that sets one gets a process of its own. */
const READ_AT_START = ["NODE_OPTIONS", "TSGROX_MEMORY_LIMIT_MB", "TSGROX_TIME_LIMIT_S"];

/** File times are coarse, so tsgrox reuses nothing that it made from a file younger than this. */
const SETTLING_MS = 25;
let settledAt = 0;

const require = createRequire(import.meta.url);

export function tempDir(prefix = "t-") {
  return mkdtempSync(join(process.env.TSGROX_TEST_DIR, prefix));
}

/** An object is written as JSON, and `link(target)` as a symbolic link. */
export function writeTree(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = join(dir, name);
    mkdirSync(dirname(file), { recursive: true });
    if (content.linkTo) symlinkSync(resolve(dir, content.linkTo), file, "junction");
    else
      writeFileSync(file, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  }
  settledAt = Date.now() + SETTLING_MS;
}

export function link(linkTo) {
  return { linkTo };
}

/** The files of an installed package. A string is its index.d.ts. */
export function installed(name, files, manifest = {}, at = `node_modules/${name}`) {
  const all = {
    "package.json": { name, version: "1.0.0", ...manifest },
    ...(typeof files === "string" ? { "index.d.ts": files } : files),
  };
  return Object.fromEntries(Object.entries(all).map(([file, content]) => [`${at}/${file}`, content]));
}

/** The environment without the settings that `npm test` exports. */
export function cleanEnv() {
  return Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(?:config_(?:local_prefix|prefix|global_prefix)|package|lifecycle|command)/i.test(name),
    ),
  );
}

export function start(command, args, options) {
  const child = spawn(command, args, { ...options, env: { ...cleanEnv(), ...options.env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const done = new Promise((settle, reject) =>
    child.on("error", reject).on("close", (code) => settle({ code, ...output })),
  );
  return { child, output, done };
}

/** Runs a tool that must succeed. */
export async function sh(cwd, command, ...args) {
  const result = await start(command, args, { cwd, shell: process.platform === "win32" }).done;
  expect(result.code, `${command} ${args.join(" ")}\n${result.stderr}`).toBe(0);
  return result.stdout;
}

/** Calls the built command's entry function. Its workers and their compilers stay for the next call. */
async function runInProcess(args, { cwd, env }) {
  if (Date.now() < settledAt) await sleep(settledAt - Date.now());
  const output = { stdout: "", stderr: "" };
  const stream = (name) => ({
    isTerminal: false,
    write: (text) => {
      output[name] += text;
    },
  });
  const defined = Object.entries({ ...cleanEnv(), ...env }).filter(([, value]) => value !== undefined);
  const host = { cwd, env: Object.fromEntries(defined), out: stream("stdout"), err: stream("stderr") };
  const code = await require("../../dist/cli.cjs").run(args, host);
  return { code, ...output };
}

/** The built command, run from one folder. */
export class Project {
  constructor(dir, env = {}, spawns = false) {
    this.dir = dir;
    this.env = { TSGROX_CACHE_DIR: SHARED_CACHE, ...env };
    this.spawns = spawns || READ_AT_START.some((name) => name in env);
  }

  write(files) {
    writeTree(this.dir, files);
    return this;
  }

  in(subdir) {
    return new Project(join(this.dir, subdir), this.env, this.spawns);
  }

  with(env) {
    return new Project(this.dir, { ...this.env, ...env }, this.spawns);
  }

  withEmptyCache() {
    return this.with({ TSGROX_CACHE_DIR: tempDir("cache-") });
  }

  /** The same, with a new process for each call. For tests about processes, and what one does only once. */
  asProcess() {
    return new Project(this.dir, this.env, true);
  }

  start(...args) {
    return start(process.execPath, [BIN, ...args], { cwd: this.dir, env: this.env });
  }

  run(...args) {
    return this.spawns ? this.start(...args).done : runInProcess(args, { cwd: this.dir, env: this.env });
  }

  /** The stdout of a call that must succeed. */
  async text(...args) {
    const { code, stdout, stderr } = await this.run(...args);
    expect(code, stderr).toBe(0);
    return stdout;
  }

  async json(...args) {
    return (await this.text("-j", ...args))
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  }

  async paths(...args) {
    return (await this.json(...args)).map(({ path }) => path);
  }

  /** The jobs whose results are in the cache, each with a mark that changes when its entry is written again. */
  entries() {
    const dir = join(this.env.TSGROX_CACHE_DIR, "tsgrox-indexes");
    const names = existsSync(dir) ? readdirSync(dir).filter((name) => !name.startsWith("code-")) : [];
    return names.sort().map((name) => {
      const bytes = readFileSync(join(dir, name));
      const start = bytes.readUInt32LE(16);
      const key = bytes.toString("utf8", start, start + bytes.readUInt32LE(20));
      const { ino, ctimeMs } = statSync(join(dir, name));
      return { ...JSON.parse(key.slice(key.indexOf(" "))), written: `${ino} ${ctimeMs}` };
    });
  }

  /** Those of `entries` that took a worker. A page is laid out by the query that first shows it. */
  builtEntries() {
    return this.entries().filter(({ type }) => type !== "page");
  }

  /** The stderr of a call that must fail with `code`, cleanly. */
  async error(code, ...args) {
    const result = await this.run(...args);
    expect(result, result.stderr).toMatchObject({ code, stdout: "" });
    expect(result.stderr).toMatch(/^(?:\[tsgrox\] .*\n)+$/);
    expect(result.stderr).not.toMatch(/unexpected error|\n.*\bat .*:\d+:\d+/);
    return result.stderr;
  }
}

/** A project that depends on all that is at the top of its node_modules. No test reaches a registry by accident. */
export function project(files = {}, prefix) {
  const names = Object.keys(files).flatMap(
    (file) => /^node_modules\/((?:@[^/]+\/)?[^/.][^/]*)(?:\/package\.json)?$/.exec(file)?.[1] ?? [],
  );
  const manifest = {
    name: "app",
    version: "0.0.1",
    dependencies: Object.fromEntries(names.map((name) => [name, "*"])),
  };
  return emptyFolder(prefix).write({ "package.json": manifest, ...files });
}

export function emptyFolder(prefix) {
  return new Project(tempDir(prefix), { npm_config_registry: "http://127.0.0.1:1/" });
}

/** Checks text against phrases that it must hold, and, marked with `!`, must not. */
export function expectPhrases(text, phrases) {
  for (const phrase of phrases) {
    if (phrase.startsWith("!")) expect(text).not.toContain(phrase.slice(1));
    else expect(text).toContain(phrase);
  }
}

/** A project with one dependency, `lib`, given as its index.d.ts or as its files. */
export function withLib(files, manifest) {
  return project(installed("lib", files, manifest));
}
