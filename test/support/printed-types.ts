// Reads the line that tsgrox prints for a member, so that TypeScript 6 can compare it with the real one.
import ts from "typescript";

const ANY_MEANING = ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Value | ts.SymbolFlags.Alias;
const SPELLED_OUT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias;

export function resolved(checker, symbol) {
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

function parseLine(signature) {
  const source = `type T = { ${signature.replace(/^abstract /, "")} }`;
  return ts.createSourceFile("line.ts", source, ts.ScriptTarget.ESNext, true);
}

function countAny(node) {
  let count = Number(node.kind === ts.SyntaxKind.AnyKeyword);
  node.forEachChild((child) => {
    count += countAny(child);
  });
  return count;
}

/** How often the author or the checker says `any` of a property, whichever is more. */
function countRealAny(checker, property) {
  const computed = checker.typeToString(checker.getTypeOfSymbol(property), undefined, SPELLED_OUT);
  return Math.max(...[parseLine(`real: ${computed}`), ...(property.declarations ?? [])].map(countAny));
}

/**
 * `any` is assignable to and from every type, so it has a check of its own. A line may say it as often as the real
 * member does in one of `owners`, and may be `any` as a whole only where that member is.
 */
export function hasMoreAny(checker, { name, signature }, owners) {
  const line = parseLine(signature);
  if (countAny(line) === 0) return false;
  const [member] = line.statements[0].type.members;
  const isWhollyAny = ts.isPropertySignature(member) && member.type?.kind === ts.SyntaxKind.AnyKeyword;
  return !owners.some((owner) => {
    const bound = owner.isClassOrInterface() ? owner : (checker.getBaseConstraintOfType(owner) ?? owner);
    // A union's line joins those of its variants.
    const properties = (bound.isUnion() ? bound.types : [bound]).flatMap((part) => part.getProperty(name) ?? []);
    if (isWhollyAny) return properties.some((each) => checker.getTypeOfSymbol(each).flags & ts.TypeFlags.Any);
    return properties.reduce((sum, each) => sum + countRealAny(checker, each), 0) >= countAny(line);
  });
}

function firstNameOf(name) {
  return name && ts.isQualifiedName(name) ? firstNameOf(name.left) : name;
}

function isBoundToItsPlace(node) {
  const isDeclaring = ts.isTypeParameterDeclaration(node) || ts.isTypePredicateNode(node);
  return isDeclaring || node.kind === ts.SyntaxKind.ThisType || node.operator === ts.SyntaxKind.UniqueKeyword;
}

/** A listing has only the first of several overloads. */
export function isListedWhole(checker, property) {
  return property && checker.getNonNullableType(checker.getTypeOfSymbol(property)).getCallSignatures().length <= 1;
}

/** A member's printed line as a type, with each name that its module exports imported. Undefined where one cannot be. */
export function pasted(checker, { signature }, places, exports, prefix) {
  const file = parseLine(signature);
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
  const text = starts.reduce((all, at) => `${all.slice(0, at)}${prefix}.${all.slice(at)}`, file.text);
  return isImportable ? text.slice("type T = ".length) : undefined;
}
