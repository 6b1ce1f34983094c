import { relative } from "node:path";
import { ast, type TsSignature, type Type, TypeFormatFlags } from "../../compiler/native.js";
import type { Questions } from "../../compiler/questions.js";
import { UNRESOLVED } from "../../model/item.js";
import { cached } from "../../util/collections.js";
import { posix } from "../../util/files.js";
import { hidesRecursion, markFailures, partsOfBody, partsOfCall } from "./false-any.js";
import { plainName, referenceIn, splitName } from "./syntax.js";
import { ELIDED, isBundlerNamespace, shownName, tidy } from "./written-text.js";

/** A name that printed text shows for a type, and the identifier that it stands for. */
export interface Reference {
  name: string;
  node: ast.Node;
}

/** Replaces a range of a file's text. */
interface Edit {
  from: number;
  to: number;
  text: string;
}

const ELISION = /\.\.\.(?![\w$[{(])/;
const PRINT_FLAGS = TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
/** Past this, a computed type is shown as the checker abbreviates it, unless nothing is to be elided. */
const LONGEST_PRINTED = 2000;
/** Some computed types unfold to megabytes, which nobody reads. They are abbreviated even then. */
const LONGEST_UNCUT = 100_000;

/** A range of `text` as one line, with `edits` made. They come in order, and one inside another is passed over. */
function edited(text: string, { pos, end }: { pos: number; end: number }, edits: Edit[]): string {
  let at = pos;
  let result = "";
  for (const edit of edits) {
    if (edit.from < at) continue;
    result += text.slice(at, edit.from) + edit.text;
    at = edit.to;
  }
  return tidy((result + text.slice(at, end)).trimStart());
}

/** Prints types: from the author's own text where that holds, else through the checker. */
export class TypeText {
  /** Where one member's type is huge, most of its siblings' are, and each would take a fifth of a second to unfold. */
  private hasMetHuge = false;
  private readonly printedTypes = new Map<Type, string>();

  constructor(
    private readonly ask: Questions,
    readonly uncut: boolean,
    /** Only source has types that are inferred, and so failures that have lost their names. */
    private readonly isSource: boolean,
    /** The folder that local modules are named from. */
    private readonly root: string,
  ) {}

  /** Tells that the members of another type follow. */
  startType(): void {
    this.hasMetHuge = false;
  }

  /** `elided` names object literals whose members are listed on their own. `found` receives the types that are named. */
  written(node: ast.Node, found: Reference[], elided: ast.Node[] = []): string {
    const file = node.getSourceFile();
    const edits: Edit[] = [];
    const visit = (child: ast.Node): void => {
      if (!this.uncut && elided.includes(child)) {
        edits.push({ from: child.pos, to: child.end, text: ELIDED });
        return;
      }
      this.editReference(child, found, edits);
      child.forEachChild(visit);
      // A line break may be all that parts two members.
      if (child !== node && ast.isTypeLiteralNode(child.parent) && !/[;,]/.test(file.text[child.end - 1]!))
        edits.push({ from: child.end, to: child.end, text: ";" });
    };
    visit(node);
    return edited(file.text, node, edits);
  }

  printed(type: Type): string {
    return cached(this.printedTypes, type, () => {
      // Within another type, a symbol goes by the name of its constant.
      const own = type.isUniqueESSymbolType() ? TypeFormatFlags.AllowUniqueESSymbolType : 0;
      const print = (flags: number): string => this.ask.checker.typeToString(type, undefined, flags | own);
      const text = this.whole(print, () => [type]);
      return type.isErrorType() && text === "any" ? UNRESOLVED : this.marked(text, type);
    });
  }

  /** What an alias stands for, in place of its name. */
  printedBody(type: Type): string {
    const print = (flags: number): string =>
      this.ask.checker.typeToString(type, undefined, flags | TypeFormatFlags.InTypeAlias);
    const text = this.whole(print, () => partsOfBody(this.ask, type));
    return this.marked(text, type);
  }

  printedCall(signature: TsSignature): string {
    const print = (flags: number): string => this.ask.checker.signatureToString(signature, undefined, flags);
    const text = this.whole(print, () => partsOfCall(this.ask, signature));
    return this.marked(text.replace(/^(?:abstract )?new /, ""), signature);
  }

  private marked(text: string, printed: Type | TsSignature): string {
    return this.isSource ? markFailures(this.ask, text, printed) : text;
  }

  /** The checker abbreviates from about 160 characters on, and is slow on the largest types where it may not. */
  private whole(print: (flags: number) => string, parts: () => readonly Type[]): string {
    const short = print(PRINT_FLAGS);
    const long = ELISION.test(short) && !this.hasMetHuge ? print(PRINT_FLAGS | TypeFormatFlags.NoTruncation) : short;
    this.hasMetHuge ||= long.length > LONGEST_UNCUT;
    const fits = long.length <= (this.uncut ? LONGEST_UNCUT : LONGEST_PRINTED);
    const text = long !== short && fits && !hidesRecursion(this.ask, long, parts) ? long : short;
    // The checker names modules by their absolute paths.
    const named = text
      .replace(/import\("[^"]*"[^)]*\)\./g, "")
      .replace(/(?<=import\(")(?:[A-Z]:)?\/[^"]*/g, (file) => this.moduleName(file));
    return tidy(named.replace(/(?<=\w)\$\d+\b/g, ""));
  }

  private moduleName(file: string): string {
    const inPackage = /.*\/node_modules\/(?:@types\/)?(.*?)(?:\/index)?$/.exec(file)?.[1];
    return inPackage ?? posix(relative(this.root, file)).replace(/^(?!\.\.\/)/, "./");
  }

  private editReference(node: ast.Node, found: Reference[], edits: Edit[]): void {
    const reference = referenceIn(node);
    if (!reference) return;
    const [qualifier, last] = splitName(reference);
    if (!ast.isIdentifier(last)) return;
    const name = qualifier ? plainName(last.text) : shownName(node.getSourceFile(), last.text);
    found.push({ name, node: last });

    if (ast.isImportTypeNode(node))
      edits.push({ from: node.getStart(), to: reference.getStart(), text: node.isTypeOf ? "typeof " : "" });
    const isNoise = qualifier && ast.isIdentifier(qualifier) && isBundlerNamespace(qualifier.text);
    if (isNoise || name !== last.text)
      edits.push({ from: (isNoise ? reference : last).getStart(), to: last.end, text: name });
  }
}
