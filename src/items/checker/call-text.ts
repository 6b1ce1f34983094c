import { ast, type TsSignature } from "../../compiler/native.js";
import { type CallSyntax, parseCall, printCall } from "../../model/type-syntax.js";
import type { Draft, SignatureText } from "./graph.js";
import { fieldsOf, inJavaScript, isOpen, mentionsAny, ownerOf, plainName, typeParametersIn } from "./syntax.js";
import { shownName, tidy } from "./written-text.js";

const LONGEST_DEFAULT = 40;

/** A signature as the checker resolved it, and as it is declared where that differs. */
interface ResolvedCall {
  call: CallSyntax;
  declared?: CallSyntax;
}

export function typeParametersOf(draft: Draft, node: ast.Node): string[] {
  return (fieldsOf(node).typeParameters ?? []).map((parameter) =>
    draft.written(parameter).replace(parameter.name.text, () => plainName(parameter.name.text)),
  );
}

export function typeParametersText(draft: Draft, node: ast.Node): string {
  const parameters = inJavaScript(node)
    ? (fieldsOf(node).typeParameters ?? []).map(({ name }) => name.text)
    : typeParametersOf(draft, node);
  return parameters.length > 0 ? `<${parameters.join(", ")}>` : "";
}

/** In a declaration file, a type that is left out is one that nobody wrote, and so it stays out. */
function isInferred(node: ast.Node): boolean {
  return fieldsOf(node).type === undefined && !node.getSourceFile().isDeclarationFile;
}

function parameterText(draft: Draft, parameter: ast.ParameterDeclaration): string {
  const name = ast.isIdentifier(parameter.name) ? plainName(parameter.name.text) : tidy(parameter.name.getText());
  const initial = parameter.initializer && tidy(parameter.initializer.getText());
  const isCut = initial && initial.length > LONGEST_DEFAULT && !draft.graph.text.uncut;
  const value = initial ? ` = ${isCut ? "…" : initial}` : "";
  const head = `${parameter.dotDotDotToken ? "..." : ""}${name}${parameter.questionToken ? "?" : ""}`;
  if (parameter.type) return `${head}: ${draft.written(parameter.type, "accepts")}${value}`;
  if (!isInferred(parameter)) return head + value;
  return `${head}: ${draft.printed(draft.graph.ask.typesAt([parameter])[0]!, "accepts")}${value}`;
}

function returnText(draft: Draft, node: ast.SignatureDeclaration): string {
  if (ast.isConstructorDeclaration(node) || ast.isSetAccessorDeclaration(node)) return "";
  if (node.type) return `: ${draft.written(node.type, "returns")}`;
  if (!isInferred(node)) return "";
  return `: ${draft.printed(draft.graph.checker.getSignatureFromDeclaration(node).getReturnType(), "returns")}`;
}

/** `<T>(a: T): R` as written, with the types that source code leaves out inferred. */
export function writtenCall(draft: Draft, node: ast.SignatureDeclaration): CallSyntax {
  return {
    head: "",
    typeParameters: typeParametersOf(draft, node),
    parameters: node.parameters.map((parameter) => parameterText(draft, parameter)),
    tail: returnText(draft, node),
  };
}

export function printedCall(draft: Draft, signature: TsSignature): CallSyntax {
  const text = draft.graph.text.printedCall(signature);
  const call = parseCall(text) ?? { head: text, typeParameters: [], parameters: [], tail: "" };
  // The checker adds to each optional parameter what its `?` says already.
  const parameters = call.parameters.map((parameter) => parameter.replace(/^([\w$]+\?: .*) \| undefined$/, "$1"));
  return { ...call, parameters };
}

/** In JavaScript, `any` stands for a type that nobody wrote. */
function withoutAny({ parameters, tail, ...call }: CallSyntax): CallSyntax {
  const bare = (text: string): string => text.replace(/: any$/, "");
  return { ...call, parameters: parameters.map(bare), tail: bare(tail) };
}

/** The author's text for each piece that names no type parameter of the base, and the checker's for the others. */
function fillIn(written: CallSyntax, printed: CallSyntax, outer: string[], inferredTail: boolean): CallSyntax {
  const pick = (own: string[], filled: string[]): string[] =>
    own.length === filled.length ? own.map((piece, at) => (mentionsAny(piece, outer) ? filled[at]! : piece)) : filled;
  return {
    head: "",
    typeParameters: pick(written.typeParameters, printed.typeParameters),
    parameters: pick(written.parameters, printed.parameters),
    tail: written.tail && (inferredTail || mentionsAny(written.tail, outer)) ? printed.tail : written.tail,
  };
}

/** A base class that is exported under another name may be declared under that of its subclass. */
function withShownNames(call: CallSyntax, node: ast.Node): CallSyntax {
  const declared = ownerOf(node);
  const shown = declared && shownName(node.getSourceFile(), declared);
  if (!shown || shown === declared || !mentionsAny(node.getText(), [declared])) return call;
  const rename = (text: string): string => text.replace(/[\w$]+/g, (word) => (word === declared ? shown : word));
  return { ...call, parameters: call.parameters.map(rename), tail: rename(call.tail) };
}

export function resolvedCall(draft: Draft, signature: TsSignature): ResolvedCall {
  const node = signature.declaration?.resolve() as ast.SignatureDeclaration | undefined;
  if (!node || !ast.isFunctionLike(node)) return { call: printedCall(draft, signature) };
  if (inJavaScript(node)) return { call: withoutAny(printedCall(draft, signature)) };
  const written = writtenCall(draft, node);
  if (signature.target === undefined || !isOpen(node)) return { call: written };

  const outer = typeParametersIn(node.parent).map(plainName);
  const printed = printedCall(draft, signature);
  // A subtype often hands its base type parameters of the same names, and then the author's text still holds.
  const isUnchanged =
    mentionsAny(printCall(printed), outer) &&
    printCall(printed) === printCall(printedCall(draft, draft.graph.checker.getSignatureFromDeclaration(node)));
  return isUnchanged
    ? { call: written }
    : { call: fillIn(written, withShownNames(printed, node), outer, isInferred(node)), declared: written };
}

export function lineOf(head: string, { call, declared }: ResolvedCall): SignatureText {
  const text = head + printCall(call);
  const before = declared && head + printCall(declared);
  return { text, declared: before === text ? undefined : before };
}

export function callLine(draft: Draft, head: string, signature: TsSignature): SignatureText {
  return lineOf(head, resolvedCall(draft, signature));
}
