import { ast, SymbolFlags, type TsSymbol, type Type } from "../../compiler/native.js";
import { hasInternalName, mainDoc, signatureText } from "../../model/describe.js";
import type { Labelled } from "../../model/item.js";
import type { Draft, Graph } from "../checker/graph.js";
import { symbolWith } from "../checker/item.js";
import { memberId } from "../checker/member-item.js";
import { declarationsOf, hasModifier, isClassLike } from "../checker/syntax.js";
import { commonVisibility } from "../checker/visibility.js";
import { templateNotes } from "./frameworks/angular.js";
import { tagNotes } from "./frameworks/custom-elements.js";
import { namesText } from "./further.js";
import { makersOf } from "./makers.js";

const FOR_SUBCLASSES = /\b(?:subclass|base \w* ?class|extend this)/i;

function isAbstract(node: ast.Node): boolean {
  return hasModifier(node, ast.ModifierFlags.Abstract);
}

/** The abstract members of a class, the protected ones too. */
function abstractLines(graph: Graph, instance: Type): string[] {
  const own = instance.getProperties().filter((symbol) => !graph.isPlatform(symbol));
  const abstract = own.filter((symbol) => declarationsOf([symbol]).some(isAbstract));
  return abstract.map((symbol) => {
    const id = memberId(graph, [symbol], { asWritten: false });
    const { name, kinds, signatures, visibility } = graph.item(id);
    const line = signatureText(signatures[0]!, { name, id, kind: kinds[0]! }).replace(/^abstract /, "");
    return visibility === "protected" ? `protected ${line}` : line;
  });
}

/** The protected methods of a class that is meant to be extended. Only `-p` lists them among its members. */
function overridable({ graph, item }: Draft, node: ast.Node, instance: Type): string[] {
  if (graph.job.private || !(isAbstract(node) || FOR_SUBCLASSES.test(mainDoc(item)?.prose ?? ""))) return [];
  const isOpen = (each: ast.Node): boolean => hasModifier(each, ast.ModifierFlags.Protected) && !isAbstract(each);
  const methods = instance
    .getProperties()
    .filter((symbol) => symbol.flags & SymbolFlags.Method && !graph.isPlatform(symbol));
  return methods
    .filter((symbol) => !hasInternalName(symbol.name) && declarationsOf([symbol]).some(isOpen))
    .map(({ name }) => name);
}

function hiddenConstructor({ ask }: Graph, symbol: TsSymbol): string | undefined {
  const signatures = ask.typeOf(symbol).getConstructSignatures();
  return commonVisibility(signatures.flatMap(({ declaration }) => declaration?.resolve() ?? []));
}

/** What the members of a class do not tell: how a template names it, and how to get one where `new` does not work. */
export function classNotes(draft: Draft): Labelled[] {
  const { graph } = draft;
  const symbol = symbolWith(draft, SymbolFlags.Class);
  const node = draft.declarations.find(isClassLike);
  if (draft.subject.constructs?.signatures.some((each) => each.isAbstract))
    return [{ label: "constructor", text: "of an abstract class, so only a subclass calls it, with super" }];
  if (!symbol || !node) return [];
  const instance = graph.ask.declaredTypeOf(symbol);
  const hidden = hiddenConstructor(graph, symbol);
  const makers = hidden || isAbstract(node) ? makersOf(graph, instance, true) : [];
  return [
    ...templateNotes(graph, node),
    ...tagNotes(graph, instance),
    { label: "constructor", text: hidden ? `${hidden}, so it is not for you to call with new` : "" },
    { label: "get one from", text: makers.join(", ") },
    { label: "a subclass must implement", text: isAbstract(node) ? abstractLines(graph, instance).join("; ") : "" },
    { label: "a subclass may override (-p)", text: namesText(overridable(draft, node, instance)) },
  ];
}
