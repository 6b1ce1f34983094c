import { ast, CheckFlags, type TsSignature } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import { includes } from "../../model/extent.js";
import { type Kind, NAME } from "../../model/item.js";
import { printCall } from "../../model/type-syntax.js";
import { rawCommentOf } from "../comments/comment-source.js";
import { callLine, resolvedCall, writtenCall } from "./call-text.js";
import type { Draft } from "./graph.js";
import { fieldsOf, hasModifier, inJavaScript, isAccessor, isOpen } from "./syntax.js";
import { describeCommonMethod } from "./variant-members.js";

export function prefixOf(node: ast.Node | undefined): string {
  const abstract = hasModifier(node, ast.ModifierFlags.Abstract) ? "abstract " : "";
  return `${abstract}${hasModifier(node, ast.ModifierFlags.Readonly) ? "readonly " : ""}`;
}

/** The signatures that a function or method can be called with, in any variant of its owner. */
export function callsOfSubject({ graph, subject }: Draft): TsSignature[] {
  return graph.ask
    .typesOf(subject.symbols)
    .flatMap(presentChoices)
    .flatMap((type) => type.getCallSignatures());
}

export function hasDeprecation(node: ast.Node | undefined): boolean {
  return node !== undefined && (rawCommentOf(node)?.includes("@deprecated") ?? false);
}

export function isDeprecated({ declaration }: TsSignature): boolean {
  return hasDeprecation(declaration?.resolve());
}

function needsChecker({ subject }: Draft, nodes: ast.Node[]): boolean {
  if (nodes.length === 0 || nodes.some(inJavaScript)) return true;
  const isMapped = subject.symbols.some(({ checkFlags }) => checkFlags & CheckFlags.Mapped);
  return isMapped || (subject.member?.asWritten === false && nodes.some(isOpen));
}

/** Takes the comment of an overload that gets no line, and the types that it names. */
function addUnshown(draft: Draft, overload: ast.Node): void {
  draft.addCommentOf(overload);
  if (ast.isFunctionLike(overload) && !inJavaScript(overload)) writtenCall(draft, overload as ast.SignatureDeclaration);
}

/** Adds a line for each signature. Printing one takes the checker long, so a listing gets only the line that it shows. */
export function addResolvedCalls(
  draft: Draft,
  { kind, head, commented }: { kind: Kind; head: string; commented: (ast.Node | undefined)[] },
  signatures: readonly TsSignature[],
): void {
  const isListed = !includes(draft.graph.job.extent, "overloads") && !draft.isFull;
  const lead = isListed ? (signatures.find((each) => !isDeprecated(each)) ?? signatures[0]) : undefined;
  for (const signature of signatures) {
    const node = signature.declaration?.resolve();
    // `/** @deprecated */ const dial = connect` is deprecated, whatever the comment of `connect` says.
    const nodes = commented.some(hasDeprecation) ? [...commented, node] : [node, ...commented];
    if (!lead || signature === lead) draft.addSignature(kind, callLine(draft, head, signature), nodes, true);
    else if (node) addUnshown(draft, node);
  }
}

/** A function's or method's overloads. */
export function describeCallable(draft: Draft, kind: "function" | "method"): void {
  const nodes = draft.declarations.filter(
    (node): node is ast.SignatureDeclaration => ast.isFunctionLike(node) && !isAccessor(node),
  );
  const optional = draft.subject.member?.optional ? "?" : "";
  const head = kind === "function" ? `function ${NAME}` : `${prefixOf(nodes[0])}${NAME}${optional}`;
  if (draft.subject.member && draft.subject.symbols.length > 1) {
    describeCommonMethod(draft, head);
    return;
  }
  // Callers cannot see the signature of an overloaded function's body, but its comment may serve them all.
  const overloads = nodes.filter((node) => !fieldsOf(node).body);
  const body = nodes.find((node) => !overloads.includes(node));
  if (needsChecker(draft, nodes)) {
    addResolvedCalls(draft, { kind, head, commented: [body] }, callsOfSubject(draft));
    return;
  }
  for (const node of overloads.length > 0 ? overloads : nodes)
    draft.addSignature(kind, { text: head + printCall(writtenCall(draft, node)) }, [node, body], true);
}

export function describeConstructor(draft: Draft): void {
  const { signatures, ofClass } = draft.subject.constructs!;
  draft.addKind("method");
  for (const signature of signatures) {
    // A class's constructor returns the class, whatever its base's signature says.
    const line = ofClass
      ? { text: `constructor(${resolvedCall(draft, signature).call.parameters.join(", ")})` }
      : callLine(draft, "new ", signature);
    draft.addSignature("method", line, [signature.declaration?.resolve()], true);
  }
}
