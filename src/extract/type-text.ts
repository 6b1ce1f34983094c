import ts from "typescript";
import { printSignature, printType } from "./javascript/internals.js";
import { plainName, resolveAlias } from "./symbols.js";

/** Hears of each named type in printed text, and of the name that it is shown under. */
export type Notice = (symbol: ts.Symbol, name: string) => void;

interface Edit {
  from: number;
  to: number;
  text: string;
}

const STRING = /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`)/.source;
const TRIVIA = new RegExp(`${STRING}|(?:\\s|/\\*[\\s\\S]*?\\*/|//[^\\n]*)+`, "g");
const SLACK = new RegExp(
  `${STRING}|(?<=[(<[]) (?:[|&] )?|,? (?=[)>\\],;])|[;,](?= ?\\})|(?<=(?:[:=,?]|=>) )[|&] `,
  "g",
);
/** Bundlers name a namespace import after its package: `_tanstack_query_core`, `react0`, `vue$1`. */
const BUNDLER_NAMESPACE = /^_\w|\$\d+$|^[a-z]\w*_\w+$|^[a-z]{3,}\d$/;
const INFERRED_DEPTH = 3;

/** One line, with no comments and no slack inside brackets. */
export function tidy(code: string): string {
  return code
    .replace(TRIVIA, (_all, literal) => literal ?? " ")
    .replace(SLACK, (_all, literal) => literal ?? "")
    .replace(/^\s*[|&]/, "")
    .trim();
}

/** Prints types: from the author's own text where there is one, else through the checker. */
export class TypeText {
  /** `publicNames` has the names under which the documented modules export a symbol. */
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly publicNames: Map<ts.Symbol, string[]>,
  ) {}

  /** `elided` names object literals whose members are listed on their own. */
  written(node: ts.Node, notice: Notice, elided: ts.Node[] = []): string {
    const file = node.getSourceFile();
    const edits: Edit[] = [];
    const visit = (child: ts.Node): void => {
      if (elided.includes(child)) return void edits.push({ from: child.getStart(file), to: child.end, text: "{ … }" });
      this.editReference(child, notice, edits);
      child.forEachChild(visit);
      // A line break may be all that parts two members.
      if (ts.isTypeLiteralNode(child.parent) && !/[;,]/.test(file.text[child.end - 1]!)) {
        edits.push({ from: child.end, to: child.end, text: ";" });
      }
    };
    visit(node);
    let at = node.getStart(file);
    let text = "";
    for (const edit of edits) {
      if (edit.from < at) continue;
      text += file.text.slice(at, edit.from) + edit.text;
      at = edit.to;
    }
    return tidy(text + file.text.slice(at, node.end));
  }

  inferred(type: ts.Type, notice: Notice, expandAlias = false): string {
    this.noticeType(type, notice, INFERRED_DEPTH);
    return this.clean(printType(this.checker, type, expandAlias));
  }

  inferredSignature(signature: ts.Signature, accepts: Notice, returns: Notice): string {
    for (const parameter of signature.parameters) {
      this.noticeType(this.checker.getTypeOfSymbol(parameter), accepts, INFERRED_DEPTH);
    }
    this.noticeType(signature.getReturnType(), returns, INFERRED_DEPTH);
    return this.clean(printSignature(this.checker, signature));
  }

  private clean(printed: string): string {
    // The checker names modules by their absolute paths.
    const named = printed
      .replace(/import\("[^"]*"[^)]*\)\./g, "")
      .replace(/import\("(?:[^"]*\/)([^"/]*)"/g, 'import("$1"');
    return tidy(named.replace(/(?<=\w)\$\d+\b/g, ""));
  }

  private editReference(node: ts.Node, notice: Notice, edits: Edit[]): void {
    const reference = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isExpressionWithTypeArguments(node)
        ? node.expression
        : ts.isTypeQueryNode(node)
          ? node.exprName
          : ts.isImportTypeNode(node)
            ? node.qualifier
            : undefined;
    if (!reference) return;
    const [qualifier, last] = ts.isQualifiedName(reference)
      ? [reference.left, reference.right]
      : ts.isPropertyAccessExpression(reference)
        ? [reference.expression, reference.name]
        : [undefined, reference];
    if (!ts.isIdentifier(last)) return;

    const found = this.checker.getSymbolAtLocation(last);
    if (found && found.flags & ts.SymbolFlags.TypeParameter) {
      if (plainName(last.text) !== last.text)
        edits.push({ from: last.getStart(), to: last.end, text: plainName(last.text) });
      return;
    }
    const symbol = found && resolveAlias(this.checker, found);
    const names = (symbol && !qualifier && this.publicNames.get(symbol)) || [];
    const name = names.length === 0 || names.includes(last.text) ? plainName(last.text) : names[0]!;
    if (symbol?.declarations) notice(symbol, name);

    if (ts.isImportTypeNode(node)) {
      edits.push({ from: node.getStart(), to: reference.getStart(), text: node.isTypeOf ? "typeof " : "" });
    }
    const isNoise = qualifier && ts.isIdentifier(qualifier) && BUNDLER_NAMESPACE.test(qualifier.text);
    if (isNoise || name !== last.text)
      edits.push({ from: (isNoise ? reference : last).getStart(), to: last.end, text: name });
  }

  private noticeType(type: ts.Type, notice: Notice, depth: number): void {
    const symbol = type.aliasSymbol ?? type.getSymbol();
    const named =
      symbol && symbol.flags & (ts.SymbolFlags.Type & ~ts.SymbolFlags.TypeParameter & ~ts.SymbolFlags.TypeLiteral);
    if (named && symbol.declarations && !symbol.name.startsWith("__")) notice(symbol, plainName(symbol.name));
    if (depth === 0) return;
    const isReference =
      type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    const parts = type.aliasSymbol
      ? (type.aliasTypeArguments ?? [])
      : type.isUnionOrIntersection()
        ? type.types
        : isReference
          ? this.checker.getTypeArguments(type as ts.TypeReference)
          : [];
    for (const part of parts) if (part !== type) this.noticeType(part, notice, depth - 1);
  }
}
