import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { choicesOf, parseCall } from "../../src/model/type-syntax.js";
import { installPackages, PACKAGES } from "../support/corpus.mjs";
import { project, ROOT, start } from "../support/project.js";

// What a page says can be written is written into a project, and the compiler judges it. No expectation is written here.

const CALLABLES = 300;
const MODULES = [
  "date-fns",
  "vue",
  "@tanstack/react-query",
  "rxjs",
  "zod",
  "drizzle-orm/pg-core",
  "three/src/Three.js",
  "node:fs",
  "node:crypto",
  "node:child_process",
  "hono/cookie",
  "hono/cors",
  "kontroll",
];
const TAKES_OPTIONS = /\b(?:\w*[oO]ptions|\w*[cC]onfig|[pP]aram(?:eter)?s|opts?)\??: /;
const LITERAL = /^(?:"[^"]*"|'[^']*'|-?\d+)$/;
const ANY = "anything";

let app;
const pages = [];

/** The functions and classes of a module that take options, evenly spread. */
async function callablesOf(module, most) {
  const lines = await app.json(module, "-r", "-k", "fn");
  const top = ({ path }) =>
    path
      .slice(module.length)
      .replace(/^(?:::|\.)/, "")
      .replace(/\.constructor$/, "");
  const taking = lines.filter((line) => TAKES_OPTIONS.test(line.signature) && /^[\w$]+$/.test(top(line)));
  const step = Math.max(1, taking.length / most);
  return Array.from({ length: Math.min(most, taking.length) }, (_none, at) => taking[Math.floor(at * step)].path);
}

beforeAll(async () => {
  const modules = join(await installPackages(PACKAGES), "node_modules");
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    target: "esnext",
    noEmit: true,
    skipLibCheck: true,
    types: ["node"],
  };
  app = project({
    "package.json": { name: "app", type: "module", dependencies: PACKAGES },
    "tsconfig.json": { compilerOptions },
    "main.ts": "export {};",
  });
  symlinkSync(modules, join(app.dir, "node_modules"), "junction");
  for (const [at, module] of MODULES.toReversed().entries()) {
    const share = Math.ceil((CALLABLES - pages.length) / (MODULES.length - at));
    for (const path of await callablesOf(module, share)) pages.push(...(await app.json(path)));
  }
}, 1_500_000);

/** The literal values on a line. */
function valuesOf({ computed, signature, type }) {
  return choicesOf(computed ?? type ?? signature.replace(/^[^:]*: /, "")).filter((choice) => LITERAL.test(choice));
}

/** Writes calls that have `argument` in the place of a parameter, one for each overload that has that parameter. */
function caller(page, part) {
  const name = page.usage ?? /import \{ (?:.* as )?([\w$]+) \}/.exec(page.import)[1];
  const number = /\d+/.exec(part.overload ?? "")?.[0];
  const overloads = page.signatures.flatMap(({ signature }) =>
    /\(/.test(signature) && !/^(?:const|interface|type) /.test(signature) ? (parseCall(signature) ?? []) : [],
  );
  const places = (number ? [overloads[number - 1]] : overloads).map(({ parameters }) => {
    const at = parameters.findIndex(
      (parameter) => parameter.startsWith(`${part.name}:`) || parameter.startsWith(`${part.name}?:`),
    );
    return {
      at,
      parameters: parameters.filter((parameter, other) => other <= at || !/^(?:\.\.\.|[\w$]+\?)/.test(parameter)),
    };
  });
  const having = places.filter(({ at }) => at >= 0);
  const place = having.findLast(({ at, parameters }) => parameters[at].endsWith(`: ${part.type}`)) ?? having.at(-1);
  const callee = page.name === "constructor" ? `new ${name}` : name;
  return (
    place &&
    ((argument) => `${callee}(${place.parameters.map((_each, at) => (at === place.at ? argument : ANY)).join(", ")});`)
  );
}

/** Lines that must compile, and after `@ts-expect-error` lines that must not. */
function claimsOf(page) {
  const claims = [];
  // These pages say that the class cannot be built.
  if (page.import.startsWith("import type") || page.notes?.some(({ label }) => label === "constructor")) return claims;
  for (const part of [...(page.options ?? []), ...(page.parameters ?? [])]) {
    const call = caller(page, part);
    if (call) claims.push(...valuesOf(part).map(call));
    if (!call || part.members.length === 0) continue;
    for (const variant of part.variants ?? [{ members: [] }]) claims.push(...optionClaims(page, part, variant, call));
  }
  return claims;
}

function optionClaims(page, part, variant, call) {
  const varying = new Set((part.variants ?? []).flatMap(({ members }) => members.map(({ name }) => name)));
  const members = [...part.members.filter(({ name }) => !varying.has(name)), ...variant.members].filter(
    ({ name, addedBy }) => !name.startsWith("[") && !addedBy?.optIn,
  );
  const required = members.filter(({ optional }) => !optional).map(({ name }) => name);
  const object = (names, more = {}) => {
    const entries = Object.entries({ ...Object.fromEntries(names.map((name) => [name, ANY])), ...more });
    return call(`{ ${entries.map(([name, value]) => `${JSON.stringify(name)}: ${value}`).join(", ")} }`);
  };
  // With other overloads or choices, a call that lacks a member may still fit one of those.
  const isOnlyWay = page.signatures.length === 1 && !part.variants && choicesOf(part.type).length === 1;
  return [
    object(required),
    ...members.flatMap((member) =>
      [ANY, ...(part.variants ? [] : valuesOf(member))].map((value) => object(required, { [member.name]: value })),
    ),
    ...(isOnlyWay ? required : []).map(
      (name) => `// @ts-expect-error\n${object(required.filter((other) => other !== name))}`,
    ),
  ];
}

test("each import line compiles, each option and value can be passed, and the required ones are those that are marked", async () => {
  const files = pages.map((page) =>
    [page.import, `declare const ${ANY}: any;`, ...claimsOf(page)].join("\n").split("\n"),
  );
  // A claim that is false must be caught, or the rest would prove nothing.
  const canary = ['import { addDays } from "date-fns";', "addDays(1, 1, { invented: 1 });"];
  app.write(Object.fromEntries([canary, ...files].map((lines, at) => [`claims/${at}.ts`, lines.join("\n")])));
  const tsc = join(ROOT, "node_modules/typescript-native/bin/tsc");
  const { stdout } = await start(process.execPath, [tsc, "--pretty", "false"], { cwd: app.dir }).done;
  rmSync(join(app.dir, "claims"), { recursive: true });
  const errors = [...stdout.matchAll(/^claims\/(\d+)\.ts\((\d+),\d+\): (.*)/gm)].map(([, at, line, message]) => {
    const lines = [canary, ...files][at];
    return `${lines[line - 1]} ${message.includes("Unused") ? lines[line] : ""} ${message}`;
  });
  expect(pages).toHaveLength(CALLABLES);
  expect(files.flat().length).toBeGreaterThan(5 * CALLABLES);
  expect(errors).toEqual([expect.stringContaining("invented")]);
}, 600_000);

test("each import line runs", async () => {
  const checks = pages.map(({ import: line, usage }, at) => {
    const name = usage ?? /([\w$]+) \}/.exec(line)[1];
    return [`runs/${at}.mjs`, `${line}\nif (typeof ${name} !== "function") throw new Error(${JSON.stringify(line)});`];
  });
  const runnable = checks.filter(([, code]) => !code.startsWith("import type"));
  app.write({
    ...Object.fromEntries(runnable),
    "runs/all.mjs": runnable.map(([file]) => `import "../${file}";`).join("\n"),
  });
  const { code, stderr } = await start(process.execPath, ["runs/all.mjs"], { cwd: app.dir }).done;
  expect(code, stderr).toBe(0);
}, 120_000);

test("a printed path finds the same line", async () => {
  const wrong = [];
  for (const [at, { options = [], parameters = [], result }] of pages.entries()) {
    const printed = [...options, ...parameters, ...(result ? [result] : [])].flatMap((part) => [
      part,
      ...part.members.slice(0, 2),
    ]);
    const { path, signature } = printed[at % printed.length] ?? pages[at];
    const [found] = await app.json(path).catch(() => []);
    if (found?.path !== path || (signature && found.signature !== signature))
      wrong.push({ path, signature, found: found?.signature });
  }
  expect(wrong).toEqual([]);
}, 1_500_000);
