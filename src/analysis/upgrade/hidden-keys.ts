import { ast, type Checker, type Program, type Type, TypeFlags } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import type { Diagnostic } from "../check/diagnostics.js";

const UNKNOWN_KEY = 2353;

/** What holds keys: `{ a: 1 }`, or the attributes of `<A b />`. */
type Keyed = ast.ObjectLiteralExpression | ast.JsxAttributes;

function isKeyed(node: ast.Node): node is Keyed {
  return ast.isObjectLiteralExpression(node) || ast.isJsxAttributes(node);
}

function keyedIn(node: ast.Node): Keyed[] {
  const found = isKeyed(node) ? [node] : [];
  node.forEachChild((child) => void found.push(...keyedIn(child)));
  return found;
}

/** The compiler stops at the first fault of an assignment or a call, so any other object in that statement may hide one. */
function suspectsAround(file: ast.SourceFile, { pos }: Diagnostic): Keyed[] {
  const statement = ast.findAncestor(ast.getTokenAtPosition(file, pos), ast.isStatement);
  // Each element is checked on its own, and one whose component has lost its type would seem to take no props.
  const mayHide = (keyed: Keyed): boolean =>
    !ast.isJsxAttributes(keyed) || (keyed.parent.pos <= pos && pos < keyed.end);
  return statement ? keyedIn(statement).filter(mayHide) : [];
}

function keysOf({ properties }: Keyed): ast.Node[] {
  const names = properties.flatMap((property): ast.Node[] =>
    "name" in property && property.name ? [property.name] : [],
  );
  return names.filter((name) => ast.isIdentifier(name) || ast.isStringLiteral(name));
}

function textOf(key: ast.Node): string {
  return (key as ast.Identifier).text;
}

/** Where a call fits no overload, the compiler names the types of just one. A key may belong to any of them. */
function typesInOverloads(checker: Checker, keyed: Keyed): Type[] {
  const call = keyed.parent;
  if (!ast.isCallExpression(call) && !ast.isNewExpression(call)) return [];
  const callee = checker.getTypeAtLocation(call.expression);
  const signatures =
    (ast.isCallExpression(call) ? callee?.getCallSignatures() : callee?.getConstructSignatures()) ?? [];
  const position = [...(call.arguments ?? [])].indexOf(keyed as ast.ObjectLiteralExpression);
  if (signatures.length < 2 || position < 0) return [];
  return signatures.flatMap((each) =>
    position < each.parameters.length ? each.getTypeParameterAtPosition(position) : [],
  );
}

/** The types that an object is meant to have. One that waits for type arguments counts as its constraint. */
function expectedOf(checker: Checker, types: Type[]): Type[] {
  return types.flatMap((type) => presentChoices(checker.getBaseConstraintOfType(type) ?? type));
}

function takesAnyKey(type: Type): boolean {
  if (type.flags & (TypeFlags.AnyOrUnknown | TypeFlags.NonPrimitive)) return true;
  const isObject = (type.flags & (TypeFlags.Object | TypeFlags.Intersection)) !== 0;
  const isEmpty = type.getProperties().length === 0 && type.getCallSignatures().length === 0;
  return isObject && (isEmpty || type.getStringIndexType() !== undefined);
}

function hasKey(types: Type[], key: ast.Node): boolean {
  return types.some((type) => type.flags & TypeFlags.StructuredType && type.getProperty(textOf(key)));
}

/** The same object in the other program. The two may or may not share the file's tree. */
function twinIn(program: Program, keyed: Keyed): Keyed | undefined {
  const file = program.getSourceFile(keyed.getSourceFile().fileName);
  const token = file && ast.getTokenAtPosition(file, keysOf(keyed)[0]!.getStart());
  return token && (ast.findAncestor(token, isKeyed) as Keyed | undefined);
}

function lostKeys(keyed: Keyed, before: Program, after: Program): Diagnostic[] {
  const [oldChecker, checker] = [before.getProject().checker, after.getProject().checker];
  const expected = keysOf(keyed).length > 0 ? checker.getContextualType(keyed as ast.Expression) : undefined;
  if (!expected) return [];
  const now = expectedOf(checker, [expected, ...typesInOverloads(checker, keyed)]);
  const hasObject = now.some(({ flags }) => flags & TypeFlags.StructuredType);
  const unknown = hasObject && !now.some(takesAnyKey) ? keysOf(keyed).filter((key) => !hasKey(now, key)) : [];
  const twin = unknown.length > 0 ? twinIn(before, keyed) : undefined;
  const earlier = twin && oldChecker.getContextualType(twin as ast.Expression);
  if (!earlier) return [];
  const old = expectedOf(oldChecker, [earlier]);
  const type = checker.typeToString(expected.getNonNullableType());
  return unknown.filter((key) => hasKey(old, key)).map((key) => unknownKey(key, type));
}

function unknownKey(key: ast.Node, type: string): Diagnostic {
  const file = key.getSourceFile();
  const pos = key.getStart();
  const owner = ast.isJsxAttribute(key.parent) ? "An element" : "Object literal";
  return {
    fileName: file.fileName,
    pos,
    end: key.end,
    startPosition: file.getLineAndCharacterOfPosition(pos),
    code: UNKNOWN_KEY,
    text: `${owner} may only specify known properties, and '${textOf(key)}' does not exist in type '${type}'.`,
  };
}

/** The keys that an upgrade removed, and that tsc would name only one run at a time, as `errors` are mended. */
export function hiddenKeys(errors: Diagnostic[], before: Program, after: Program): Diagnostic[] {
  const suspects = errors.flatMap((error) => {
    const file = error.fileName && after.getSourceFile(error.fileName);
    return file ? suspectsAround(file, error) : [];
  });
  const named = new Set(errors.map(({ fileName, pos }) => `${fileName} ${pos}`));
  const lost = [...new Set(suspects)].flatMap((keyed) => lostKeys(keyed, before, after));
  return lost.filter(({ fileName, pos }) => !named.has(`${fileName} ${pos}`));
}
