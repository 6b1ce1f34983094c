import { ast, type Checker, type TsSymbol, type Type, TypeFormatFlags } from "../../compiler/native.js";
import type { Questions } from "../../compiler/questions.js";
import { hasMachinery } from "../../model/abridge.js";
import type { Addition, Doc, Item, Kind, Signature, Use } from "../../model/item.js";
import type { IndexJob } from "../../model/job.js";
import { isLibFile } from "../../store/tracked-files.js";
import { cached } from "../../util/collections.js";
import type { Augmentations, Interest } from "../augmentations/augmentations.js";
import type { Locations } from "../locations.js";
import { Docs } from "./docs.js";
import type { Subject } from "./subject.js";
import { declarationsOf, declaredName, plainName } from "./syntax.js";
import type { Reference } from "./type-text.js";
import { TypeText } from "./type-text.js";
import { commonVisibility } from "./visibility.js";

const WEB_TYPE =
  /^(?:AbortSignal|Blob|Document|File|FormData|Headers|Request|Response|URL|URLSearchParams|Window|(?:HTML|SVG)\w*Element)$/;

/** The items of one index, and all that describing them takes. An item is described when it is first given an id. */
export class Graph {
  readonly drafts: Draft[] = [];
  readonly uses = new Map<number, Use[]>();
  readonly interest: Interest = { names: new Set(), listsExports: false };
  /** Generic aliases as they are with their default type arguments, where the probe file has them. */
  readonly defaulted = new Map<TsSymbol, Type>();
  readonly checker: Checker;
  /** The lists of plain calls in the probe file, by the name of what they call. */
  readonly plainCalls = new Map<string, ast.ArrayLiteralExpression[]>();
  /** The members that the user writes, as those of options. */
  readonly inputs = new Set<number>();
  /** A page needed a plain call, whether or not the program had one. */
  wantsPlainCall = false;
  readonly docs: Docs;
  readonly text: TypeText;
  private readonly ids = new Map<unknown, number>();

  constructor(
    readonly job: IndexJob,
    readonly ask: Questions,
    readonly places: Locations,
    private readonly augmentations: Augmentations,
    /** Gives a new item its kinds, signatures and comments. */
    private readonly describe: (draft: Draft) => void,
  ) {
    this.checker = ask.checker;
    this.docs = new Docs(this.ask);
    this.text = new TypeText(ask, job.uncut, job.target.local === true, job.target.dir ?? "");
  }

  item(id: number): Item {
    return this.drafts[id]!.item;
  }

  /** Each key is described once, however many types inherit or export it. */
  idOf(key: unknown, subject: Subject): number {
    return cached(this.ids, key, () => {
      const draft = new Draft(this, this.drafts.length, subject, this.job.uncut);
      this.drafts.push(draft);
      this.describe(draft);
      return draft.id;
    });
  }

  knownId(key: unknown): number | undefined {
    return this.ids.get(key);
  }

  /** The item of a class, function, constant or other declaration that has a name of its own. */
  idOfDeclared(symbol: TsSymbol): number {
    return this.idOf(symbol, { name: declaredName(symbol) ?? plainName(symbol.name), symbols: [symbol] });
  }

  /** An item as the subject of an answer, with all of its comments. */
  inFull(id: number): Draft {
    const brief = this.drafts[id]!;
    if (brief.isFull) return brief;
    const draft = new Draft(this, id, brief.subject, true);
    this.describe(draft);
    draft.item = { ...brief.item, signatures: draft.item.signatures, docs: draft.item.docs };
    this.drafts[id] = draft;
    return draft;
  }

  addUse(type: number, use: Use): void {
    const uses = cached(this.uses, type, () => []);
    if (!uses.slice(-2).some(({ id, role }) => id === use.id && role === use.role)) uses.push(use);
  }

  isShown(symbol: TsSymbol): boolean {
    const isWholeFile = symbol.declarations.every(({ kind }) => kind === ast.SyntaxKind.SourceFile);
    return this.job.private || isWholeFile || commonVisibility(declarationsOf([symbol])) === undefined;
  }

  /** Whether the language or the web declares a symbol, in an index of something else. */
  isBuiltIn({ declarations: [first] }: TsSymbol): boolean {
    return first !== undefined && isLibFile(first.path) && this.job.target.type !== "globals";
  }

  /**
   * Whether a type is one of the web's usual ones, told by its name alone. Asking for the symbol of any of them makes
   * the compiler index all of that lib, which is a tenth of a first lookup.
   */
  isOfWeb(type: Type): boolean {
    if (!type.isClassOrInterface() || this.job.target.type === "globals" || !WEB_TYPE.test(this.text.printed(type)))
      return false;
    // A library's own `Request` is printed with its module or namespace.
    return WEB_TYPE.test(this.checker.typeToString(type, undefined, TypeFormatFlags.UseFullyQualifiedType));
  }

  /** As `isBuiltIn`, and also for Node.js. */
  isPlatform(symbol: TsSymbol): boolean {
    const isOfNode = symbol.declarations[0]?.path.includes("/node_modules/@types/node/") ?? false;
    return this.isBuiltIn(symbol) || (isOfNode && this.job.target.type !== "node");
  }

  /** What adds a declaration to another's type, if anything does. */
  additionOf(node: ast.Node): Addition | undefined {
    const file = node.getSourceFile();
    if (!this.augmentations.hasBlocks(file.fileName)) return undefined;
    const block = ast.findAncestor(node.parent, (above) => ast.isModuleDeclaration(above) && above.parent === file);
    const name = block && (block as ast.ModuleDeclaration).name;
    if (name && ast.isStringLiteral(name)) return this.augmentations.additionOf(file.fileName, name.text);
    const isGlobal = name?.text === "global" || !ast.isExternalModule(file);
    return isGlobal ? this.augmentations.additionOf(file.fileName, "") : undefined;
  }
}

/** A line of a signature, and the line that it was declared as where type arguments changed it. */
export type SignatureText = Pick<Signature, "text" | "declared">;

type Role = Use["role"] | "other";

/** An item while it is being described. */
export class Draft {
  item: Item;
  readonly declarations: ast.Node[];
  /** The types that its signatures name, by what the item does with them. */
  readonly references: Record<Role, Reference[]> = { accepts: [], returns: [], subtype: [], other: [] };
  /** The types that the checker printed for it, which have no syntax to take references from. */
  readonly inferred: [Role, Type][] = [];
  /** The declarations whose comments it shows. */
  readonly commented: ast.Node[] = [];
  private docTexts?: Map<string, number>;

  /** Unless `isFull`, comments are cut to what a listing shows. */
  constructor(
    readonly graph: Graph,
    readonly id: number,
    readonly subject: Subject,
    readonly isFull: boolean,
  ) {
    const constructors = subject.constructs?.signatures.flatMap(({ declaration }) => declaration?.resolve() ?? []);
    this.declarations = constructors ?? subject.use?.declarations ?? declarationsOf(subject.symbols);
    this.item = { name: subject.name, kinds: [], signatures: [], docs: [], members: [], locations: [] };
  }

  /** Its declarations as a value, where a type or a namespace shares its name. */
  valueDeclarations(): ast.Node[] {
    return this.declarations.filter(
      (node) =>
        !ast.isInterfaceDeclaration(node) && !ast.isTypeAliasDeclaration(node) && !ast.isModuleDeclaration(node),
    );
  }

  addKind(kind: Kind): void {
    if (!this.item.kinds.includes(kind)) this.item.kinds.push(kind);
  }

  /** Adds a line with the first comment that `commented` has. A repeated line adds only its comment. */
  addSignature(kind: Kind, line: SignatureText, commented: (ast.Node | undefined)[], call?: true): void {
    let doc: number | undefined;
    for (const node of commented) doc ??= node && this.addCommentOf(node);
    const twin = this.item.signatures.find((signature) => signature.text === line.text);
    if (twin) twin.doc ??= doc;
    else
      this.item.signatures.push({
        ...line,
        hasMachinery: (this.inferred.length > 0 && hasMachinery(line.text)) || undefined,
        kind,
        call,
        doc,
        addedBy: commented[0] && this.graph.additionOf(commented[0]),
      });
  }

  addCommentOf(node: ast.Node): number | undefined {
    const doc = this.graph.docs.of(node, this.isFull);
    if (doc) this.commented.push(node);
    return this.addDoc(doc);
  }

  /** A comment that overloads share is stored once. */
  addDoc(doc: Doc | undefined): number | undefined {
    if (!doc) return undefined;
    const { docs } = this.item;
    const known = docs.indexOf(doc);
    if (known >= 0) return known;
    if (docs.length === 0) return docs.push(doc) - 1;
    this.docTexts ??= new Map([[JSON.stringify(docs[0]), 0]]);
    const text = JSON.stringify(doc);
    if (!this.docTexts.has(text)) this.docTexts.set(text, docs.push(doc) - 1);
    return this.docTexts.get(text);
  }

  /** The author's text of a type. `elided` names object literals whose members are listed on their own. */
  written(node: ast.Node, role: Role = "other", elided?: ast.Node[]): string {
    return this.graph.text.written(node, this.references[role], elided);
  }

  printed(type: Type, role: Role = "other"): string {
    this.inferred.push([role, type]);
    return this.graph.text.printed(type);
  }
}
