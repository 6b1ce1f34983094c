import { ast, type TsSignature, type Type, TypeFlags } from "../../compiler/native.js";
import { fieldsOf } from "../../items/checker/syntax.js";
import { type Both, mapBoth, NEW } from "./both.js";
import type { Judge } from "./judge.js";
import { thisTypeOf } from "./shapes.js";
import { breaksReaders, breaksWriters, harmless, reversedVerdict, unknown, type Verdict } from "./verdict.js";

const ADDED = "new this parameter";

/** A method is called on its owner, which is most likely what it now asks for. */
function judgeAdded(signature: TsSignature, type: Type): Verdict {
  if (type.flags & (TypeFlags.AnyOrUnknown | TypeFlags.Void)) return harmless(ADDED);
  const node = signature.declaration?.resolve();
  if (!node || !(ast.isMethodDeclaration(node) || ast.isMethodSignatureDeclaration(node))) return breaksReaders(ADDED);
  const isOwner = type.getSymbol()?.declarations.some((each) => each.resolve() === node.parent);
  const isForEveryInstance = type.isTypeParameter() || !fieldsOf(node.parent).typeParameters;
  return isOwner && isForEveryInstance ? harmless(ADDED) : unknown(ADDED);
}

/** What a function must be called on, and what a callback finds as `this`. */
export function judgeThis(judge: Judge, signatures: Both<TsSignature>): Verdict[] {
  const [old, now] = mapBoth(signatures, (signature, side) => thisTypeOf(judge.graphs[side], signature));
  if (old && now) return judge.types(old, now, { type: "this", member: "member of this" }).map(reversedVerdict);
  if (now) return [judgeAdded(signatures[NEW], now)];
  if (!old) return [];
  return [(old.flags & TypeFlags.Void ? harmless : breaksWriters)("this parameter removed")];
}
