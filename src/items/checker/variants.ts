import { ast, SymbolFlags, type TsSymbol, type Type, TypeFlags } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import type { Doc, Member, Variant } from "../../model/item.js";
import { lowest } from "../../util/collections.js";
import { choiceComment } from "../comments/comment-source.js";
import { bodyOf } from "../comments/comments.js";
import type { Draft, Graph } from "./graph.js";
import { memberId, prepareMembers } from "./member-item.js";
import { namedSymbol } from "./object-types.js";
import { declarationsOf, plainName, propertyName, writtenTypeOf } from "./syntax.js";

const LITERAL = TypeFlags.Literal | TypeFlags.EnumLike;
const ABSENT = TypeFlags.Never | TypeFlags.Undefined;

interface Labels {
  discriminant?: string;
  labels: string[];
}

interface Candidate {
  name: string;
  /** Its literal values in each variant, where it has such. */
  values: (string | undefined)[];
}

export function literalText(graph: Graph, type: Type): string {
  const isPlain = (type.isStringLiteralType() || type.isNumberLiteralType()) && !(type.flags & TypeFlags.EnumLike);
  if (type.isUniqueESSymbolType()) return `typeof ${type.getSymbol()?.name}`;
  return isPlain ? JSON.stringify(type.value) : graph.text.printed(type);
}

function valuesOf(graph: Graph, symbol: TsSymbol | undefined): string | undefined {
  const all = symbol ? presentChoices(graph.ask.typeOf(symbol)) : [];
  const isLiteral = all.length > 0 && all.every(({ flags }) => flags & LITERAL);
  const isAnyBoolean = all.length === 2 && all.every(({ flags }) => flags & TypeFlags.BooleanLiteral);
  return isLiteral && !isAnyBoolean ? all.map((type) => literalText(graph, type)).join(" | ") : undefined;
}

/** The member whose literal values tell most variants apart. Words say more than `true` and `false`. */
function discriminantOf(graph: Graph, types: Type[]): Candidate | undefined {
  const sampled = [types[0]!, types.at(-1)!].flatMap((type) => type.getProperties());
  graph.ask.prepare(graph.ask.typesOf(sampled));
  const names = new Set(sampled.filter((symbol) => valuesOf(graph, symbol)).map(({ name }) => name));
  const candidates = [...names].map((name) => {
    const symbols = types.map((type) => graph.ask.propertyOf(type, name));
    graph.ask.typesOf(symbols.filter((symbol) => symbol !== undefined));
    return { name, values: symbols.map((symbol) => valuesOf(graph, symbol)) };
  });
  const distinct = ({ values }: Candidate): number => new Set(values.filter(Boolean)).size;
  const telling = candidates.filter(
    (each) => distinct(each) > 1 && 2 * each.values.filter(Boolean).length > types.length,
  );
  return lowest(
    lowest(telling, (each) => -distinct(each)),
    ({ values }) => Number(!values.join().includes('"')),
  )[0];
}

function typeNameOf(type: Type): string | undefined {
  const name = namedSymbol(type)?.name;
  return name && plainName(name);
}

/** A label for each variant of a union: its value of the discriminant, else its name, else its number. */
export function labelVariants(graph: Graph, types: Type[]): Labels {
  graph.ask.all(types, (type) => type.getProperties.gen());
  const discriminant = discriminantOf(graph, types);
  const labels = types.map((type, at) => discriminant?.values[at] ?? typeNameOf(type) ?? `#${at + 1}`);
  return { discriminant: discriminant?.name, labels };
}

/** The comments that stand before the choices of the unions that an item is declared with. */
function choiceDocs(draft: Draft): Map<Type, Doc | undefined> {
  const { graph, subject } = draft;
  const aliases = draft.graph.ask
    .typesOf(subject.member ? subject.symbols : [])
    .flatMap((type) => type.getAliasSymbol() ?? []);
  const written = [...draft.declarations, ...declarationsOf(aliases)].flatMap((node) => writtenTypeOf(node) ?? []);
  const docs = new Map<Type, Doc | undefined>();
  for (const union of written.filter(ast.isUnionTypeNode)) {
    for (const [at, choice] of union.types.entries()) {
      const raw = choiceComment(union, at);
      if (raw) docs.set(graph.ask.typesAt([choice])[0]!, graph.docs.parsed.parse(bodyOf(raw), graph.job.uncut));
    }
  }
  return docs;
}

function docOfType({ docs, job }: Graph, type: Type): Doc | undefined {
  const symbol = namedSymbol(type);
  const [node] = symbol ? declarationsOf([symbol]) : [];
  return node && docs.of(node, job.uncut);
}

/** The checker orders a union's types by rules of its own, and the author's order reads better. */
function inWrittenOrder(types: Type[]): number[] {
  const placeOf = (type: Type): { file: string; index: number } => {
    const last = type.isIntersectionType() ? type.getTypes().at(-1)! : type;
    const handle = (last.getSymbol() ?? last.getAliasSymbol())?.declarations[0];
    return { file: handle?.path ?? "", index: handle?.index ?? 0 };
  };
  const places = types.map(placeOf);
  const isOneFile = places.every(({ file }) => file === places[0]!.file);
  return [...types.keys()].sort((a, b) => (isOneFile ? places[a]!.index - places[b]!.index : a - b));
}

/** Describes each variant of a union by what sets it apart. The item's members must be listed already. */
export function addVariants(draft: Draft, types: Type[]): void {
  const { graph, item } = draft;
  const { discriminant, labels } = labelVariants(graph, types);
  const listed = new Map(item.members.map((member) => [member.name, member]));
  const differs = (member: Member): boolean =>
    member.only !== undefined || (graph.drafts[member.id]!.subject.symbols.length > 1 && typesDiffer(graph, member));
  for (const member of item.members) if (differs(member)) member.varies = true;
  const differing = new Set(item.members.filter(({ varies }) => varies).map(({ name }) => name));
  const docs = choiceDocs(draft);

  const variantOf = (at: number): Variant => {
    const type = types[at]!;
    const own = type
      .getProperties()
      .filter((symbol) => differing.has(propertyName(symbol)) && symbol.name !== discriminant);
    prepareMembers(graph, own, false);
    // `other?: never` is how authors keep a member of one variant out of the others.
    const present = own.filter(
      (symbol) => !(symbol.flags & SymbolFlags.Optional && graph.ask.typeOf(symbol).flags & ABSENT),
    );
    const members = present.map((symbol) => ({
      ...listed.get(propertyName(symbol))!,
      id: memberId(graph, [symbol], { asWritten: false }),
    }));
    return { label: labels[at]!, type: typeNameOf(type), doc: docs.get(type) ?? docOfType(graph, type), members };
  };
  item.discriminant = discriminant;
  item.variants = inWrittenOrder(types).map(variantOf);
}

function typesDiffer(graph: Graph, { id }: Member): boolean {
  const { symbols } = graph.drafts[id]!.subject;
  if (new Set(symbols.map(({ flags }) => flags & SymbolFlags.Optional)).size > 1) return true;
  if (!symbols.every(({ flags }) => flags & SymbolFlags.Method)) return new Set(graph.ask.typesOf(symbols)).size > 1;
  // Each declaration of a method has a type of its own. Only methods that no one signature serves set variants apart.
  return !graph.item(id).signatures.some(({ call }) => call);
}
