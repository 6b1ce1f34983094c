import { ast, CheckFlags, SymbolFlags as Flags, type TsSymbol } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import { isCompilerGone } from "../../compiler/transport.js";
import { messageOf } from "../../model/errors.js";
import { includes } from "../../model/extent.js";
import type { Labelled } from "../../model/item.js";
import { type Kind, NAME } from "../../model/item.js";
import { isLibFile } from "../../store/tracked-files.js";
import { callsOfSubject, describeCallable, describeConstructor } from "./callable.js";
import type { Draft } from "./graph.js";
import { fieldsOf, isMethodLike, isOpen, ownerOf, writtenTypeOf } from "./syntax.js";
import {
  addNamelessSignatures,
  describeAlias,
  describeClass,
  describeEnum,
  describeInterface,
  hidesSignatures,
} from "./type.js";
import { describeUse } from "./use.js";
import { describeEnumMember, describeValue } from "./value.js";
import { definedChoices } from "./value-type.js";
import { commonVisibility } from "./visibility.js";
import { shownName, tidy } from "./written-text.js";

export const MISSING_TARGET =
  "Its kind and type are unknown: it is re-exported from a module that is not installed or has no types.";

const KIND_FLAGS: [Kind, number][] = [
  ["class", Flags.Class],
  ["function", Flags.Function],
  ["enum", Flags.Enum],
  ["interface", Flags.Interface],
  ["type", Flags.TypeAlias],
  ["const", Flags.EnumMember],
  ["namespace", Flags.Module],
];

export function symbolWith({ subject }: Draft, flags: number): TsSymbol | undefined {
  return subject.symbols.find((symbol) => symbol.flags & flags);
}

/** `Pick` and `Omit` make a property of a method, and leave its signatures as they were. */
function isMethod(draft: Draft): boolean {
  if (draft.subject.symbols.every(({ flags }) => flags & Flags.Method)) return true;
  if (draft.declarations.length === 0 || !draft.declarations.every(isMethodLike)) return false;
  const [first] = callsOfSubject(draft);
  return first !== undefined && draft.declarations.some((node) => node === first.declaration?.resolve());
}

function isDefault({ label }: Labelled): boolean {
  return label === "Default";
}

/** A mapped type keeps a member's comment, although the default in it may be of a type that the member no longer has. */
function isRetyped({ graph, subject, declarations }: Draft): boolean {
  const [symbol] = subject.symbols;
  const written = symbol!.checkFlags & CheckFlags.Mapped ? writtenTypeOf(declarations[0]) : undefined;
  if (!written || isOpen(declarations[0]!)) return false;
  const type = graph.ask.typeOf(symbol!);
  const declared = graph.ask.typesAt([written])[0]!;
  if (definedChoices(declared) === definedChoices(type)) return false;
  return !presentChoices(declared).some((choice) => graph.checker.isTypeAssignableTo(choice, type));
}

function describeMember(draft: Draft): void {
  const { item, subject, graph, declarations } = draft;
  item.optional = subject.member!.optional || undefined;
  if (item.optional && graph.job.target.settings?.exactOptional) item.takesUndefined = true;
  if (isMethod(draft)) {
    draft.addKind("method");
    describeCallable(draft, "method");
  } else item.kinds = describeValue(draft, subject.symbols);
  if (item.docs.length === 0 && declarations[0]) draft.addDoc(graph.docs.inheritedBy(declarations[0], draft.isFull));
  if (item.docs.some(({ tags }) => tags?.some(isDefault)) && isRetyped(draft))
    item.docs = item.docs.map((doc) => ({ ...doc, tags: doc.tags?.filter((tag) => !isDefault(tag)) }));
}

function describeVariable(draft: Draft, symbol: TsSymbol): void {
  const { item } = draft;
  const kinds = describeValue(draft, [symbol]);
  const leads = kinds[0] === "function" || item.kinds[0] === "namespace";
  item.kinds = [...new Set(leads ? [...kinds, ...item.kinds] : [...item.kinds, ...kinds])];
  if (leads) item.signatures.sort((a, b) => Number(!kinds.includes(a.kind)) - Number(!kinds.includes(b.kind)));
}

function describeNamespace(draft: Draft): void {
  const { item, subject } = draft;
  const blocks = draft.declarations.filter((node) => ast.isModuleDeclaration(node) || ast.isSourceFile(node));
  if (blocks.some(ast.isSourceFile)) item.isModule = true;
  if (item.signatures.length === 0)
    draft.addSignature("namespace", { text: `namespace ${NAME}` }, [subject.reexport, ...blocks]);
  for (const block of blocks) if (item.docs.length === 0) draft.addCommentOf(block);
}

/** A listing shows only a type's heading, so its calls and keys are worked out only where they are shown. */
function describeCallsAndKeys(draft: Draft, symbol: TsSymbol | undefined): void {
  if (!symbol || !(draft.isFull || includes(draft.graph.job.extent, "unshown calls"))) return;
  const type = draft.graph.ask.declaredTypeOf(symbol);
  if (symbol.flags & Flags.TypeAlias && !hidesSignatures(draft, type)) return;
  const kind = KIND_FLAGS.find(([, flags]) => symbol.flags & flags & Flags.Type)![0];
  addNamelessSignatures(draft, kind, type);
}

function describeDeclared(draft: Draft): void {
  const having = (flags: number): TsSymbol | undefined => symbolWith(draft, flags);
  for (const [kind, flags] of KIND_FLAGS) if (having(flags)) draft.addKind(kind);
  const [ofClass, ofInterface, ofAlias, ofEnum] = [Flags.Class, Flags.Interface, Flags.TypeAlias, Flags.Enum].map(
    having,
  );
  const variable = having(Flags.Variable | Flags.Property | Flags.Accessor);

  if (ofClass) describeClass(draft, ofClass);
  if (having(Flags.Function | Flags.Method)) {
    draft.addKind("function");
    describeCallable(draft, "function");
  }
  if (ofEnum) describeEnum(draft, ofEnum);
  for (const node of draft.declarations.filter(ast.isEnumMember)) describeEnumMember(draft, node);
  if (ofInterface && !ofClass) describeInterface(draft, ofInterface);
  if (ofAlias) describeAlias(draft, ofAlias);
  describeCallsAndKeys(draft, ofClass ?? ofInterface ?? ofAlias);
  if (variable && !having(Flags.Function | Flags.Class)) describeVariable(draft, variable);
  if (having(Flags.Module)) describeNamespace(draft);
}

function describePart(draft: Draft): void {
  const { text, doc, isOptional, withDefaults } = draft.subject.part!;
  draft.item.optional = isOptional || undefined;
  draft.item.withDefaults = withDefaults || undefined;
  draft.addKind("property");
  draft.item.signatures.push({ text, kind: "property", doc: draft.addDoc(doc) });
}

/** An item is an addition only if all of it is. Otherwise just the overloads that were added say so. */
function addAddition({ item, graph, declarations }: Draft): void {
  const additions = declarations.map((node) => graph.additionOf(node));
  if (additions.length === 0 || additions.includes(undefined)) return;
  item.addedBy = additions[0];
  for (const signature of item.signatures)
    if (signature.addedBy?.by === item.addedBy!.by) signature.addedBy = undefined;
}

function addContext(draft: Draft): void {
  const { item, subject, graph, declarations } = draft;
  const { reexport, symbols } = subject;
  // A deprecation on a re-export is about that name alone.
  const onReexport = item.docs.length === 0 && reexport && graph.docs.of(reexport, draft.isFull);
  if (onReexport && onReexport.deprecated === undefined) draft.addDoc(onReexport);
  if (reexport && symbols.length === 0) item.docs.push({ prose: MISSING_TARGET });
  if (!declarations[0]) return;
  const owner = subject.member || subject.constructs ? ownerOf(declarations[0]) : undefined;
  const file = declarations[0].getSourceFile();
  item.owner = owner && (isLibFile(file.fileName) ? owner : shownName(file, owner));
  item.visibility = commonVisibility(declarations);
  const decorators = declarations.flatMap((node) => fieldsOf(node).modifiers?.filter(ast.isDecorator) ?? []);
  if (decorators.length > 0) item.decorators = decorators.map((node) => tidy(node.getText()));
  addAddition(draft);
}

/** Gives an item its kinds, signatures and comments. A declaration that the compiler fails on costs only its own. */
export function describeItem(draft: Draft): void {
  const { item, subject, graph } = draft;
  try {
    if (subject.constructs) describeConstructor(draft);
    else if (subject.use) describeUse(draft);
    else if (subject.part) describePart(draft);
    else if (subject.member) describeMember(draft);
    else describeDeclared(draft);
    addContext(draft);
  } catch (error) {
    if (isCompilerGone(error)) throw error;
    const cause = messageOf(error).split("\n")[0];
    item.docs.push({ prose: `tsgrox could not read all of this declaration (${cause}). -s shows its source.` });
  }
  if (item.kinds.length === 0) item.kinds.push(subject.member ? "property" : "const");
  if (item.signatures.length === 0) item.signatures.push({ text: NAME, kind: item.kinds[0]! });
  const declarations = subject.part?.node ? [subject.part.node] : draft.declarations;
  const isLesser = (node: ast.Node): number =>
    Number(ast.isModuleDeclaration(node) || graph.additionOf(node) !== undefined);
  const main = declarations.length > 1 ? declarations.toSorted((a, b) => isLesser(a) - isLesser(b)) : declarations;
  item.locations = main.map((node) => graph.places.locate(node));
}
