import { NAME } from "../../model/item.js";
import { printCall } from "../../model/type-syntax.js";
import { ast, CheckFlags, type TsSignature } from "../compiler/native.js";
import { presentChoices } from "../compiler/questions.js";
import { callLine, resolvedCall, writtenCall } from "./call-text.js";
import type { Draft } from "./draft.js";
import { fieldsOf, hasModifier, inJavaScript, isAccessor, isOpen } from "./syntax.js";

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

function needsChecker({ subject }: Draft, nodes: ast.Node[]): boolean {
  if (nodes.length === 0 || nodes.some(inJavaScript)) return true;
  const isMapped = subject.symbols.some(({ checkFlags }) => checkFlags & CheckFlags.Mapped);
  return isMapped || (subject.member?.asWritten === false && nodes.some(isOpen));
}

/** A function's or method's overloads. */
export function describeCallable(draft: Draft, kind: "function" | "method"): void {
  const nodes = draft.declarations.filter(
    (node): node is ast.SignatureDeclaration => ast.isFunctionLike(node) && !isAccessor(node),
  );
  const optional = draft.subject.member?.optional ? "?" : "";
  const head = kind === "function" ? `function ${NAME}` : `${prefixOf(nodes[0])}${NAME}${optional}`;
  // Callers cannot see the signature of an overloaded function's body, but its comment may serve them all.
  const overloads = nodes.filter((node) => !fieldsOf(node).body);
  const body = nodes.find((node) => !overloads.includes(node));
  if (needsChecker(draft, nodes)) {
    for (const signature of callsOfSubject(draft))
      draft.addSignature(kind, callLine(draft, head, signature), [signature.declaration?.resolve(), body], true);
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
