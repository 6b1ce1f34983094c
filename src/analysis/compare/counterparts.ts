import { ast, SymbolFlags as Flags, type TsSymbol, type Type } from "../../compiler/native.js";
import { declarationsOf, declaredName, fieldsOf, isOpen } from "../../items/checker/syntax.js";
import { cached } from "../../util/collections.js";
import { type Both, mapBoth, NEW, OLD } from "./both.js";
import { References } from "./references.js";
import type { Version } from "./versions.js";

const NAMED = Flags.Type | Flags.Function | Flags.Variable | Flags.Module;
const COMMENT_OR_STRING = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`|\/\*[\s\S]*?\*\/|\/\/.*|\s+/g;

function codeOf(node: ast.Node): string {
  return node.getText().replace(COMMENT_OR_STRING, (text) => (/^["'`]/.test(text) ? text : ""));
}

/** Whether its text says all about a declaration's type: in source, that may be inferred from code elsewhere. */
function isSpelledOut(node: ast.Node): boolean {
  if (ast.isSourceFile(node)) return false;
  return node.getSourceFile().isDeclarationFile || ast.isInterfaceDeclaration(node) || ast.isTypeAliasDeclaration(node);
}

function isSameDeclaration(before: TsSymbol, after: TsSymbol): boolean {
  const [a, b] = [before.declarations[0], after.declarations[0]];
  return before === after || (a !== undefined && a.path === b?.path && a.index === b.index);
}

/** Type parameters correspond by name, or by position if both belong to a function or both to a type. */
function isSameTypeParameter(before: TsSymbol, after: TsSymbol): boolean {
  if (before.name === after.name) return true;
  const placeOf = (symbol: TsSymbol): string => {
    const node = declarationsOf([symbol])[0]!;
    const siblings: readonly ast.Node[] = fieldsOf(node.parent).typeParameters ?? [];
    return `${ast.isFunctionLike(node.parent)} ${siblings.indexOf(node)}`;
  };
  return placeOf(before) === placeOf(after);
}

/** Whether a symbol's text is not all there is to it, because it was mapped or given type arguments. */
function isMoreThanText(symbol: TsSymbol): boolean {
  if (symbol.checkFlags === 0) return false;
  return !(symbol.flags & Flags.Method) || declarationsOf([symbol]).some(isOpen);
}

/**
 * Tells which named types of two versions stand for each other. Where one is mentioned it counts as unchanged, and it
 * is compared once, on its own. So private members keep no class from matching, and no change spreads to each mention.
 */
export class Counterparts {
  /** The pairs that were met, in that order. */
  readonly met: Both<TsSymbol>[] = [];
  /** The type parameters that only the new version has. */
  readonly newParameters = new Set<Type>();
  readonly references: Both<References>;
  private readonly known = new Map<TsSymbol, Set<TsSymbol>>();
  private readonly exported = new Map<TsSymbol, Set<TsSymbol>>();

  constructor(private readonly versions: Both<Version>) {
    this.references = mapBoth(versions, ({ graph }) => new References(graph));
  }

  /** Two declarations that are exported under one name are counterparts, whatever they are called. */
  declare(before: TsSymbol, after: TsSymbol): void {
    cached(this.exported, before, () => new Set()).add(after);
  }

  match(before: TsSymbol | undefined, after: TsSymbol | undefined): boolean {
    if (!before || !after) return false;
    if (isSameDeclaration(before, after)) return true;
    if (before.flags & after.flags & Flags.TypeParameter) return isSameTypeParameter(before, after);
    if (before.flags & after.flags & Flags.EnumMember)
      return before.name === after.name && this.match(before.getParent(), after.getParent());
    const partners = cached(this.known, before, () => new Set());
    if (partners.has(after)) return true;
    if (!this.standsFor(before, after)) return false;
    partners.add(after);
    this.met.push([before, after]);
    return true;
  }

  /** Whether a type of the old version was found again in the new one. */
  wasMet(before: TsSymbol): boolean {
    return (this.known.get(before)?.size ?? 0) > 0;
  }

  /** Whether declarations read the same and name the same things, which spares comparing their types. */
  areWrittenAlike(before: readonly ast.Node[], after: readonly ast.Node[]): boolean {
    return before.length === after.length && before.every((node, at) => this.isWrittenAlike(node, after[at]!));
  }

  /** As `areWrittenAlike`, for the declarations of two members. */
  areDeclaredAlike(before: TsSymbol, after: TsSymbol): boolean {
    if (isMoreThanText(before) || isMoreThanText(after)) return false;
    const [olds, news] = [declarationsOf([before]), declarationsOf([after])];
    return olds.length > 0 && this.areWrittenAlike(olds, news);
  }

  private isWrittenAlike(before: ast.Node, after: ast.Node): boolean {
    if (!isSpelledOut(before) || !isSpelledOut(after) || codeOf(before) !== codeOf(after)) return false;
    const [olds, news] = [this.references[OLD].in(before), this.references[NEW].in(after)];
    return olds.every(({ symbol }, at) => (!symbol && !news[at]?.symbol) || this.match(symbol, news[at]?.symbol));
  }

  private standsFor(before: TsSymbol, after: TsSymbol): boolean {
    const exportedAs = this.exported.get(before);
    return exportedAs ? exportedAs.has(after) : this.areNamesakes(before, after);
  }

  private areNamesakes(before: TsSymbol, after: TsSymbol): boolean {
    if (!(before.flags & NAMED) || !(after.flags & NAMED)) return false;
    if (this.versions[OLD].graph.isPlatform(before) || this.versions[NEW].graph.isPlatform(after)) return false;
    const name = declaredName(before);
    return name !== undefined && !name.startsWith("__") && name === declaredName(after);
  }
}
