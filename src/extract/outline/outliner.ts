import type { Member } from "../../model/item.js";
import { rawCommentOf } from "../comments/comment-source.js";
import { ast, SymbolFlags as Flags, type TsSymbol } from "../compiler/native.js";
import type { Draft } from "../describe/draft.js";
import type { Graph } from "../describe/graph.js";
import { addMembers, exportedMembers } from "../describe/members.js";
import { heritageOf, writtenTypeOf } from "../describe/syntax.js";
import { namelessElements, piecesOf, writtenMembers } from "./written-members.js";
import { namedBy } from "./written-value.js";

/** A helper of the package's own may keep, rename or drop the members of an object that it is given. */
function hidesMembers(node: ast.Node): boolean {
  if (ast.isVariableDeclaration(node) && !node.type) return !node.initializer;
  if (!ast.isTypeAliasDeclaration(node)) return ast.isExportAssignment(node);
  const isGivenObject = (piece: ast.TypeNode): boolean =>
    ast.isTypeReferenceNode(piece) && (piece.typeArguments ?? []).flatMap(piecesOf).some(ast.isTypeLiteralNode);
  return piecesOf(node.type).some(isGivenObject);
}

/** Whether a catalog can take an item's members from its text. Source leaves much to inference. */
export function isSpelledOut({ graph, subject, declarations }: Draft): boolean {
  if (subject.nodes) return true;
  if (!graph.isOutline || subject.member || subject.constructs) return false;
  return declarations.every((node) => node.getSourceFile().isDeclarationFile && !hidesMembers(node));
}

/** The types that a declaration takes all members from, as they are written. */
function basesOf(node: ast.Node): ast.Node[] {
  if (ast.isTypeAliasDeclaration(node) || ast.isVariableDeclaration(node))
    return piecesOf(writtenTypeOf(node)).filter((piece) => !ast.isTypeQueryNode(piece));
  const clauses = heritageOf(node).filter(({ token }) => token === ast.SyntaxKind.ExtendsKeyword);
  return clauses.flatMap(({ types }) => [...types]);
}

/** Lists members from the text of declaration files, each once. */
export class Outliner {
  private readonly opened = new Set<Draft>();
  /** The items whose bases have not been looked at yet. */
  private heirs: Draft[] = [];

  constructor(private readonly graph: Graph) {}

  /** Gives an item the members that it declares itself, and returns them. */
  open(draft: Draft): Member[] {
    if (this.opened.has(draft)) return [];
    this.list(draft);
    if (!draft.subject.member) this.heirs.push(draft);
    return draft.item.members;
  }

  /** The members of a base that nothing exports are listed under the first item that inherits them. Returns those. */
  inherit(): Member[] {
    const heirs = this.heirs.splice(0);
    // Resolving all names in one request is much faster than in one for each.
    namedBy(
      this.graph,
      heirs.flatMap(({ declarations }) => declarations.flatMap(basesOf)),
    );
    return heirs.flatMap((heir) => {
      const members = this.takenFromBases(heir).map((member): Member => ({ ...member, inherited: true }));
      addMembers(heir, members);
      return members;
    });
  }

  /** A member with no comment takes that of the member that it overrides or implements. */
  inheritComments(): void {
    const { drafts } = this.graph;
    for (const { item } of this.opened) {
      const above = (item.supertypes ?? []).flatMap(({ id }) => (id === undefined ? [] : drafts[id]!.item.members));
      const commented = new Map(
        above.flatMap(({ id, name }) => (drafts[id]!.item.docs[0] ? [[name, drafts[id]!]] : [])),
      );
      for (const { id, name, static: isStatic } of commented.size > 0 ? item.members : []) {
        const [heir, base] = [drafts[id]!, commented.get(name)];
        if (!base || isStatic || name === "constructor" || heir.item.docs.length > 0) continue;
        heir.addDoc({ ...base.item.docs[0]!, deprecated: undefined });
        heir.commented.push(...base.commented);
      }
    }
  }

  private list(draft: Draft): void {
    this.opened.add(draft);
    addMembers(draft, [...writtenMembers(draft), ...exportedMembers(draft, undefined)]);
    draft.commented.push(...namelessElements(draft).filter(rawCommentOf));
  }

  private takenFromBases({ declarations }: Draft): Member[] {
    const { graph } = this;
    const isWorthOpening = (symbol: TsSymbol): boolean =>
      (symbol.flags & (Flags.Class | Flags.Interface | Flags.TypeAlias)) !== 0 && !graph.isPlatform(symbol);
    return namedBy(graph, declarations.flatMap(basesOf))
      .filter(isWorthOpening)
      .flatMap((symbol) => {
        const base = graph.drafts[graph.idOfDeclared(symbol)]!;
        if (this.opened.has(base) || !isSpelledOut(base)) return [];
        this.list(base);
        const ofInstances = base.item.members.filter(
          ({ id, name, static: isStatic }) => graph.drafts[id]!.subject.member && !isStatic && name !== "constructor",
        );
        return [...ofInstances, ...this.takenFromBases(base)];
      });
  }
}
