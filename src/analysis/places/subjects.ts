import {
  ast,
  SymbolFlags as Flags,
  type TsSignature,
  type TsSymbol,
  type Type,
  TypeFlags,
} from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import type { Graph } from "../../items/checker/graph.js";
import { MEMBER, memberId } from "../../items/checker/member-item.js";
import { isList, possibleTypes } from "../../items/checker/object-types.js";
import type { Use } from "../../items/checker/subject.js";
import { declarationsOf, fieldsOf } from "../../items/checker/syntax.js";
import { clip } from "../../model/describe.js";
import { NAME } from "../../model/item.js";
import type { Origin } from "../../model/mend.js";
import { originText } from "../../model/mend.js";
import { misfitsOfCall } from "../mend/misfits.js";
import { type Call, callOf, isElement, overloadsOf, symbolBehind, withReceiver } from "./calls.js";
import { nameOf } from "./locate.js";
import type { Reading } from "./reading.js";

const LONGEST_NAME = 60;
/** What these declare is the same wherever it is named. */
const FIXED = Flags.Function | Flags.Class | Flags.Enum | Flags.Module | Flags.Interface | Flags.TypeAlias;

/** The item for what stands at a place. */
export interface Found {
  id: number;
  name: string;
  /** The declared item that it is, or else the one that is its type. */
  origin?: Origin;
  remarks: string[];
}

function itemOfUse(graph: Graph, name: string, type: Type, use: Use): number {
  return graph.idOf(use, { name, symbols: [], use, part: { type, text: "", taken: new Set() } });
}

function remarkOn(origin: Origin | undefined, words: string): string[] {
  return origin?.query || (origin && !origin.isOwn) ? [`${words} ${originText(origin)}`] : [];
}

/** A declared item with the page that its own path has. */
function asDeclared({ graph, origins }: Reading, node: ast.Node, symbols: TsSymbol[]): Found {
  const [first] = symbols;
  const id = first!.flags & MEMBER ? memberId(graph, symbols, { asWritten: false }) : graph.idOfDeclared(first!);
  const origin = origins.of(first, withReceiver(node));
  const isHere = declarationsOf(symbols).includes(node.parent) && origin?.isOwn;
  return {
    id,
    name: ast.isStringLiteral(node) && !fieldsOf(node.parent).name ? "module" : nameOf(node),
    origin,
    remarks: isHere ? [] : remarkOn(origin, "this is"),
  };
}

/** The members that a key in an object or an attribute stands for, in the type that is wanted there. */
function wantedMembers(graph: Graph, name: ast.Node): TsSymbol[] {
  const { parent } = name;
  const isKey = fieldsOf(parent).name === name && !ast.isShorthandPropertyAssignment(parent);
  const holder = isKey ? parent.parent : undefined;
  if (!holder || !(ast.isObjectLiteralExpression(holder) || ast.isJsxAttributes(holder))) return [];
  const wanted = graph.checker.getContextualType(holder);
  const members = wanted ? possibleTypes(graph, wanted).flatMap((type) => type.getProperty(nameOf(name)) ?? []) : [];
  // A type that was inferred from this very object knows no more than it does.
  return [...new Set(members)].filter((member) => !declarationsOf([member]).includes(parent));
}

function declarationOf(signature: TsSignature): ast.Node | undefined {
  return signature.declaration?.resolve();
}

/** Undefined where the call fits no overload, or what is called has no type. */
function asCalled(
  { graph, origins }: Reading,
  node: ast.Node,
  call: Call,
  symbol: TsSymbol | undefined,
): Found | undefined {
  const signature = graph.checker.getResolvedSignature(call.node);
  const all = overloadsOf(graph, call);
  const at = all.findIndex((each) => declarationOf(each) === declarationOf(signature));
  if (
    !signature.declaration ||
    (all.length > 1 && (at < 0 || misfitsOfCall(graph, call, signature).some(({ kind }) => kind !== "doubt")))
  )
    return undefined;
  const declarations = symbol ? declarationsOf([symbol]) : [];
  const isNew = ast.isNewExpression(call.node);
  const kind = symbol && symbol.flags & MEMBER ? "method" : "function";
  const head = `${isNew ? "new " : ""}${NAME}`;
  const commented = [declarationOf(signature), ...declarations];
  const name = nameOf(node);
  // The statics of a class and the properties of a function have no part in a call.
  const id = itemOfUse(graph, name, graph.checker.getVoidType(), {
    kind,
    head,
    call: signature,
    declarations,
    commented,
  });
  const origin = origins.of(symbol, call.callee);
  const which = all.length > 1 ? `this call takes overload ${at + 1} of ${all.length}` : "";
  const remarks = remarkOn(origin, which ? `${which} of` : "this calls");
  return { id, name, origin, remarks: remarks.length > 0 || !which ? remarks : [which] };
}

/** The named type of a value, seen through `null` and lists. */
function typeSymbolOf(graph: Graph, type: Type): TsSymbol | undefined {
  const [only, other] = presentChoices(type);
  const alias = type.getAliasSymbol() ?? (other ? undefined : only?.getAliasSymbol());
  const symbol = alias ?? (only && !other && !isList(only) ? only.getSymbol() : undefined);
  const isNamed = symbol && symbol.flags & (Flags.Class | Flags.Interface | Flags.TypeAlias | Flags.Enum);
  // `Omit` and `Record` say nothing of what they are applied to.
  return isNamed && !(alias && graph.isBuiltIn(alias)) ? symbol : undefined;
}

function headOf(node: ast.Node, symbol: TsSymbol | undefined): Pick<Use, "kind" | "head"> {
  if (ast.isTypeNode(node) || (symbol && symbol.flags & Flags.TypeParameter)) return { kind: "type", head: "" };
  if (!symbol) return { kind: "const", head: "" };
  if (symbol.flags & MEMBER) return { kind: "property", head: `${NAME}: ` };
  const declared = ast.findAncestor(
    declarationsOf([symbol])[0],
    (above) => ast.isVariableDeclarationList(above) || ast.isFunctionLike(above),
  );
  const keyword = declared && ast.isVariableDeclarationList(declared) ? `${declared.getFirstToken()!.getText()} ` : "";
  return { kind: "const", head: `${keyword}${NAME}: ` };
}

/** The parameters of a callback are `any` where the call around it has failed. */
function untypedRemark(declaration: ast.Node | undefined, type: Type): string[] {
  const isInferred = declaration && ast.isParameterDeclaration(declaration) && !declaration.type;
  return isInferred && type.flags & TypeFlags.Any
    ? ["no type is written for it; if a call should give it one, --check tells why it does not"]
    : [];
}

/** A value or a type as it is here: narrowed, and with its type arguments. */
function asTyped({ graph, origins }: Reading, node: ast.Node, symbol: TsSymbol | undefined, type: Type): Found {
  const name = symbol ? nameOf(node) : clip(node.getText().replace(/\s+/g, " "), LONGEST_NAME);
  const declarations = symbol ? declarationsOf([symbol]) : [node];
  const ofType = typeSymbolOf(graph, type);
  const commented = [...(symbol ? declarations : []), ...declarationsOf(ofType ? [ofType] : [])];
  const id = itemOfUse(graph, name, type, { ...headOf(node, symbol), declarations, commented });
  const [own, typed] = [origins.of(symbol, withReceiver(node)), origins.of(ofType, node.getSourceFile())];
  const isLocal = own?.isOwn && declarations[0]?.getSourceFile() === node.getSourceFile();
  const remarks = [
    ...(isLocal ? [] : remarkOn(own, "this is")),
    ...remarkOn(typed, "its type is"),
    ...untypedRemark(declarations[0], type),
  ];
  return { id, name, origin: own?.query && !own.isOwn ? own : (typed ?? own), remarks };
}

function symbolAt(graph: Graph, node: ast.Node): TsSymbol | undefined {
  if (ast.isShorthandPropertyAssignment(node.parent))
    return graph.ask.resolve(graph.checker.getShorthandAssignmentValueSymbol(node.parent));
  return ast.isMemberName(node) || ast.isStringLiteral(node) ? symbolBehind(graph, node) : undefined;
}

/** Takes `a.b` for its `b`, and a type that is only a name for that name. */
function innermost(node: ast.Node): ast.Node {
  if (ast.isParenthesizedExpression(node)) return innermost(node.expression);
  if (ast.isPropertyAccessExpression(node)) return node.name;
  if (ast.isQualifiedName(node)) return node.right;
  return ast.isTypeReferenceNode(node) && !node.typeArguments ? innermost(node.typeName) : node;
}

/** The item for a name, an expression or a type in the program. */
export function subjectAt(reading: Reading, written: ast.Node): Found {
  const { graph } = reading;
  const node = innermost(written);
  const wanted = wantedMembers(graph, node);
  if (wanted.length > 0) return asDeclared(reading, node, wanted);
  const symbol = symbolAt(graph, node);
  const call = callOf(node);
  const isTag = call !== undefined && isElement(call);
  const called = call && !isTag ? asCalled(reading, node, call, symbol) : undefined;
  if (called) return called;
  const found = asNamed(reading, node, symbol, isTag);
  const isFailed = call && !isTag && overloadsOf(graph, call).length > 1;
  return isFailed ? { ...found, remarks: [...found.remarks, "this call fits no overload: --check tells why"] } : found;
}

function asNamed(reading: Reading, node: ast.Node, symbol: TsSymbol | undefined, isTag: boolean): Found {
  const { graph } = reading;
  const reference = ast.findAncestor(node.parent, (above) => !ast.isQualifiedName(above));
  if (reference && ast.isTypeReferenceNode(reference) && reference.typeArguments && reference.typeName.end === node.end)
    return asTyped(reading, reference, undefined, graph.ask.typesAt([reference])[0]!);

  const type = graph.ask.typesAt([withReceiver(node)])[0]!;
  const isValue =
    symbol !== undefined &&
    (symbol.flags & (Flags.Variable | MEMBER)) !== 0 &&
    !ast.isTypeReferenceNode(reference ?? node);
  const isFunction =
    isValue &&
    type === graph.ask.typeOf(symbol) &&
    presentChoices(type).some((each) => each.getCallSignatures().length > 0);
  const isDeclared = symbol && (isTag || isFunction || (symbol.flags & FIXED && !isValue));
  return isDeclared ? asDeclared(reading, node, [symbol]) : asTyped(reading, node, symbol, type);
}
