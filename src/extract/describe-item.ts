import ts from "typescript";
import { messageOf } from "../model/errors.js";
import { type Doc, type Item, type Kind, NAME } from "../model/item.js";
import { firstDefined } from "../util/collections.js";
import { describeCallable, describeConstructor } from "./describe-callable.js";
import { describeAlias, describeClass, describeEnum, describeInterface } from "./describe-type.js";
import { describeEnumMember, describeValue } from "./describe-value.js";
import { Draft } from "./draft.js";
import { exportMembers, exportsOf } from "./exports.js";
import type { Graph, Subject } from "./graph.js";
import { addProperties } from "./members.js";
import { commonVisibility, declarationsOf, plainName } from "./symbols.js";

const { SymbolFlags: Flags } = ts;

const MISSING_TARGET =
  "Its kind and type are unknown: it is re-exported from a module that is not installed or has no types.";

const KIND_FLAGS: [Kind, number][] = [
  ["class", Flags.Class],
  ["function", Flags.Function],
  ["method", Flags.Method],
  ["enum", Flags.Enum],
  ["interface", Flags.Interface],
  ["type", Flags.TypeAlias],
  ["const", Flags.EnumMember],
  ["namespace", Flags.Module],
];

function describeDeclarations(draft: Draft): void {
  const { item, subject, graph } = draft;
  const having = (flags: number): ts.Symbol | undefined => subject.symbols.find((symbol) => symbol.flags & flags);
  const isRetyped = subject.member?.retyped;
  for (const [kind, flags] of KIND_FLAGS) if (having(flags) && !isRetyped) draft.addKind(kind);

  const [classSymbol, callable, alias, face, enumeration, enumMember, namespace, value] = [
    Flags.Class,
    Flags.Function | Flags.Method,
    Flags.TypeAlias,
    Flags.Interface,
    Flags.Enum,
    Flags.EnumMember,
    Flags.Module,
    Flags.Variable | Flags.Property | Flags.Accessor,
  ].map(having);
  if (classSymbol) describeClass(draft, classSymbol);
  // JavaScript's constructor functions are both, and the class tells it better.
  if (callable && (!classSymbol || classSymbol.declarations?.some(ts.isClassLike))) {
    describeCallable(draft, callable.flags & Flags.Function ? "function" : "method");
  }
  if (enumeration) describeEnum(draft, enumeration);
  if (enumMember) describeEnumMember(draft, enumMember.valueDeclaration as ts.EnumMember);
  if (face && !classSymbol) describeInterface(draft, face);
  if (alias) describeAlias(draft, alias);
  if (value && !callable && !classSymbol) {
    const kinds = describeValue(draft, value);
    const leads = kinds[0] === "function" || item.kinds[0] === "namespace";
    item.kinds = [...new Set(leads ? [...kinds, ...item.kinds] : [...item.kinds, ...kinds])];
    if (leads) item.signatures.sort((a, b) => Number(!kinds.includes(a.kind)) - Number(!kinds.includes(b.kind)));
  }
  const container = namespace ?? enumeration;
  if (container && !graph.deferred.has(container)) {
    const taken = new Set(item.members.filter((member) => member.static || !classSymbol).map((member) => member.name));
    const exported = exportMembers(graph, exportsOf(graph.checker, container), subject.distance);
    item.members.push(...exported.filter(({ name }) => !taken.has(name)).map(({ form, ...member }) => member));
  }
  const blocks = namespace?.declarations?.filter((node) => ts.isModuleDeclaration(node) || ts.isSourceFile(node)) ?? [];
  if (namespace && item.signatures.length === 0)
    draft.addSignature("namespace", `namespace ${NAME}`, [subject.reexport, ...blocks]);
  else if (item.docs.length === 0) draft.addDoc(firstDefined(blocks, (node) => graph.docOf(node)));
}

/** The comment of the member that this one overrides or implements. */
function inheritedDoc(graph: Graph, node: ts.Declaration, name: string, seen: Set<ts.Node>): Doc | undefined {
  const owner = node.parent;
  if (seen.has(node) || !owner || !(ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner))) return undefined;
  if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static) return undefined;
  seen.add(node);
  const bases = (owner.heritageClauses ?? []).flatMap((clause) => [...clause.types]);
  const overridden = bases.flatMap(
    (base) => graph.checker.getTypeAtLocation(base).getProperty(name)?.declarations ?? [],
  );
  return firstDefined(overridden, (above) => graph.docOf(above) ?? inheritedDoc(graph, above, name, seen));
}

function ownerOf(node: ts.Node): string | undefined {
  const isOwner = (above: ts.Node): boolean =>
    ts.isClassLike(above) ||
    ts.isInterfaceDeclaration(above) ||
    ts.isTypeAliasDeclaration(above) ||
    ts.isVariableDeclaration(above);
  const assigned = ts.isBinaryExpression(node) ? node.left : node;
  const onPrototype = /^([\w$]+)\.prototype\b/.exec(ts.isPropertyAccessExpression(assigned) ? assigned.getText() : "");
  const owner = ts.findAncestor(node.parent, isOwner) as ts.NamedDeclaration | undefined;
  const name = onPrototype?.[1] ?? (owner?.name && ts.isIdentifier(owner.name) ? owner.name.text : undefined);
  return name && plainName(name);
}

function addContext(draft: Draft, declarations: ts.Declaration[]): void {
  const { item, subject, graph } = draft;
  const [first] = declarations;
  if (item.docs.length === 0 && subject.reexport) draft.addDoc(graph.docOf(subject.reexport));
  if (subject.reexport && subject.symbols.length === 0) item.docs.push({ prose: MISSING_TARGET });
  if (!first) return;
  if (item.docs.length === 0 && subject.member) {
    const doc = inheritedDoc(graph, first, subject.name, new Set());
    draft.addDoc(doc && { ...doc, deprecated: undefined });
  }
  if (subject.member || subject.constructs) item.owner = ownerOf(first);
  item.visibility = commonVisibility(declarations);
}

/** Describes one subject. A declaration that the compiler fails on costs only its own details. */
export function describeItem(graph: Graph, id: number, subject: Subject): Item {
  const draft = new Draft(graph, id, subject);
  const { item } = draft;
  const declarations = subject.constructs?.map(({ declaration }) => declaration!) ?? declarationsOf(subject.symbols);
  try {
    if (subject.constructs) {
      draft.addKind("method");
      describeConstructor(draft, subject.constructs);
    } else if (subject.shape) addProperties(draft, subject.shape);
    else describeDeclarations(draft);
    addContext(draft, declarations);
  } catch (error) {
    item.docs.push({
      prose: `tsgrox could not read all of this declaration (${messageOf(error)}). -s shows its source.`,
    });
  }
  if (item.kinds.length === 0) item.kinds.push(subject.member ? "property" : "const");
  if (item.signatures.length === 0) item.signatures.push({ text: NAME, kind: item.kinds[0]! });
  const main = declarations.toSorted((a, b) => Number(ts.isModuleDeclaration(a)) - Number(ts.isModuleDeclaration(b)));
  item.locations = main.map((node) => graph.packages.locate(node));
  return item;
}
