import {
  ast,
  CheckFlags,
  SymbolFlags,
  type TsSignature,
  type TsSymbol,
  type Type,
  TypeFlags,
} from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import { includes } from "../../model/extent.js";
import { type Kind, NAME } from "../../model/item.js";
import { printCall } from "../../model/type-syntax.js";
import { isLibFile } from "../../store/tracked-files.js";
import { isStandIn } from "../views/frameworks/single-file.js";
import { writtenCall } from "./call-text.js";
import { addResolvedCalls, prefixOf } from "./callable.js";
import type { Draft, Graph } from "./graph.js";
import { declarationsOf, fieldsOf, inJavaScript, isAccessor, isOpen, writtenTypeOf } from "./syntax.js";
import { typeTextOf, validTypeNode } from "./value-type.js";
import { addCommonLine } from "./variant-members.js";
import { tidy } from "./written-text.js";

/** An object with a call among more members than this, such as lodash's `_`, is no function to its users. */
export const MOST_MEMBERS_OF_FUNCTION = 24;

const READONLY = "readonly ";

/** A variable or property, as the checker sees it. */
interface Value {
  symbols: TsSymbol[];
  nodes: ast.Node[];
  /** Its type without null and undefined, unless that is a union. */
  present: Type | undefined;
  written: ast.TypeNode | undefined;
  calls: readonly TsSignature[];
}

function enumValueOf({ checker }: Graph, node: ast.EnumMember): string | number | undefined {
  const { initializer } = node;
  if (initializer && ast.isStringLiteral(initializer)) return initializer.text;
  if (initializer && ast.isNumericLiteral(initializer)) return Number(initializer.text);
  return checker.getConstantValue(node);
}

export function describeEnumMember(draft: Draft, node: ast.EnumMember): void {
  const { initializer } = node;
  const value = enumValueOf(draft.graph, node);
  const text = value === undefined ? initializer && tidy(initializer.getText()) : JSON.stringify(value);
  draft.addSignature("const", { text: text ? `${NAME} = ${text}` : NAME }, [node]);
}

function keywordOf(node: ast.Node | undefined): string {
  if (!node || !ast.isVariableDeclaration(node) || node.parent.flags & ast.NodeFlags.Const) return "const";
  return node.parent.flags & ast.NodeFlags.Let ? "let" : "var";
}

function modifiersOf(symbol: TsSymbol): string {
  // A mapped type may add `readonly` or take it away, and in an intersection one writable declaration is enough.
  const isComputed = symbol.checkFlags & (CheckFlags.Mapped | CheckFlags.Synthetic | CheckFlags.Readonly);
  if (isComputed) return symbol.checkFlags & CheckFlags.Readonly ? READONLY : "";
  const nodes = declarationsOf([symbol]);
  const getsOnly = nodes.some(ast.isGetAccessorDeclaration) && !nodes.some(ast.isSetAccessorDeclaration);
  return getsOnly ? READONLY : prefixOf(nodes[0]);
}

/** A member of a union cannot be written if it cannot be in one of the variants. */
function commonModifiers(symbols: TsSymbol[]): string {
  const all = symbols.map(modifiersOf);
  return all.find((modifiers) => modifiers.includes(READONLY)) ?? all[0]!;
}

function headOf({ subject: { member } }: Draft, value: Value): string {
  return member
    ? `${commonModifiers(value.symbols)}${NAME}${member.optional ? "?" : ""}`
    : `${keywordOf(value.nodes[0])} ${NAME}`;
}

/** `: Type`, or ` = value` for a constant that is a literal. */
function annotation(draft: Draft, { nodes: [node], symbols, written, present }: Value): string {
  if (isStandIn(node)) return "";
  if (node && !written && !writtenTypeOf(node) && symbols.length === 1) {
    const hasValue = fieldsOf(node).initializer !== undefined;
    if (hasValue && present?.isLiteralType() && !(present.flags & TypeFlags.EnumLike))
      return ` = ${draft.printed(present)}`;
    const isUntyped = !hasValue && node.getSourceFile().isDeclarationFile && !ast.isExportAssignment(node);
    if (isUntyped && present && present.flags & TypeFlags.Any) return "";
  }
  return `: ${typeTextOf(draft, symbols)}`;
}

function addAccessorLines(draft: Draft, accessors: ast.AccessorDeclaration[]): void {
  for (const node of accessors) {
    const keyword = ast.isGetAccessorDeclaration(node) ? "get" : "set";
    const text = `${prefixOf(node)}${keyword} ${NAME}${printCall(writtenCall(draft, node))}`;
    draft.addSignature("property", { text }, [node]);
  }
}

function addTypeLines(draft: Draft, value: Value): void {
  const { member } = draft.subject;
  const { nodes, written, symbols } = value;
  const accessors = nodes.filter(isAccessor);
  const [first] = accessors;
  const isAsDeclared = first && !inJavaScript(first) && (written || member?.asWritten) && symbols.length === 1;
  // A mapped type makes a plain property of an accessor, which may then be optional and takes what the getter gives.
  if (isAsDeclared && !(symbols[0]!.checkFlags & CheckFlags.Mapped)) {
    addAccessorLines(draft, accessors);
    return;
  }
  const head = headOf(draft, value);
  const generic = !written && member && symbols.length === 1 && nodes[0] && isOpen(nodes[0]) && writtenTypeOf(nodes[0]);
  const text = head + annotation(draft, value);
  const declared = generic ? `${head}: ${draft.written(generic, "returns")}` : undefined;
  const line = { text, declared: declared === text ? undefined : declared };
  if (member && symbols.length > 1) addCommonLine(draft, { kind: "property", line }, nodes);
  else draft.addSignature(member ? "property" : "const", line, nodes);
}

function addCallLines(draft: Draft, { nodes, calls }: Value, alone: boolean): void {
  const { member } = draft.subject;
  const ownHead = member ? `${NAME}${member.optional ? "?" : ""}` : `function ${NAME}`;
  if (alone) for (const node of nodes) draft.addCommentOf(node);
  const kind = member ? "method" : "function";
  addResolvedCalls(
    draft,
    alone ? { kind, head: ownHead, commented: nodes } : { kind, head: NAME, commented: [] },
    calls,
  );
}

function addCommentOfCall(draft: Draft, { calls: [first] }: Value): void {
  const node = first?.declaration && !isLibFile(first.declaration.path) ? first.declaration.resolve() : undefined;
  if (node) draft.addCommentOf(node);
}

function isNamed(type: Type | undefined): boolean {
  return Boolean(type && (type.getAliasSymbol() || (type.getSymbol()?.flags ?? 0) & SymbolFlags.Interface));
}

/** Whether to show the value's type, its calls, or both. */
function viewOf({ subject }: Draft, { calls, written, present, nodes }: Value): "type" | "calls" | "both" {
  if (calls.length === 0) return "type";
  const declared = written ?? writtenTypeOf(nodes[0]);
  if (!declared) return isNamed(present) ? "both" : "calls";
  if (ast.isTypeLiteralNode(declared)) return "calls";
  const isReference = ast.isTypeReferenceNode(declared) || ast.isTypeQueryNode(declared);
  // A callback option reads best as it is declared.
  if (subject.member && !isReference && declared.getText().includes("=>")) return "type";
  return ast.isFunctionTypeNode(declared) ? "calls" : "both";
}

function inspect(draft: Draft, symbols: TsSymbol[]): Value {
  const types = new Set(draft.graph.ask.typesOf(symbols).flatMap(presentChoices));
  const [present] = types.size === 1 ? types : [];
  const calls = present && present.flags & TypeFlags.StructuredType ? present.getCallSignatures() : [];
  return { symbols, nodes: draft.valueDeclarations(), present, written: validTypeNode(draft, symbols[0]!), calls };
}

function kindsOf({ subject }: Draft, { calls, present }: Value, view: string): Kind[] {
  const isCalled = calls.length > 0;
  if (subject.member && view === "calls") return ["method", "property"];
  if (subject.member) return isCalled ? ["property", "method"] : ["property"];
  const isObject = present && present.flags & TypeFlags.StructuredType;
  const constructs = Boolean(isObject && present.getConstructSignatures().length > 0);
  if (!isCalled) return constructs ? ["const", "class"] : ["const"];
  const isLarge = view === "both" && present!.getProperties().length > MOST_MEMBERS_OF_FUNCTION;
  return constructs || isLarge ? ["const", "function"] : ["function", "const"];
}

/** A variable or property: its type, and the calls that it takes. Returns its kinds. */
export function describeValue(draft: Draft, symbols: TsSymbol[]): Kind[] {
  const value = inspect(draft, symbols);
  const view = viewOf(draft, value);
  if (view !== "calls") addTypeLines(draft, value);
  // A listing shows a property by its type alone, and working out the calls of hundreds of handlers takes time.
  const { member } = draft.subject;
  const isTypeEnough =
    view === "both" &&
    member &&
    !member.isExport &&
    !draft.isFull &&
    !includes(draft.graph.job.extent, "unshown calls");
  if (isTypeEnough && !draft.item.docs.some(({ prose }) => prose)) addCommentOfCall(draft, value);
  if (view !== "type" && !isTypeEnough) addCallLines(draft, value, view === "calls");
  return kindsOf(draft, value, view);
}
