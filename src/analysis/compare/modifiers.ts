import { ast, SymbolFlags as Flags, type TsSymbol, type Type } from "../../compiler/native.js";
import type { Graph } from "../../items/checker/graph.js";
import { declarationsOf, hasModifier } from "../../items/checker/syntax.js";
import { type Both, mapBoth, NEW, OLD } from "./both.js";
import type { Judge } from "./judge.js";
import { breaksReaders, fatal, reversedVerdict, type Verdict } from "./verdict.js";

function hasFlag(symbol: TsSymbol, flag: ast.ModifierFlags): boolean {
  return declarationsOf([symbol]).some((node) => hasModifier(node, flag));
}

export function isAbstract(symbol: TsSymbol): boolean {
  return hasFlag(symbol, ast.ModifierFlags.Abstract);
}

export function isProtected(symbol: TsSymbol): boolean {
  return hasFlag(symbol, ast.ModifierFlags.Protected);
}

/** What can be assigned to a member, which for a setter may be more than its getter gives. */
function writtenType({ ask }: Graph, symbol: TsSymbol): Type {
  const parameter = declarationsOf([symbol]).find(ast.isSetAccessorDeclaration)?.parameters[0];
  return (parameter && ask.typesAt([parameter])[0]) ?? ask.typeOf(symbol);
}

function judgeWriting(judge: Judge, symbols: Both<TsSymbol>): Verdict[] {
  if (!symbols.every(({ flags }) => flags & Flags.ClassMember)) return [];
  const [was, is] = mapBoth(symbols, (symbol, side) => judge.graphs[side].checker.isReadonlySymbol(symbol));
  const hadSetter = (symbols[OLD].flags & Flags.SetAccessor) !== 0;
  if (is && !was) return [breaksReaders(hadSetter ? "setter removed" : "now readonly")];
  if (was || !hadSetter) return [];
  const types = mapBoth(symbols, (symbol, side) => writtenType(judge.graphs[side], symbol));
  // A setter that takes just what its getter gives is judged with the member's type.
  if (types[OLD] === judge.graphs[OLD].ask.typeOf(symbols[OLD]) || types[OLD].isTypeParameter()) return [];
  return judge.types(...types, { type: "setter's parameter", member: "option" }).map(reversedVerdict);
}

/** How the use of a class or a member has changed, apart from its type. */
export function judgeModifiers(judge: Judge, symbols: Both<TsSymbol>): Verdict[] {
  if (isAbstract(symbols[NEW]) && !isAbstract(symbols[OLD])) return [fatal("now abstract")];
  if (isProtected(symbols[NEW]) && !isProtected(symbols[OLD])) return [fatal("now protected")];
  return judgeWriting(judge, symbols);
}
