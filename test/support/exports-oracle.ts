// tsgrox answers through TypeScript 7. Here TypeScript 6 is asked what a real module exports, and how to import it.
import { join } from "node:path";
import ts from "typescript";
import { expect } from "vitest";

/** Parsing these takes longer than most packages do. */
const libs = new Map();

/** Compiles files that exist only in memory, as a user's project in `dir` would. */
function compile(dir, sources) {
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
  const { getSourceFile } = host;
  host.getSourceFile = (file, version) => {
    if (files.has(file)) return ts.createSourceFile(file, files.get(file), version);
    if (!file.startsWith(host.getDefaultLibLocation())) return getSourceFile(file, version);
    if (!libs.has(file)) libs.set(file, getSourceFile(file, version));
    return libs.get(file);
  };
  const program = ts.createProgram([...files.keys()], options, host);
  return { program, probes: [...files.keys()].map((file) => program.getSourceFile(file)) };
}

/** What the checker says that the module exports, less what its author marked as internal. */
function exportsByChecker(dir, module) {
  const { program, probes } = compile(dir, [`import * as all from "${module}"; import value = require("${module}");`]);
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
export function spread(values, count) {
  return values.filter((_value, at) => at % Math.ceil(values.length / count) === 0);
}

/** Returns the lines of the module's listing, less its subpaths. */
export async function expectAllExportsListed(app, module) {
  const [{ members }] = await app.json(module, "--offline");
  const listed = new Set(members.map(({ name }) => name));
  const expected = exportsByChecker(app.dir, module);
  expect(expected.length).toBeGreaterThan(0);
  expect(expected.filter((name) => !listed.has(name))).toEqual([]);
  return members.filter(({ kind }) => kind !== "module");
}

/** Asks for each line of a listing by its path, and returns the full items. */
export async function expectPathsPasteBack(app, lines) {
  const items = [];
  for (const { path, signature } of lines) {
    const found = await app.json(path, "--offline");
    expect(found.map((item) => [item.path, item.signature])).toEqual([[path, signature]]);
    items.push(found[0]);
  }
  return items;
}

export function expectImportsCompile(app, items) {
  const lines = items.flatMap(({ import: line, addedBy }) => {
    if (!line) return [];
    return addedBy?.optIn ? `${addedBy.line}\n${line}` : line;
  });
  expect(lines.length).toBeGreaterThan(0);
  const { program, probes } = compile(app.dir, lines);
  const problems = probes.flatMap((file) => [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]);
  expect(
    problems.map(({ file, messageText }) => `${file.text}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`),
  ).toEqual([]);
}
