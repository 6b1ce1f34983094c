import { type ast, CheckFlags, type TsSymbol, type Type, TypeFlags } from "../../compiler/native.js";
import { choices } from "../../compiler/questions.js";
import { choicesOf } from "../../model/type-syntax.js";
import type { Draft } from "./graph.js";
import { declarationsOf, isMethodLike, isOpen, mentionsAny, typeParametersIn, writtenTypeOf } from "./syntax.js";
import { literalsIn } from "./type.js";

const LONGEST_VALUE = 80;
const MOST_INLINE_MEMBERS = 4;
const COMPUTED = CheckFlags.Mapped | CheckFlags.ReverseMapped | CheckFlags.Synthetic;

/** Whether a symbol's type may be another than its declaration says, so that the checker must be asked. */
export function mayBeRetyped(symbol: TsSymbol, asWritten: boolean): boolean {
  if (symbol.checkFlags & COMPUTED || symbol.declarations.length === 0) return true;
  return !asWritten && (symbol.checkFlags & CheckFlags.Instantiated) !== 0 && declarationsOf([symbol]).some(isOpen);
}

export function withoutUndefined(text: string): string {
  const defined = text.replace(/ \| undefined$/, "");
  const [, inner] = /^\((.*)\)$/.exec(defined) ?? [];
  return inner && isBalanced(inner) ? inner : defined;
}

function isBalanced(text: string): boolean {
  let depth = 0;
  for (const [bracket] of text.matchAll(/[()]/g)) {
    depth += bracket === "(" ? 1 : -1;
    if (depth < 0) return false;
  }
  return true;
}

export function definedChoices(type: Type): string {
  const defined = choices(type).filter(({ flags }) => !(flags & TypeFlags.Undefined));
  return defined.map(({ id }) => id).join();
}

/** Whether the type that a declaration spells out is the one that the member has here. */
function holds({ graph, subject }: Draft, written: ast.TypeNode, type: Type): boolean {
  const declared = graph.ask.typesAt([written])[0]!;
  if (declared === type) return true;
  // `Required` takes `undefined` away, and then the text would promise too little.
  if (subject.member?.optional && definedChoices(declared) === definedChoices(type)) return true;
  const printed = withoutUndefined(graph.text.printed(type));
  return mentionsAny(printed, typeParametersIn(written)) && printed === withoutUndefined(graph.text.printed(declared));
}

/** The author's own text of a value's type, where that is true of it here. */
export function validTypeNode(draft: Draft, symbol: TsSymbol): ast.TypeNode | undefined {
  const nodes = draft.subject.member ? declarationsOf([symbol]) : draft.valueDeclarations();
  // One variant of a union may have a method where another has a property. What a method spells out is its result.
  const written = isMethodLike(nodes[0]) ? undefined : writtenTypeOf(nodes[0]);
  const { member } = draft.subject;
  if (!written || !member || !mayBeRetyped(symbol, member.asWritten)) return written;
  return holds(draft, written, draft.graph.ask.typeOf(symbol)) ? written : undefined;
}

function writtenText(draft: Draft, written: ast.TypeNode): string {
  const { member, symbols } = draft.subject;
  const large = literalsIn(written).filter((literal) => !member || literal.members.length > MOST_INLINE_MEMBERS);
  return draft.written(written, "returns", symbols.length > 1 && member ? [] : large);
}

export function printedText(draft: Draft, type: Type): string {
  // `Required` takes `undefined` from a type parameter by an intersection that says nothing to a reader.
  const printed = draft.printed(type, "returns").replace(/^([A-Z][\w$]*) & \{\}$/, "$1");
  const text = draft.subject.member?.optional ? withoutUndefined(printed) : printed;
  const isLongObject = text.length > LONGEST_VALUE && /^\{.*\}$/.test(text) && !draft.graph.text.uncut;
  const isListed = isLongObject && choicesOf(text).length === 1 && /^\{ (?:readonly )?[\w$"]/.test(text);
  return isListed ? "{ … }" : text;
}

function symbolTypeText(draft: Draft, symbol: TsSymbol): string {
  const written = validTypeNode(draft, symbol);
  return written ? writtenText(draft, written) : printedText(draft, draft.graph.ask.typeOf(symbol));
}

/** The union of some printed types. With `isOptional`, a `?` says already that it may be undefined. */
export function unionOfTexts(texts: string[], isOptional = false): string {
  const possible = [...new Set(texts)].filter((text) => text !== "never");
  if (possible.length <= 1) return possible[0] ?? "never";
  const all = [...new Set(possible.flatMap(choicesOf))];
  const isBoolean = all.includes("boolean") || (all.includes("true") && all.includes("false"));
  const folded = new Set(all.map((choice) => (isBoolean && /^(?:true|false)$/.test(choice) ? "boolean" : choice)));
  if (isOptional && folded.size > 1) folded.delete("undefined");
  return [...folded].join(" | ");
}

/** The type of a value. That of a union's member is the union of its types in the variants. */
export function typeTextOf(draft: Draft, symbols: TsSymbol[]): string {
  const texts = symbols.map((symbol) => symbolTypeText(draft, symbol));
  return unionOfTexts(texts, draft.subject.member?.optional);
}
