import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { CASES, installPackages, MODULES, PACKAGES } from "../support/corpus.mjs";
import { Project } from "../support/project.js";

const dir = installPackages(PACKAGES);
const corpus = new Project(dir);
const { query } = createRequire(import.meta.url)("../../dist/index.cjs");
const ask = (text, options) => query(text, { cwd: dir, offline: true, ...options });

describe("real packages", () => {
  test.each(CASES)("%s.%s", async (module, path, phrases) => {
    const text = await corpus.text(`${module}.${path}`, "--offline");
    for (const phrase of phrases) expect(text.replace(/\s/g, "")).toContain(phrase.replace(/\s/g, ""));
    expect(text.length).toBeLessThanOrEqual(3200);
  });
});

/** Compiles files that exist only in memory, as a user's project in the corpus would. */
function compile(sources) {
  const files = new Map(sources.map((text, at) => [join(dir, `probe${at}.ts`).replaceAll("\\", "/"), text]));
  const options = {
    module: ts.ModuleKind.Preserve,
    strict: true,
    allowJs: true,
    maxNodeModuleJsDepth: 3,
    verbatimModuleSyntax: true,
    types: [],
    noEmit: true,
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (file) => files.get(file) ?? readFile(file);
  const program = ts.createProgram([...files.keys()], options, host);
  return { program, probes: [...files.keys()].map((file) => program.getSourceFile(file)) };
}

/** What the checker says that the module exports, less what its author marked as internal. */
function exportsByChecker(module) {
  const { program, probes } = compile([`import * as all from "${module}"; import value = require("${module}");`]);
  const checker = program.getTypeChecker();
  const [star, assigned] = probes[0].statements;
  const symbol = checker.getSymbolAtLocation(star.moduleSpecifier);
  const isAssigned = symbol.exports.has("export=");
  const properties = isAssigned ? checker.getTypeAtLocation(assigned.name).getProperties() : [];
  const isInternal = (each) => {
    const target = each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each;
    return target.getJsDocTags(checker).some(({ name }) => name === "internal" || name === "private");
  };
  const names = [...checker.getExportsOfModule(symbol), ...properties]
    .filter((each) => !isInternal(each))
    .map(({ name }) => name);
  return [...names, ...(isAssigned ? ["default"] : [])].filter((name) => name !== "prototype" && name !== "export=");
}

/** A guard against hangs, as the other timeouts are. */
const WARM_TIMEOUT_MS = 1_800_000;
let warmed;

/** At most `count` values, spread evenly. */
function spread(values, count) {
  return values.filter((_value, at) => at % Math.ceil(values.length / count) === 0);
}

describe.each(MODULES)("%s, against the checker", (module) => {
  // Thousands of exports are asked for one by one.
  beforeAll(async () => {
    warmed ??= corpus.with({ TSGROX_TIME_LIMIT_S: "600" }).text("--warm", "--offline");
    await warmed;
  }, WARM_TIMEOUT_MS);

  test("every export is listed", async () => {
    const [{ members }] = await ask(module);
    const listed = new Set(members.map(({ name }) => name));
    const expected = exportsByChecker(module);
    expect(expected.length).toBeGreaterThan(0);
    expect(expected.filter((name) => !listed.has(name))).toEqual([]);
  });

  test("every export's path pastes back, and its import line compiles", async () => {
    const [{ members }] = await ask(module);
    const lines = [];
    for (const member of members.filter(({ kind }) => kind !== "module")) {
      const found = await ask(member.path);
      expect(found.map(({ path, signature }) => [path, signature])).toEqual([[member.path, member.signature]]);
      const { import: line, addedBy } = found[0];
      if (line) lines.push(addedBy?.optIn ? `${addedBy.line}\n${line}` : line);
    }
    expect(lines.length).toBeGreaterThan(0);
    const { program, probes } = compile(lines);
    const problems = probes.flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ]);
    expect(
      problems.map(({ file, messageText }) => `${file.text}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`),
    ).toEqual([]);
  });

  test("the paths of members and subpaths paste back", async () => {
    const all = await ask(module, { recursive: true });
    const inRoot = all.filter(({ path }) => path.startsWith(`${module}.`));
    const elsewhere = all.filter(({ path }) => !path.startsWith(`${module}.`));
    for (const { path, kind, name } of [...spread(inRoot, 24), ...spread(elsewhere, 3)]) {
      expect(await ask(path)).toMatchObject([{ path, kind, name }]);
    }
  });
});
