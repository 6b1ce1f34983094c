import { ast, SymbolFlags as Flags, type TsSignature, type TsSymbol, type Type } from "../../compiler/native.js";
import { type Export, exportMembers } from "../../items/checker/exports.js";
import type { Graph } from "../../items/checker/graph.js";
import { MEMBER, memberId } from "../../items/checker/member-item.js";
import { declarationsOf, declaredName } from "../../items/checker/syntax.js";
import { commonVisibility } from "../../items/checker/visibility.js";
import type { Described } from "../../model/change.js";
import type { Member } from "../../model/item.js";

export const NOMINAL = Flags.Class | Flags.Interface | Flags.Enum;

/** The name of an export or a member in one version, with what it stands for. */
export interface Binding {
  name: string;
  symbols: TsSymbol[];
  /** False for a class or a constant that is exported only as a type. */
  runs: boolean;
  /** The `export { a as b }` that gives the name. */
  alias?: TsSymbol;
  /** Absent for an export. */
  isInherited?: boolean;
  /** This is costly, and so is left until there is something to report. */
  describe(): Described;
}

export function described(graph: Graph, member: Omit<Member, "kind"> & Partial<Member>): Described {
  const item = graph.item(member.id);
  return { item, member: { kind: item.kinds[0]!, ...member } };
}

export function existsAtRunTime(form: Member["form"]): boolean {
  return form !== "type" && form !== "default-type";
}

export function symbolOf({ symbols }: Binding, flags: number): TsSymbol | undefined {
  return symbols.find((symbol) => symbol.flags & flags);
}

/** A default export comes last, so that what also has a name is met under that. */
export function exportedBindings(graph: Graph, exports: Export[]): Binding[] {
  const shown = exports.filter(({ symbols }) => symbols.length === 0 || symbols.some((each) => graph.isShown(each)));
  const bindings = shown.map((each): Binding => {
    const { name, symbols, alias, form } = each;
    const describe = () => described(graph, exportMembers(graph, [each], exports)[0]!);
    return { name, symbols, alias, runs: existsAtRunTime(form), describe };
  });
  return bindings.sort((a, b) => Number(a.name === "default") - Number(b.name === "default"));
}

/** A type that is mentioned, but not exported. */
export function declaredBinding(graph: Graph, symbol: TsSymbol): Binding {
  const name = declaredName(symbol) ?? symbol.name;
  const describe = () => described(graph, { name, id: graph.idOfDeclared(symbol), form: "none" });
  return { name, symbols: [symbol], runs: false, describe };
}

/** `symbols` are members of `owner` or of its instances, by name. */
export function memberBindings(
  graph: Graph,
  symbols: Map<string, TsSymbol>,
  owner: Binding,
  isStatic: boolean,
): Binding[] {
  const owners = new Set(declarationsOf(owner.symbols));
  const isOwn = (symbol: TsSymbol): boolean =>
    !graph.isPlatform(symbol) &&
    declarationsOf([symbol]).some((node) => ast.findAncestor(node, (above) => owners.has(above)));
  // What a merged namespace exports is compared as its exports.
  const members = [...symbols].filter(([, { flags }]) => flags & MEMBER || !symbolOf(owner, Flags.Module));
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
export function seenThrough({ ask, checker }: Graph, binding: Binding): Binding {
  const alias = symbolOf(binding, Flags.TypeAlias);
  const type = alias && ask.declaredTypeOf(alias);
  const target = type?.getSymbol();
  if (!type || !target || !(target.flags & NOMINAL)) return binding;
  const passesOn = !type.isTypeReference() || checker.getTypeArguments(type).every((each) => each.isTypeParameter());
  if (!passesOn) return binding;
  const value = symbolOf(binding, Flags.Variable | Flags.Property);
  const hasValueToo = binding.runs && (target.flags & Flags.Value) !== 0;
  const isWhole = value ? ask.typeOf(value).getSymbol() === target : !hasValueToo;
  return isWhole ? { ...binding, symbols: [target] } : binding;
}

/** The signatures by which users can construct a value. */
export function constructorsOf(graph: Graph, type: Type): readonly TsSignature[] {
  const isShown = ({ declaration }: TsSignature): boolean =>
    graph.job.private || !declaration || !commonVisibility([declaration.resolve()!]);
  return type.getConstructSignatures().filter(isShown);
}

/** Absent for a class that declares no constructor. */
export function constructorBinding(graph: Graph, signatures: readonly TsSignature[]): Binding | undefined {
  if (signatures.length === 0 || signatures.some(({ declaration }) => !declaration)) return undefined;
  const name = "constructor";
  const describe = () =>
    described(graph, {
      name,
      id: graph.idOf(signatures[0], { name, symbols: [], constructs: { signatures, ofClass: true } }),
    });
  return { name, symbols: [], runs: true, describe };
}
