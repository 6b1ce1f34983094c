// tsgrox answers through TypeScript 7. Here TypeScript 6 is asked the same about the types of real packages.
import { join } from "node:path";
import ts from "typescript";
import { hasMoreAny, isListedWhole, pasted, resolved } from "./printed-types.js";

const TYPES_PER_MODULE = 18;
const OPTIONS = {
  module: ts.ModuleKind.Preserve,
  strict: true,
  types: ["node"],
  customConditions: ["node"],
  noEmit: true,
};
/** These add to `Error` and to React's attributes in any program that imports them, so each gets one of its own. */
export const APART = /^(?:effect|next)\b/;

async function answersFor(app, module) {
  const ask = async (text) => (await app.json(text, "--offline"))[0];
  const { members, types } = await ask(module);
  const all = members.filter(({ kind, name }) => /^(?:interface|class|type)$/.test(kind) && name !== "default");
  const step = Math.max(1, all.length / TYPES_PER_MODULE);
  const picked =
    types === "javascript" ? [] : all.filter((_each, at) => Math.floor(at / step) !== Math.floor((at - 1) / step));
  const answers = [];
  for (const { path } of picked) answers.push({ module, ...(await ask(path)) });
  return answers.filter((answer) => answer.import && !answer.incomplete && !answer.addedBy);
}

/** What tsgrox says of a sample of each module's types. */
export async function sampleTypes(app, modules) {
  const answers = [];
  for (const module of modules) answers.push(...(await answersFor(app, module)));
  return answers;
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

/** Where TypeScript 6 differs from `answers` on the names of members, and on their types. */
export function compare(dir, modules, answers) {
  const prefixOf = ({ module }) => `m${modules.indexOf(module)}`;
  const head = [
    ...modules.map((module) => `import ${prefixOf({ module })} = require("${module}");`),
    ...answers.map((answer, at) => `type Real${at} = ${prefixOf(answer)}.${answer.name};`),
  ];
  const parsed = new Map();
  const { checker, aliases, statements } = compile(dir, head.join("\n"), parsed);
  const disagreements = [];
  const vague = [];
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
    vague.push(...instanceMembers(answer).filter((member) => hasMoreAny(checker, member, [declared, defaulted])));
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
  const lineOf = ({ path, signature }) => `${path}: ${signature}`;
  return {
    types: answers.length,
    pasted: lines.length,
    disagreements,
    vague: vague.map(lineOf),
    unassignable: unassignable.map(({ member }) => lineOf(member)),
  };
}
