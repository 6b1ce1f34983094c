import { type Kind, NAME } from "../../model/item.js";
import { printCall } from "../../model/type-syntax.js";
import { rawCommentOf } from "../comments/comment-source.js";
import { ast, SymbolFlags as Flags, type TsSymbol } from "../compiler/native.js";
import { writtenCall } from "../describe/call-text.js";
import { prefixOf } from "../describe/callable.js";
import type { Draft } from "../describe/draft.js";
import type { Graph } from "../describe/graph.js";
import { declarationsOf, isMethodLike, referenceIn, splitName, writtenTypeOf } from "../describe/syntax.js";
import { literalsIn } from "../describe/type.js";
import { keywordOf } from "../describe/value.js";
import { piecesOf } from "./written-members.js";

const TYPE_NAME = /\b[A-Z][\w$]{2,}/g;

/** Whether a catalog can take a variable's type from its text. */
export function isWrittenOut(graph: Graph, symbol: TsSymbol): boolean {
  if (!graph.isOutline) return false;
  const node = declarationsOf([symbol]).find(ast.isVariableDeclaration);
  return node?.type !== undefined && node.getSourceFile().isDeclarationFile;
}

/** The declarations that some types name. */
export function namedBy({ ask }: Graph, types: ast.Node[]): TsSymbol[] {
  const names = types.flatMap((type) => referenceIn(type) ?? []).map((name) => splitName(name)[1]);
  return ask.resolveAll(ask.symbolsAt(names)).filter((symbol) => symbol !== undefined);
}

function typesAmong(symbols: TsSymbol[]): TsSymbol[] {
  return symbols.filter(({ flags }) => flags & (Flags.Interface | Flags.TypeAlias));
}

/** Asks at once what describing each of these variables would ask in turn. */
export function prepareWrittenValues(graph: Graph, variables: TsSymbol[]): void {
  const nodes = declarationsOf(variables).filter(ast.isVariableDeclaration);
  const pieces = nodes.flatMap(({ type }) => piecesOf(type));
  graph.ask.prepare(graph.ask.declaredTypesOf(typesAmong(namedBy(graph, pieces))));
}

/** Thousands of values share a few generic types, so the type is asked about without their type arguments. */
function namesCallable(graph: Graph, piece: ast.TypeNode): boolean {
  const [symbol] = namedBy(graph, [piece]);
  if (!symbol) return false;
  const isQuery = ast.isTypeQueryNode(piece) || (ast.isImportTypeNode(piece) && piece.isTypeOf);
  if (!isQuery && typesAmong([symbol]).length === 0) return false;
  const type = isQuery ? graph.ask.typeOf(symbol) : graph.ask.declaredTypeOf(symbol);
  return type.getCallSignatures().length > 0;
}

function callsIn(type: ast.TypeNode): ast.SignatureDeclaration[] {
  if (ast.isFunctionTypeNode(type)) return [type];
  return ast.isTypeLiteralNode(type) ? type.members.filter(ast.isCallSignatureDeclaration) : [];
}

function typeNamesIn(node: ast.Node): string[] {
  return node.getText().match(TYPE_NAME) ?? [];
}

/** A catalog shows one overload. The others add their comments, and the types that only they mention. */
function addCalls(draft: Draft, kind: Kind, head: string, calls: ast.SignatureDeclaration[]): void {
  const lead = calls.find((call) => !rawCommentOf(call)?.includes("@deprecated")) ?? calls[0]!;
  const holders = draft.valueDeclarations().filter((node) => !ast.isFunctionLike(node));
  for (const holder of holders) draft.addCommentOf(holder);
  draft.addSignature(kind, { text: head + printCall(writtenCall(draft, lead)) }, [lead, ...holders, ...calls], true);
  const others = calls.filter((call) => call !== lead);
  const mentioned = new Set(others.length > 0 ? typeNamesIn(lead) : []);
  for (const call of others) {
    if (rawCommentOf(call)) draft.commented.push(call);
    if (typeNamesIn(call).some((name) => !mentioned.has(name))) writtenCall(draft, call);
  }
}

/** A variable's line, from its text alone. Returns its kinds. */
export function describeWrittenVariable(draft: Draft): Kind[] {
  const node = draft.declarations.find(ast.isVariableDeclaration)!;
  const type = node.type!;
  if (callsIn(type).length > 0) {
    addCalls(draft, "function", `function ${NAME}`, callsIn(type));
    return ["function", "const"];
  }
  const text = `${keywordOf(node)} ${NAME}: ${draft.written(type, "returns", literalsIn(type))}`;
  draft.addSignature("const", { text }, [node]);
  const pieces = ast.isUnionTypeNode(type) ? [] : piecesOf(type);
  const isCalled = pieces.some((piece) => callsIn(piece).length > 0 || namesCallable(draft.graph, piece));
  return isCalled ? ["function", "const"] : ["const"];
}

function describeConstructors(draft: Draft): Kind[] {
  for (const node of draft.declarations as ast.SignatureDeclaration[]) {
    const head = ast.isConstructorDeclaration(node) ? "constructor" : "new ";
    draft.addSignature("method", { text: head + printCall(writtenCall(draft, node)) }, [node], true);
  }
  return ["method"];
}

/** A member's line, from its text alone. Returns its kinds. */
export function describeWrittenMember(draft: Draft): Kind[] {
  const { declarations, subject } = draft;
  const node = declarations[0]!;
  if (ast.isConstructorDeclaration(node) || ast.isConstructSignatureDeclaration(node))
    return describeConstructors(draft);
  const head = `${NAME}${subject.member!.optional ? "?" : ""}`;
  if (declarations.every(isMethodLike)) {
    addCalls(draft, "method", prefixOf(node) + head, declarations);
    return ["method"];
  }
  const types = declarations.flatMap((each) => (isMethodLike(each) ? [] : (writtenTypeOf(each) ?? [])));
  const [first] = types;
  if (first && ast.isTypeLiteralNode(first) && callsIn(first).length > 0) {
    addCalls(draft, "method", head, callsIn(first));
    return ["method", "property"];
  }
  // In a union, each variant declares the member for itself.
  const texts = new Set(types.map((type) => draft.written(type, "returns", literalsIn(type))));
  const text = `${prefixOf(node)}${head}${first ? `: ${[...texts].join(" | ")}` : ""}`;
  draft.addSignature("property", { text }, declarations);
  return piecesOf(first).some(ast.isFunctionTypeNode) ? ["property", "method"] : ["property"];
}
