import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, test, vi } from "vitest";
import { CASES, MODULES } from "./support/corpus.mjs";
import { Project, SHARED_CACHE } from "./support/project.js";

const dir = process.env.TSGROX_TEST_CORPUS;
const corpus = new Project(dir);
const { query } = createRequire(import.meta.url)("../dist/index.cjs");
vi.stubEnv("TSGROX_CACHE_DIR", SHARED_CACHE);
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

/** At most `count` values, spread evenly. */
function spread(values, count) {
  return values.filter((_value, at) => at % Math.ceil(values.length / count) === 0);
}

describe.each(MODULES)("%s, against the checker", (module) => {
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
    // A barrel's namespaces are indexed one by one, so a few of them stand for the rest.
    const namespaces = members.filter(({ kind }) => kind === "namespace");
    for (const member of [
      ...members.filter(({ kind }) => kind !== "module" && kind !== "namespace"),
      ...spread(namespaces, 8),
    ]) {
      const found = await ask(member.path);
      expect(found.map(({ path, signature }) => [path, signature])).toEqual([[member.path, member.signature]]);
      if (found[0].import) lines.push(found[0].import);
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
    // Each subpath, and each namespace of a barrel, costs an index of its own.
    const isBarrel =
      inRoot.filter(({ kind, name, path }) => kind === "namespace" && path === `${module}.${name}`).length > 16;
    const elsewhere = all.filter(({ path }) => !path.startsWith(`${module}.`));
    for (const { path, kind, name } of [...spread(inRoot, isBarrel ? 8 : 500), ...spread(elsewhere, 4)]) {
      expect(await ask(path)).toMatchObject([{ path, kind, name }]);
    }
  });
});
