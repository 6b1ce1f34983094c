import ts from "typescript";
import { type Kind, NAME } from "../model/item.js";
import { resolvedCall, writtenCall } from "./call-text.js";
import { linkReturnType, prefixOf } from "./describe-callable.js";
import { literalsIn } from "./describe-type.js";
import type { Draft } from "./draft.js";
import { initializerOf, isPlaceholder, lastAssigned } from "./javascript/assignments.js";
import { addConstructor, addProperties } from "./members.js";
import { addShape, isLarge, largeAlias, namedSymbol, objectPart } from "./shapes.js";
import { declarationsOf, inJavaScript, plainName } from "./symbols.js";
import { tidy } from "./type-text.js";

const LONGEST_VALUE = 80;
const MOST_INLINE_MEMBERS = 4;

/** A variable or property, as the checker sees it. */
interface Value {
  nodes: ts.Declaration[];
  type: ts.Type;
  /** `type` without null and undefined. */
  present: ts.Type;
  written: ts.TypeNode | undefined;
  calls: readonly ts.Signature[];
  constructs: boolean;
}

export function describeEnumMember(draft: Draft, node: ts.EnumMember): void {
  const value = draft.graph.checker.getConstantValue(node);
  const text = value === undefined ? node.initializer && tidy(node.initializer.getText()) : JSON.stringify(value);
  draft.addSignature("const", text ? `${NAME} = ${text}` : NAME, [node]);
}

function writtenType(draft: Draft, node: ts.Declaration | undefined): ts.TypeNode | undefined {
  if (!node || draft.subject.member?.retyped || inJavaScript(node)) return undefined;
  return ts.isSetAccessorDeclaration(node) ? node.parameters[0]?.type : (node as { type?: ts.TypeNode }).type;
}

/** `: Type`, or ` = value` for a constant that is a short literal. */
function annotation(draft: Draft, node: ts.Declaration | undefined, type: ts.Type): string {
  const { text } = draft.graph;
  const { member } = draft.subject;
  const notice = draft.notice("returns");
  const written = writtenType(draft, node);
  if (written) {
    const elided = literalsIn(written).filter((literal) => !member || literal.members.length > MOST_INLINE_MEMBERS);
    return `: ${text.written(written, notice, elided)}`;
  }
  const inferred = text.inferred(type, notice);
  const value = node && initializerOf(node);
  if (value && type.isLiteral() && inferred.length <= LONGEST_VALUE) return ` = ${inferred}`;
  const isListed =
    inferred.length > LONGEST_VALUE && /^\{.*\}$/.test(inferred) && !type.isUnion() && type.getProperties().length > 0;
  return `: ${isListed ? "{ … }" : member?.optional ? inferred.replace(/ \| undefined$/, "") : inferred}`;
}

function headOf(draft: Draft, node: ts.Declaration | undefined, nodes: ts.Declaration[]): string {
  const { member } = draft.subject;
  if (!member) {
    const flags = node && ts.isVariableDeclaration(node) ? ts.getCombinedNodeFlags(node) : ts.NodeFlags.Const;
    return `${flags & ts.NodeFlags.Const ? "const" : flags & ts.NodeFlags.Let ? "let" : "var"} ${NAME}`;
  }
  const getsOnly = node && ts.isGetAccessorDeclaration(node) && !nodes.some(ts.isSetAccessorDeclaration);
  return `${getsOnly ? "readonly " : prefixOf(node)}${NAME}${member.optional ? "?" : ""}`;
}

function describeAccessors(draft: Draft, accessors: ts.AccessorDeclaration[]): void {
  for (const node of accessors) {
    const keyword = ts.isGetAccessorDeclaration(node) ? "get" : "set";
    draft.addSignature("property", `${prefixOf(node)}${keyword} ${NAME}${writtenCall(draft, node)}`, [node]);
  }
}

/** The signatures of a value. Where JavaScript picks among several at run time, those of the first. */
function callsOf(type: ts.Type): readonly ts.Signature[] {
  const direct = type.getCallSignatures();
  return direct.length > 0 || !type.isUnion() || !type.types.every((part) => part.getCallSignatures().length > 0)
    ? direct
    : type.types[0]!.getCallSignatures();
}

/** JavaScript may list `render: undefined` in an object, and assign the function further down. */
function laterValue(node: ts.Node): ts.BinaryExpression | undefined {
  if (!ts.isPropertyAssignment(node) || !inJavaScript(node) || !isPlaceholder(node.initializer)) return undefined;
  const holder = node.parent.parent;
  return ts.isVariableDeclaration(holder)
    ? lastAssigned(node.getSourceFile(), `${holder.name.getText()}.${node.name.getText()}`)
    : undefined;
}

function inspect(draft: Draft, symbol: ts.Symbol): Value {
  const { checker } = draft.graph;
  const declared = declarationsOf(draft.subject.symbols).filter(
    (node) => !ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node) && !ts.isModuleDeclaration(node),
  );
  const filling = declared[0] && laterValue(declared[0]);
  const nodes = filling ? [filling, ...declared] : declared;
  const type = filling ? checker.getTypeAtLocation(filling.right) : checker.getTypeOfSymbol(symbol);
  const present = type.isUnion() ? checker.getNonNullableType(type) : type;
  // Resolving each instance of a large alias is costly, and the alias itself tells whether any can be called.
  const alias = largeAlias(checker, present);
  const general = alias ? checker.getDeclaredTypeOfSymbol(alias) : present;
  const calls = callsOf(general).length > 0 ? callsOf(present) : [];
  const constructs = general.getConstructSignatures().length > 0;
  return { nodes, type, present, written: writtenType(draft, nodes[0]), calls, constructs };
}

/** Whether to show the value's type, its calls, or both. */
function viewOf({ subject }: Draft, { calls, written, present }: Value): "type" | "calls" | "both" {
  if (calls.length === 0) return "type";
  const isNamed = written && (ts.isTypeReferenceNode(written) || ts.isTypeQueryNode(written));
  // A callback option reads best as it is declared.
  if (subject.member && written && !isNamed && !ts.isTypeLiteralNode(written) && written.getText().includes("=>"))
    return "type";
  if (written) return ts.isTypeLiteralNode(written) || ts.isFunctionTypeNode(written) ? "calls" : "both";
  return present.aliasSymbol || (namedSymbol(present)?.flags ?? 0) & ts.SymbolFlags.Interface ? "both" : "calls";
}

function addTypeLines(draft: Draft, { nodes, written, type }: Value): void {
  const { member, symbols } = draft.subject;
  const accessors = nodes.filter(ts.isAccessor);
  if (accessors[0] && !member?.retyped && !inJavaScript(accessors[0])) {
    describeAccessors(draft, accessors);
    return;
  }
  // Each part of an intersection or union may declare the property.
  for (const node of written && symbols.length > 1 ? nodes : [nodes[0]]) {
    const text = headOf(draft, node, nodes) + annotation(draft, node, type);
    draft.addSignature(member ? "property" : "const", text, node === nodes[0] ? nodes : [node]);
  }
}

function addCallLines(draft: Draft, { nodes, calls }: Value, alone: boolean): void {
  const { member } = draft.subject;
  const head = !alone ? NAME : member ? `${NAME}${member.optional ? "?" : ""}` : `function ${NAME}`;
  if (alone) for (const node of nodes) draft.addDoc(draft.graph.docOf(node));
  for (const call of calls) {
    const commented = alone ? [call.declaration, ...nodes, wrappedFunction(draft, nodes[0])] : [call.declaration];
    draft.addSignature(member ? "method" : "function", head + resolvedCall(draft, call), commented, true);
  }
}

/** The `map` of `const map = wrap(map$1)`, which is where JavaScript has the comment. */
function wrappedFunction({ graph, subject }: Draft, node: ts.Node | undefined): ts.Node | undefined {
  const value = node && initializerOf(node);
  const [wrapped] = value && ts.isCallExpression(value) ? value.arguments : [];
  const isNamesake = wrapped && ts.isIdentifier(wrapped) && plainName(wrapped.text) === subject.name;
  return isNamesake ? graph.checker.getSymbolAtLocation(wrapped)?.valueDeclaration : undefined;
}

function addValueMembers(draft: Draft, { nodes, type, present, written, constructs }: Value): void {
  const { checker } = draft.graph;
  const named = namedSymbol(present);
  const isAlsoType = draft.item.kinds.some((kind) => kind === "interface" || kind === "type");
  if (constructs && (isAlsoType || !((named?.flags ?? 0) & ts.SymbolFlags.Class))) addConstructor(draft, present);
  if (isAlsoType) {
    // Beside `interface Array` the value holds the statics. Beside `interface Math` it is just an instance.
    const isInstance = named !== undefined && draft.subject.symbols.includes(named);
    if (!isInstance && objectPart(checker, type)) addProperties(draft, present, true);
  } else if (present.isUnion() && nodes[0] && inJavaScript(nodes[0])) {
    for (const part of present.types.filter((each) => objectPart(checker, each))) addProperties(draft, part);
  } else addShape(draft, type, written);
}

/** A variable or property: its type, the calls that it takes, and the members that it leads to. Returns its kinds. */
export function describeValue(draft: Draft, symbol: ts.Symbol): Kind[] {
  const value = inspect(draft, symbol);
  const view = viewOf(draft, value);
  if (view !== "calls") addTypeLines(draft, value);
  if (view !== "type") addCallLines(draft, value, view === "calls");
  linkReturnType(draft, value.calls[0]);
  addValueMembers(draft, value);

  const isCalled = value.calls.length > 0;
  if (draft.subject.member)
    return view === "calls" ? ["method", "property"] : isCalled ? ["property", "method"] : ["property"];
  if (!isCalled) return value.constructs ? ["const", "class"] : ["const"];
  // An object with a call among its many members, such as lodash's `_`, is no function to its users.
  return value.constructs || (view === "both" && isLarge(value.present))
    ? ["const", "function"]
    : ["function", "const"];
}
