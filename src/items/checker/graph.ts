import { ast, type Checker, type TsSymbol, type Type } from "../../compiler/native.js";
import { Questions } from "../../compiler/questions.js";
import type { Addition, Item, Use } from "../../model/item.js";
import type { IndexJob } from "../../model/job.js";
import { isLibFile } from "../../store/tracked-files.js";
import { cached } from "../../util/collections.js";
import type { Augmentations, Interest } from "../augmentations/augmentations.js";
import type { Locations } from "../locations.js";
import { Docs } from "./docs.js";
import { Draft, type Subject } from "./draft.js";
import { describeItem } from "./item.js";
import { declarationsOf, declaredName, plainName } from "./syntax.js";
import { TypeText } from "./type-text.js";
import { commonVisibility } from "./visibility.js";

/** The items of one index, and all that describing them takes. An item is described when it is first given an id. */
export class Graph {
  readonly drafts: Draft[] = [];
  readonly uses = new Map<number, Use[]>();
  readonly interest: Interest = { names: new Set(), listsExports: false };
  /** Generic aliases as they are with their default type arguments, where the probe file has them. */
  readonly defaulted = new Map<TsSymbol, Type>();
  readonly ask: Questions;
  readonly docs: Docs;
  readonly text: TypeText;
  private readonly ids = new Map<unknown, number>();

  constructor(
    readonly job: IndexJob,
    readonly checker: Checker,
    readonly places: Locations,
    private readonly augmentations: Augmentations,
  ) {
    this.ask = new Questions(checker);
    this.docs = new Docs(this.ask);
    this.text = new TypeText(checker, job.uncut);
  }

  item(id: number): Item {
    return this.drafts[id]!.item;
  }

  /** Each key is described once, however many types inherit or export it. */
  idOf(key: unknown, subject: Subject): number {
    return cached(this.ids, key, () => {
      const draft = new Draft(this, this.drafts.length, subject, this.job.uncut);
      this.drafts.push(draft);
      describeItem(draft);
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
    describeItem(draft);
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
