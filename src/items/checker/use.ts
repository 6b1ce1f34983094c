import { printCall } from "../../model/type-syntax.js";
import { printedCall } from "./call-text.js";
import type { Draft } from "./graph.js";
import { printedText } from "./value-type.js";

/** Something in the project's code, with the type that it has there. A call has the one signature that it takes. */
export function describeUse(draft: Draft): void {
  const { subject } = draft;
  const { kind, head, call, commented } = subject.use!;
  const { type } = subject.part!;
  draft.addKind(kind);
  if (call) {
    draft.inferred.push(["returns", call.getReturnType()]);
    draft.addSignature(kind, { text: head + printCall(printedCall(draft, call)) }, commented, true);
  } else draft.addSignature(kind, { text: head + printedText(draft, type) }, commented);
}
