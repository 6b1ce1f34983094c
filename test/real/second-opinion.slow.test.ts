import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { APP_PACKAGES, APP_QUERIES, installPackages, MODULES, PACKAGES } from "../support/corpus.mjs";

// tsgrox answers through TypeScript 7. Here TypeScript 6 is asked the same about real packages.

const { query } = createRequire(import.meta.url)("../../dist/index.cjs");

const TYPES_PER_MODULE = 18;
const OPTIONS = {
  module: ts.ModuleKind.Preserve,
  strict: true,
  types: ["node"],
  customConditions: ["node"],
  noEmit: true,
};
const ANY_MEANING = ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Value | ts.SymbolFlags.Alias;
/** These add to `Error` and to React's attributes in any program that imports them, so each gets one of its own. */
const APART = /^(?:effect|next)\b/;
const PROJECTS = [
  [installPackages(PACKAGES), MODULES],
  // The last two add to the types of others, as they do in an application that uses them.
  [installPackages(APP_PACKAGES), [...APP_QUERIES.map(([module]) => module), "@fastify/cookie", "express-session"]],
].flatMap(([dir, modules]) => [false, true].map((is) => [dir, modules.filter((name) => APART.test(name) === is)]));

async function answersFor(dir, module) {
  const ask = async (text) => (await query(text, { cwd: dir, offline: true }))[0];
  const { members, types } = await ask(module);
  const all = members.filter(({ kind, name }) => /^(?:interface|class|type)$/.test(kind) && name !== "default");
  const step = Math.max(1, all.length / TYPES_PER_MODULE);
  const picked =
    types === "javascript" ? [] : all.filter((_each, at) => Math.floor(at / step) !== Math.floor((at - 1) / step));
  const answers = [];
  for (const { path } of picked) answers.push({ module, ...(await ask(path)) });
  return answers.filter((answer) => answer.import && !answer.incomplete && !answer.addedBy);
}

/** A program with one file that exists only in memory, in the project's folder. */
function compile(dir, text, parsed) {
  const probe = join(dir, "probe.ts").replaceAll("\\", "/");
  const host = ts.createCompilerHost(OPTIONS, true);
  const { getSourceFile } = host;
  host.getCurrentDirectory = () => dir;
  host.getSourceFile = (file, version) => {
    if (file === probe) return ts.createSourceFile(file, text, version, true);
    if (!parsed.has(file)) parsed.set(file, getSourceFile(file, version));
    return parsed.get(file);
  };
  const program = ts.createProgram([probe], OPTIONS, host);
  const statements = program.getSourceFile(probe).statements;
  const aliases = new Map(statements.filter(ts.isTypeAliasDeclaration).map((node) => [node.name.text, node.type]));
  return { checker: program.getTypeChecker(), aliases, statements };
}

function resolved(checker, symbol) {
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

function isPublic(property) {
  const isHidden = (node) =>
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
    ts.getJSDocTags(node).some(({ tagName }) => /^(?:internal|private)$/.test(tagName.text));
  const { declarations = [], name } = property;
  return !/^(?:#|__[@#])/.test(name) && !(declarations.length > 0 && declarations.every(isHidden));
}

/** The properties that all object types of a union have. Arrays and the language's own classes have pages of their own. */
function propertiesOf(checker, type, isAlias) {
  const bound = type.isClassOrInterface() ? type : (checker.getBaseConstraintOfType(type) ?? type);
  const isBuiltIn = ({ symbol }) =>
    symbol?.flags & ts.SymbolFlags.Interface &&
    symbol.declarations[0].getSourceFile().fileName.includes("/typescript/lib/lib.");
  const isObject = (part) =>
    part.isIntersection()
      ? part.types.every(
          (piece) =>
            !(piece.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike)) && !checker.isArrayLikeType(piece),
        )
      : part.flags & ts.TypeFlags.Object && !checker.isTupleType(part) && !(isAlias && isBuiltIn(part));
  const [first, ...others] = (bound.isUnion() ? bound.types : [bound]).filter(
    (part) => isObject(part) && part.getProperties().length > 0,
  );
  return (first?.getProperties() ?? []).filter(
    (each) => isPublic(each) && others.every((other) => other.getProperty(each.name)),
  );
}

function instanceMembers({ members }) {
  const isInstance = ({ kind, name, static: isStatic, addedBy }) =>
    /^(?:method|property)$/.test(kind) &&
    !isStatic &&
    name !== "constructor" &&
    !name.startsWith("[") &&
    !addedBy?.optIn &&
    !APART.test(addedBy?.by ?? "");
  return members.filter(isInstance);
}

function firstNameOf(name) {
  return name && ts.isQualifiedName(name) ? firstNameOf(name.left) : name;
}

function isBoundToItsPlace(node) {
  const isDeclaring = ts.isTypeParameterDeclaration(node) || ts.isTypePredicateNode(node);
  return isDeclaring || node.kind === ts.SyntaxKind.ThisType || node.operator === ts.SyntaxKind.UniqueKeyword;
}

/** A listing has only the first of several overloads. */
function isListedWhole(checker, property) {
  return property && checker.getNonNullableType(checker.getTypeOfSymbol(property)).getCallSignatures().length <= 1;
}

/** A member's printed line as a type, with each name that its module exports imported. Undefined where one cannot be. */
function pasted(checker, { signature }, places, exports, prefix) {
  const source = `type T = { ${signature.replace(/^abstract /, "")} }`;
  const file = ts.createSourceFile("line.ts", source, ts.ScriptTarget.ESNext, true);
  const starts = [];
  let isImportable = file.parseDiagnostics.length === 0;
  const visit = (node) => {
    if (isBoundToItsPlace(node)) isImportable = false;
    const name = firstNameOf(ts.isTypeReferenceNode(node) ? node.typeName : node.exprName);
    if (name) {
      const exported = resolved(checker, exports.get(name.text));
      const offered = exported ?? checker.resolveName(name.text, undefined, ANY_MEANING, false);
      const meant = places.map((place) => resolved(checker, checker.resolveName(name.text, place, ANY_MEANING, false)));
      const isOther = (each) =>
        each && checker.getExportSymbolOfSymbol(each).declarations?.[0] !== offered.declarations?.[0];
      if (!offered || meant.some(isOther)) isImportable = false;
      if (exported) starts.unshift(name.getStart());
    }
    node.forEachChild(visit);
  };
  visit(file);
  const text = starts.reduce((all, at) => `${all.slice(0, at)}${prefix}.${all.slice(at)}`, source);
  return isImportable ? text.slice("type T = ".length) : undefined;
}

async function compare(dir, modules) {
  const answers = [];
  for (const module of modules) answers.push(...(await answersFor(dir, module)));
  const prefixOf = ({ module }) => `m${modules.indexOf(module)}`;
  const head = [
    ...modules.map((module) => `import ${prefixOf({ module })} = require("${module}");`),
    ...answers.map((answer, at) => `type Real${at} = ${prefixOf(answer)}.${answer.name};`),
  ];
  const parsed = new Map();
  const { checker, aliases, statements } = compile(dir, head.join("\n"), parsed);
  const disagreements = [];
  const lines = [];
  for (const [at, answer] of answers.entries()) {
    const reference = aliases.get(`Real${at}`);
    const symbol = resolved(checker, checker.getSymbolAtLocation(reference.typeName));
    if (!symbol.declarations) {
      disagreements.push(`${answer.path}: not found by that name`);
      continue;
    }
    const isGeneric = symbol.declarations.some(({ typeParameters }) => typeParameters);
    const isAlias = Boolean(symbol.flags & ts.SymbolFlags.TypeAlias);
    const [declared, defaulted] = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeFromTypeNode(reference)];
    const names = instanceMembers(answer)
      .map(({ name }) => name)
      .sort()
      .join();
    const opinions = [declared, defaulted]
      .filter(({ flags }, which) => which === 0 || !(flags & ts.TypeFlags.Any))
      .map((type) => propertiesOf(checker, type, isAlias));
    const spelled = opinions.map((properties) =>
      properties
        .map(({ name }) => name)
        .sort()
        .join(),
    );
    if (!spelled.includes(names))
      disagreements.push(`${answer.path}: ${names.slice(0, 200)} against ${spelled.at(-1).slice(0, 200)}`);
    if (isGeneric || declared.isUnion()) continue;

    const module = checker.getSymbolAtLocation(statements[modules.indexOf(answer.module)].moduleReference.expression);
    const exports = new Map(checker.getExportsOfModule(module).map((each) => [each.name, each]));
    for (const member of instanceMembers(answer)) {
      const property = declared.getProperty(member.name);
      // A name is written where the member is declared, or where the type hands its base a type argument.
      const places = [property?.declarations?.[0], symbol.declarations[0]];
      const text = isListedWhole(checker, property) && pasted(checker, member, places, exports, prefixOf(answer));
      if (text) lines.push({ at, member, text });
    }
  }

  const second = compile(
    dir,
    [...head, ...lines.map(({ text }, at) => `type Pasted${at} = ${text};`)].join("\n"),
    parsed,
  );
  const typeIn = (alias, name) =>
    second.checker.getTypeOfSymbol(second.checker.getTypeFromTypeNode(second.aliases.get(alias)).getProperty(name));
  const unassignable = lines.filter(({ at, member }, line) => {
    const [real, printed] = [typeIn(`Real${at}`, member.name), typeIn(`Pasted${line}`, member.name)];
    return !second.checker.isTypeAssignableTo(real, printed) || !second.checker.isTypeAssignableTo(printed, real);
  });
  return {
    types: answers.length,
    pasted: lines.length,
    disagreements,
    unassignable: unassignable.map(({ member }) => `${member.path}: ${member.signature}`),
  };
}

describe("TypeScript 6, on the corpus and the application", () => {
  const results = [];
  const all = (field) => results.flatMap((result) => result[field]);
  const total = (field) => all(field).reduce((sum, count) => sum + count);

  beforeAll(async () => {
    for (const [dir, modules] of PROJECTS) results.push(await compare(dir, modules));
    console.log(
      `${total("types")} types, ${all("disagreements").length} with other names; ${total("pasted")} members pasted`,
    );
  }, 1_800_000);

  test("agrees on the member names of 99% of at least 500 types", () => {
    expect(total("types")).toBeGreaterThanOrEqual(500);
    expect(all("disagreements").length, all("disagreements").join("\n")).toBeLessThanOrEqual(total("types") / 100);
  });

  test("finds each printed type assignable to and from the real one", () => {
    expect(total("pasted")).toBeGreaterThan(1000);
    expect(all("unassignable")).toEqual([]);
  });
});
