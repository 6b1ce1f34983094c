import { ast, SymbolFlags as Flags, type TsSignature, type TsSymbol, type Type } from "../compiler/native.js";
import { type Export, exportMembers } from "../describe/exports.js";
import type { Graph } from "../describe/graph.js";
import { MEMBER, memberId } from "../describe/member-item.js";
import { declarationsOf, declaredName } from "../describe/syntax.js";
import { commonVisibility } from "../describe/visibility.js";
import { described, type Thing } from "./findings.js";
import { membersOf } from "./shapes.js";

export const NOMINAL = Flags.Class | Flags.Interface | Flags.Enum;

export function symbolOf({ symbols }: Thing, flags: number): TsSymbol | undefined {
  return symbols.find((symbol) => symbol.flags & flags);
}

/** A default export comes last, so that what also has a name is met under that. */
export function exportedThings(graph: Graph, exports: Export[]): Thing[] {
  const shown = exports.filter(({ symbols }) => symbols.length === 0 || symbols.some((each) => graph.isShown(each)));
  const things = shown.map((each): Thing => {
    const { name, symbols, alias, form } = each;
    const describe = () => described(graph, exportMembers(graph, [each], exports)[0]!);
    return { name, symbols, alias, runs: form !== "type" && form !== "default-type", describe };
  });
  return things.sort((a, b) => Number(a.name === "default") - Number(b.name === "default"));
}

/** A type that is mentioned, but not exported. */
export function declaredThing(graph: Graph, symbol: TsSymbol): Thing {
  const name = declaredName(symbol) ?? symbol.name;
  const describe = () => described(graph, { name, id: graph.idOfDeclared(symbol), form: "none" });
  return { name, symbols: [symbol], runs: false, describe };
}

/** The members of `type`, which is the type of `owner` or of its instances. */
export function memberThings(graph: Graph, type: Type, owner: Thing, isStatic: boolean): Thing[] {
  const owners = new Set(declarationsOf(owner.symbols));
  const isOwn = (symbol: TsSymbol): boolean =>
    !graph.isPlatform(symbol) &&
    declarationsOf([symbol]).some((node) => ast.findAncestor(node, (above) => owners.has(above)));
  // What a merged namespace exports is compared as its exports.
  const members = [...membersOf(graph, type)].filter(
    ([, { flags }]) => flags & MEMBER || !symbolOf(owner, Flags.Module),
  );
  return members.map(([name, symbol]) => {
    const isInherited = !isOwn(symbol);
    const describe = () => {
      const id = memberId(graph, [symbol], { asWritten: !isInherited && symbol.checkFlags === 0 });
      return described(graph, { name, id, static: isStatic || undefined, inherited: isInherited || undefined });
    };
    return { name, symbols: [symbol], runs: true, isInherited, describe };
  });
}

/** `type A<T> = B<T>`, perhaps with `const A: typeof B`, is how a class, interface or enum is exported by hand. */
export function seenThrough({ ask, checker }: Graph, thing: Thing): Thing {
  const alias = symbolOf(thing, Flags.TypeAlias);
  const type = alias && ask.declaredTypeOf(alias);
  const target = type?.getSymbol();
  if (!type || !target || !(target.flags & NOMINAL)) return thing;
  const passesOn = !type.isTypeReference() || checker.getTypeArguments(type).every((each) => each.isTypeParameter());
  const value = symbolOf(thing, Flags.Variable | Flags.Property);
  const isWhole = value ? ask.typeOf(value).getSymbol() === target : !(target.flags & Flags.Value) || !thing.runs;
  return passesOn && isWhole ? { ...thing, symbols: [target] } : thing;
}

/** The signatures by which users can construct a value. */
export function constructorsOf(graph: Graph, type: Type): readonly TsSignature[] {
  const isShown = ({ declaration }: TsSignature): boolean =>
    graph.job.private || !declaration || !commonVisibility([declaration.resolve()!]);
  return type.getConstructSignatures().filter(isShown);
}

/** Absent for a class that declares no constructor. */
export function constructorThing(graph: Graph, signatures: readonly TsSignature[]): Thing | undefined {
  if (signatures.length === 0 || signatures.some(({ declaration }) => !declaration)) return undefined;
  const name = "constructor";
  const describe = () =>
    described(graph, {
      name,
      id: graph.idOf(signatures[0], { name, symbols: [], constructs: { signatures, ofClass: true } }),
    });
  return { name, symbols: [], runs: true, describe };
}
