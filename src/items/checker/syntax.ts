import { ast, type TsSymbol } from "../../compiler/native.js";
import { identifiersIn } from "../../model/describe.js";
import { cached } from "../../util/collections.js";
import { JAVASCRIPT_FILE } from "../../util/file-kinds.js";

/** The fields that many kinds of declaration share. */
interface AnyDeclaration {
  name?: ast.Node;
  type?: ast.TypeNode;
  initializer?: ast.Expression;
  typeParameters?: readonly ast.TypeParameterDeclaration[];
  postfixToken?: ast.Node;
  questionToken?: ast.Node;
  body?: ast.Node;
  modifiers?: readonly ast.Node[];
  modifierFlags?: number;
}

export function fieldsOf(node: ast.Node): AnyDeclaration {
  return node as AnyDeclaration;
}

export function inJavaScript(node: ast.Node): boolean {
  return JAVASCRIPT_FILE.test(node.getSourceFile().fileName);
}

/** `a.b = 1` counts among the declarations of `a`, although it declares only `b`. */
function isMention({ kind }: { kind: ast.SyntaxKind }): boolean {
  return kind === ast.SyntaxKind.Identifier;
}

export function declarationsOf(symbols: readonly TsSymbol[]): ast.Node[] {
  const handles = symbols.flatMap((symbol) => symbol.declarations).filter((handle) => !isMention(handle));
  return [...new Set(handles.flatMap((handle): ast.Node[] => [handle.resolve() ?? []].flat()))];
}

/** Equal for the symbols that one declaration gives rise to. It needs no syntax tree. */
export function declarationKey({ declarations: [first] }: TsSymbol): string | undefined {
  return first && `${first.sourceFileId}:${first.index}`;
}

/** The name that users see: without the `$1` by which a bundler tells two declarations apart. */
export function plainName(name: string): string {
  return name.includes("$") ? name.replace(/(?<=.)\$\d+$/, "") : name;
}

export function identifierOf(node: ast.Node | undefined): string | undefined {
  const name = node && !ast.isSourceFile(node) ? fieldsOf(node).name : undefined;
  return name && ast.isIdentifier(name) ? plainName(name.text) : undefined;
}

/** The name in the declaration, which for a default export differs from the symbol's. */
export function declaredName(symbol: TsSymbol): string | undefined {
  if (symbol.name !== "default" && symbol.name !== "export=")
    return symbol.name.startsWith('"') ? undefined : plainName(symbol.name);
  const names = declarationsOf([symbol]).map((node) =>
    identifierOf(ast.isExportAssignment(node) ? node.expression : node),
  );
  return names.find((name) => name && name !== "default");
}

export function isSymbolKeyed({ escapedName }: TsSymbol): boolean {
  return /^(?:__|\W)@.+@\d+$/.test(escapedName);
}

/** A property's name as written: `[Symbol.iterator]` where the compiler has `__@iterator@12`. */
export function propertyName(symbol: TsSymbol): string {
  if (!isSymbolKeyed(symbol)) return symbol.name;
  const [declaration] = declarationsOf([symbol]);
  const written = (declaration && fieldsOf(declaration).name?.getText().replace(/\s/g, "")) ?? "";
  return /^\[[\w$.]+\]$/.test(written) ? written : `[${symbol.name.split("@")[1]}]`;
}

export function hasModifier(node: ast.Node | undefined, flag: ast.ModifierFlags): boolean {
  return node !== undefined && ((fieldsOf(node).modifierFlags ?? 0) & flag) !== 0;
}

export function isMethodLike(node: ast.Node | undefined): node is ast.SignatureDeclaration {
  return node !== undefined && (ast.isMethodSignatureDeclaration(node) || ast.isMethodDeclaration(node));
}

export function isAccessor(node: ast.Node): node is ast.AccessorDeclaration {
  return ast.isGetAccessorDeclaration(node) || ast.isSetAccessorDeclaration(node);
}

export function isClassLike(node: ast.Node): node is ast.ClassLikeDeclaration {
  return ast.isClassDeclaration(node) || ast.isClassExpression(node);
}

export function heritageOf(node: ast.Node): readonly ast.HeritageClause[] {
  return isClassLike(node) || ast.isInterfaceDeclaration(node) ? (node.heritageClauses ?? []) : [];
}

/** The type that a value's declaration gives it. In JavaScript that lies in a comment, and the checker tells it. */
export function writtenTypeOf(node: ast.Node | undefined): ast.TypeNode | undefined {
  if (!node || inJavaScript(node) || ast.isBinaryExpression(node)) return undefined;
  return ast.isSetAccessorDeclaration(node) ? node.parameters[0]?.type : fieldsOf(node).type;
}

/** The name that a reference to a type is written with. */
export function referenceIn(node: ast.Node): ast.Node | undefined {
  if (ast.isTypeReferenceNode(node)) return node.typeName;
  if (ast.isExpressionWithTypeArguments(node)) return node.expression;
  if (ast.isTypeQueryNode(node)) return node.exprName;
  return ast.isImportTypeNode(node) ? node.qualifier : undefined;
}

/** The `a` and the `b` of `a.b`. */
export function splitName(name: ast.Node): [qualifier: ast.Node | undefined, last: ast.Node] {
  if (ast.isQualifiedName(name)) return [name.left, name.right];
  return ast.isPropertyAccessExpression(name) ? [name.expression, name.name] : [undefined, name];
}

function ownTypeParameters(node: ast.Node): string[] {
  if (ast.isMappedTypeNode(node)) return [node.typeParameter.name.text];
  if (ast.isConditionalTypeNode(node)) return node.extendsType.getText().match(/(?<=\binfer )[\w$]+/g) ?? [];
  return ast.isSourceFile(node) ? [] : (fieldsOf(node).typeParameters?.map(({ name }) => name.text) ?? []);
}

const scopes = new WeakMap<ast.Node, string[]>();

/** The names of the type parameters that hold inside a node. */
export function typeParametersIn(node: ast.Node | undefined): string[] {
  if (!node) return [];
  return cached(scopes as Map<ast.Node, string[]>, node, () => [
    ...ownTypeParameters(node),
    ...typeParametersIn(node.parent),
  ]);
}

export function mentionsAny(text: string, names: string[]): boolean {
  return names.length > 0 && identifiersIn(text).some((word) => names.includes(word));
}

/** Whether a declaration uses a type parameter of a type around it, so that its text depends on who inherits it. */
export function isOpen(node: ast.Node): boolean {
  const outer = typeParametersIn(node.parent);
  if (outer.length === 0) return false;
  const isInferred = fieldsOf(node).type === undefined && !node.getSourceFile().isDeclarationFile;
  return isInferred || mentionsAny(node.getText(), outer);
}

/** The class, interface, alias or constant that declares a member. */
export function ownerOf(node: ast.Node): string | undefined {
  const isOwner = (above: ast.Node): boolean =>
    isClassLike(above) ||
    ast.isInterfaceDeclaration(above) ||
    ast.isTypeAliasDeclaration(above) ||
    ast.isVariableDeclaration(above);
  return identifierOf(ast.findAncestor(node.parent, isOwner));
}
