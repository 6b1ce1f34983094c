import type { ast } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import { type CallSyntax, printCall } from "../../model/type-syntax.js";
import { uniqueBy } from "../../util/collections.js";
import { rawCommentOf } from "../comments/comment-source.js";
import { lineOf, resolvedCall } from "./call-text.js";
import type { Draft, SignatureText } from "./graph.js";
import { ownerOf } from "./syntax.js";
import { unionOfTexts } from "./value-type.js";

// A member that several variants of a union declare is one item, and these functions describe it.

const PARAMETER_NAME = /^(\.\.\.)?(?!this:)[\w$]+/;
const PREDICATE = /^: (?:asserts |[\w$]+ is )/;

/** One variant's comment is not true of the others. So the base's speaks for all, and each other says whose it is. */
function addVariantComments(draft: Draft, nodes: ast.Node[]): void {
  const { docs } = draft.graph;
  const commented = nodes.filter(rawCommentOf);
  if (new Set(commented.map(rawCommentOf)).size === 1) {
    draft.item.signatures[0]!.doc = draft.addCommentOf(commented[0]!);
    return;
  }
  draft.item.signatures[0]!.doc = draft.addDoc(docs.inheritedBy(nodes[0]!, draft.isFull));
  for (const node of draft.isFull || draft.item.docs.length === 0 ? commented : []) {
    const doc = docs.of(node, draft.isFull);
    const owner = ownerOf(node);
    draft.addDoc(doc && { ...doc, deprecated: undefined, prose: `In ${owner ?? "one variant"}: ${doc.prose}` });
  }
}

/** Adds the one line that stands for the declarations `nodes` in all variants. */
export function addCommonLine(
  draft: Draft,
  { kind, line, call }: { kind: "property" | "method"; line: SignatureText; call?: true },
  nodes: ast.Node[],
): void {
  const differ = new Set(nodes.map(rawCommentOf)).size > 1;
  draft.addSignature(kind, line, differ ? [] : nodes, call);
  if (differ) addVariantComments(draft, nodes);
}

/** What a call takes. The names of parameters mean nothing to a caller, and variants often differ in them alone. */
function inputOf(call: CallSyntax): string {
  const parameters = call.parameters.map((parameter) => parameter.replace(PARAMETER_NAME, "$1"));
  return printCall({ ...call, parameters, tail: "" });
}

function resultOf({ tail }: CallSyntax): string {
  return tail.replace(/^: /, "") || "any";
}

/** The type of a method with these overloads. */
function functionType(overloads: CallSyntax[]): string {
  const [only, other] = overloads;
  if (only && !other) return `(${printCall({ ...only, tail: ` => ${resultOf(only)}` })})`;
  return `{ ${overloads.map(printCall).join("; ")} }`;
}

/** The one call that serves for variants which take the same and differ only in what they return. */
function mergedCall(variants: CallSyntax[][]): CallSyntax | undefined {
  const calls = variants.flat();
  const takeSame = calls.length === variants.length && new Set(calls.map(inputOf)).size === 1;
  if (!takeSame || calls.some(({ tail }) => PREDICATE.test(tail))) return undefined;
  return { ...calls[0]!, tail: `: ${unionOfTexts(calls.map(resultOf))}` };
}

/** Variants that disagree on a method give it a union of function types. Those are no overloads: a call must fit all. */
export function describeCommonMethod(draft: Draft, head: string): void {
  const signatures = draft.graph.ask
    .typesOf(draft.subject.symbols)
    .map((type) => presentChoices(type).flatMap((choice) => choice.getCallSignatures()));
  const resolved = signatures.map((overloads) => overloads.map((signature) => resolvedCall(draft, signature)));
  const distinct = uniqueBy(
    resolved.map((overloads) => overloads.map(({ call }) => call)),
    (overloads) => overloads.map((call) => inputOf(call) + call.tail).join(),
  );
  if (distinct.length === 1) {
    for (const overloads of signatures) {
      for (const [at, { declaration }] of overloads.entries())
        draft.addSignature("method", lineOf(head, resolved[0]![at]!), [declaration?.resolve()], true);
    }
    return;
  }
  const merged = mergedCall(distinct);
  const text = merged ? head + printCall(merged) : `${head}: ${distinct.map(functionType).join(" | ")}`;
  addCommonLine(draft, { kind: "method", line: { text }, call: merged && true }, draft.declarations);
}
