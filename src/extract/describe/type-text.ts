import { UNRESOLVED } from "../../model/item.js";
import { cached } from "../../util/collections.js";
import { ast, type Checker, type TsSignature, type Type, TypeFormatFlags } from "../compiler/native.js";
import { plainName, referenceIn, splitName } from "./syntax.js";

/** A name that printed text shows for a type, and the identifier that it stands for. */
export interface Reference {
  name: string;
  node: ast.Node;
}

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
const LOCAL_EXPORTS = /\bexport (?:type )?\{([^{}]*)\}(?!\s*from)/g;
const ELISION = /\.\.\.(?![\w$[{(])/;
const PRINT_FLAGS = TypeFormatFlags.UseAliasDefinedOutsideCurrentScope | TypeFormatFlags.AllowUniqueESSymbolType;
/** Past this, a computed type is shown as the checker abbreviates it, unless nothing is to be elided. */
const LONGEST_PRINTED = 2000;

/** One line, with no comments and no slack inside brackets. */
export function tidy(code: string): string {
  if (/^[\w$.]+$/.test(code)) return code;
  return code
    .replace(TRIVIA, (_all, literal) => literal ?? " ")
    .replace(SLACK, (_all, literal) => literal ?? "")
    .replace(/^\s*[|&]/, "")
    .trim();
}

/** The names under which a file exports what it declares under others, as bundled declarations do. */
function exportedNames({ text }: ast.SourceFile): Map<string, string> {
  const pairs = [...text.matchAll(LOCAL_EXPORTS)].flatMap(([, list]) =>
    tidy(list!)
      .split(",")
      .map((specifier) =>
        specifier
          .trim()
          .replace(/^type /, "")
          .split(" as "),
      ),
  );
  const unchanged = new Set(pairs.flatMap(([local, name]) => (name ? [] : [local])));
  // Chunks export under one or two letters, which are no better than the declared name.
  const renamed = pairs.filter(
    ([local, name]) => name && name.length > 2 && name !== "default" && !unchanged.has(local),
  );
  const isExportedAsIs = (local: string): boolean =>
    new RegExp(`\\bexport (?:declare )?(?:abstract )?\\w+ ${local.replaceAll("$", "\\$")}\\b`).test(text);
  const hidden = renamed.filter(([local]) => /^[\w$]+$/.test(local!) && !isExportedAsIs(local!));
  return new Map(hidden.toReversed().map(([local, name]) => [local!, name!]));
}

/** Prints types: from the author's own text where that holds, else through the checker. */
export class TypeText {
  private readonly renamings = new Map<ast.SourceFile, Map<string, string>>();
  private readonly printedTypes = new Map<Type, string>();

  constructor(
    private readonly checker: Checker,
    readonly uncut: boolean,
  ) {}

  /** `elided` names object literals whose members are listed on their own. `found` receives the types that are named. */
  written(node: ast.Node, found: Reference[], elided: ast.Node[] = []): string {
    const file = node.getSourceFile();
    const edits: Edit[] = [];
    const visit = (child: ast.Node): void => {
      if (!this.uncut && elided.includes(child)) {
        edits.push({ from: child.pos, to: child.end, text: " { … }" });
        return;
      }
      this.editReference(child, found, edits);
      child.forEachChild(visit);
      // A line break may be all that parts two members.
      if (child !== node && ast.isTypeLiteralNode(child.parent) && !/[;,]/.test(file.text[child.end - 1]!))
        edits.push({ from: child.end, to: child.end, text: ";" });
    };
    visit(node);
    let at = node.pos;
    let text = "";
    for (const edit of edits) {
      if (edit.from < at) continue;
      text += file.text.slice(at, edit.from) + edit.text;
      at = edit.to;
    }
    return tidy((text + file.text.slice(at, node.end)).trimStart());
  }

  printed(type: Type): string {
    return cached(this.printedTypes, type, () => {
      const text = this.whole((flags) => this.checker.typeToString(type, undefined, flags));
      return type.isErrorType() && text === "any" ? UNRESOLVED : text;
    });
  }

  /** What an alias stands for, in place of its name. */
  printedBody(type: Type): string {
    return this.whole((flags) => this.checker.typeToString(type, undefined, flags | TypeFormatFlags.InTypeAlias));
  }

  printedCall(signature: TsSignature): string {
    return this.whole((flags) => this.checker.signatureToString(signature, undefined, flags)).replace(
      /^(?:abstract )?new /,
      "",
    );
  }

  /** The checker abbreviates from about 160 characters on, and is slow on the largest types where it may not. */
  private whole(print: (flags: number) => string): string {
    const short = print(PRINT_FLAGS);
    const long = ELISION.test(short) ? print(PRINT_FLAGS | TypeFormatFlags.NoTruncation) : short;
    const text = long.length <= LONGEST_PRINTED || this.uncut ? long : short;
    // The checker names modules by their absolute paths.
    const named = text
      .replace(/import\("[^"]*"[^)]*\)\./g, "")
      .replace(/import\("(?:[^"]*\/)([^"/]*)"/g, 'import("$1"');
    return tidy(named.replace(/(?<=\w)\$\d+\b/g, ""));
  }

  private editReference(node: ast.Node, found: Reference[], edits: Edit[]): void {
    const reference = referenceIn(node);
    if (!reference) return;
    const [qualifier, last] = splitName(reference);
    if (!ast.isIdentifier(last)) return;
    const file = node.getSourceFile();
    const renamed = qualifier ? undefined : cached(this.renamings, file, () => exportedNames(file)).get(last.text);
    const name = renamed ?? plainName(last.text);
    found.push({ name, node: last });

    if (ast.isImportTypeNode(node))
      edits.push({ from: node.getStart(), to: reference.getStart(), text: node.isTypeOf ? "typeof " : "" });
    const isNoise = qualifier && ast.isIdentifier(qualifier) && BUNDLER_NAMESPACE.test(qualifier.text);
    if (isNoise || name !== last.text)
      edits.push({ from: (isNoise ? reference : last).getStart(), to: last.end, text: name });
  }
}
