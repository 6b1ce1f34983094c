import { type Body, type Form, type Node, newNode, type Transfer } from "./nodes.js";
import { UnreadableSyntax } from "./scanner.js";
import { TypeReader } from "./types.js";

const MODIFIERS = new Set(["export", "declare", "default", "abstract", "async", "const", "let", "var"]);
const VARIABLE_KEYWORDS = ["const", "let", "var"];
/** After `export default`, these start a declaration, and anything else a value. */
const DECLARING = new Set(["class", "function", "interface", "abstract", "async"]);
const NAME_AND_SOURCE = /^(?:,|from|=)$/;

/** Reads the statements of a declaration file. */
export class StatementReader extends TypeReader {
  /** Reads up to a closing brace, or to the end of the text. */
  readBody(): Body {
    const body: Body = { declarations: [], transfers: [] };
    while (this.token !== "" && this.token !== "}") if (!this.skip(";")) this.readStatement(body);
    return body;
  }

  readStatement(body: Body): void {
    const { pos } = this;
    if (this.token === "import") this.readImport(body, pos, "import");
    else if (this.token === "export" && this.isAtTransfer()) this.readExport(body, pos);
    else this.readDeclaration(body, pos);
    const last = body.declarations.at(-1);
    if (this.skip(";") && last?.pos === pos) last.end = this.pos;
  }

  private isAtTransfer(): boolean {
    return this.ahead(() => {
      this.take();
      if (this.skip("default")) return !DECLARING.has(this.token);
      if (this.skip("type")) return this.token === "{" || this.token === "*";
      return /^(?:[{*=]|as|import)$/.test(this.token);
    });
  }

  private readImport(body: Body, pos: number, form: Transfer["form"]): void {
    this.take();
    if (this.token === "type" && !NAME_AND_SOURCE.test(this.peek())) this.take();
    const names: Transfer[] = [];
    const add = (name: string, path: string[]): number => names.push({ form, name, path, pos, statementPos: pos });
    if (this.isAtWord) add(this.take(), ["default"]);
    if (this.skip("=")) {
      body.transfers.push({ ...names[0]!, ...this.readRequired() });
      return;
    }
    this.skip(",");
    if (this.skip("*") && this.skip("as")) add(this.takeName(), []);
    const listed = this.token === "{" ? this.readList(form, pos) : [];
    this.skip("from");
    const from = this.readSpecifier();
    for (const transfer of [...names, ...listed]) body.transfers.push({ ...transfer, from });
    // A file that only imports is a module all the same.
    if (names.length + listed.length === 0) body.transfers.push({ form, name: "", path: [], pos, statementPos: pos });
  }

  /** What follows `import a =`. */
  private readRequired(): Pick<Transfer, "from" | "path"> {
    if (this.token !== "require" || this.peek() !== "(") return { path: this.takePath() };
    this.take();
    this.expect("(");
    const from = this.takeName();
    this.expect(")");
    return { from, path: [] };
  }

  private readSpecifier(): string {
    const from = this.takeName();
    if (this.isOnSameLine && (this.skip("with") || this.skip("assert"))) this.takeGroup();
    return from;
  }

  /** Reads `{ a, type b as c }`. */
  private readList(form: Transfer["form"], statementPos: number): Transfer[] {
    const transfers: Transfer[] = [];
    this.expect("{");
    while (!this.skip("}")) {
      const { pos } = this;
      if (this.token === "type" && !/^(?:[,}]|as)$/.test(this.peek())) this.take();
      const first = this.takeName();
      transfers.push({ form, name: this.skip("as") ? this.takeName() : first, path: [first], pos, statementPos });
      this.skip(",");
    }
    return transfers;
  }

  private readExport(body: Body, pos: number): void {
    this.take();
    const add = (form: Transfer["form"], name: string, path: string[], from?: string): number =>
      body.transfers.push({ form, name, from, path, pos, statementPos: pos });
    if (this.token === "import") this.readImport(body, pos, "exported import");
    else if (this.skip("=")) add("assignment", "default", this.takePath());
    else if (this.skip("default")) add("export", "default", this.takePath());
    else if (this.skip("as") && this.skip("namespace")) this.takeName();
    else this.readReexport(body, pos);
  }

  private readReexport(body: Body, pos: number): void {
    this.skip("type");
    const whole: Transfer = { form: "star", name: "", path: [], pos, statementPos: pos };
    const listed = this.skip("*") ? undefined : this.readList("export", pos);
    if (!listed && this.skip("as")) Object.assign(whole, { form: "export", name: this.takeName() });
    const from = this.skip("from") ? this.readSpecifier() : undefined;
    for (const transfer of listed ?? [whole]) body.transfers.push({ ...transfer, from });
    // `export {}` exports nothing, and keeps the file from exporting what it does not mark.
    if (listed?.length === 0) body.transfers.push({ ...whole, form: "export" });
  }

  private readDeclaration(body: Body, pos: number): void {
    const modifiers: string[] = [];
    const isAtVariable = (): boolean => VARIABLE_KEYWORDS.includes(modifiers.at(-1) ?? "") && this.token !== "enum";
    while (MODIFIERS.has(this.token) && !isAtVariable()) modifiers.push(this.take());
    if (isAtVariable()) {
      this.readVariables(body, pos, modifiers);
      return;
    }
    const node = this.readByKeyword(this.take(), (form, name) => newNode(form, pos, modifiers, name));
    node.end = this.pos;
    body.declarations.push(node);
  }

  private readVariables(body: Body, statementPos: number, modifiers: string[]): void {
    for (let pos = statementPos; ; pos = this.pos) {
      const node = newNode("variable", pos, modifiers, this.takeName());
      this.readAnnotation(node);
      body.declarations.push(node);
      if (!this.skip(",")) return;
    }
  }

  private readByKeyword(keyword: string, start: (form: Form, name?: string) => Node): Node {
    switch (keyword) {
      case "class":
      case "interface":
        return this.readClassLike(start(keyword, this.readOptionalName()));
      case "function":
        return this.readSignature(start("function", this.readOptionalName()));
      case "type":
        return this.readAlias(start("alias", this.takeName()));
      case "enum":
        return this.readEnum(start("enum", this.takeName()));
      case "global":
        return this.readBraced(start("block", ""));
      case "module":
      case "namespace":
        return this.isAtString ? this.readBraced(start("block", this.takeName())) : this.readNamespace(start);
      default:
        throw new UnreadableSyntax();
    }
  }

  /** A default export may have none. */
  private readOptionalName(): string | undefined {
    return this.isAtWord && this.token !== "extends" && this.token !== "implements" ? this.take() : undefined;
  }

  private readClassLike(node: Node): Node {
    if (this.token === "<") node.typeParameters = this.takeGroup();
    while (this.token === "extends" || this.token === "implements") {
      node.heritage ??= [];
      node.heritage.push({ keyword: this.take(), types: this.readBases() });
    }
    node.members = this.readMembers(node.form === "class");
    return node;
  }

  private readAlias(node: Node): Node {
    if (this.token === "<") node.typeParameters = this.takeGroup();
    this.expect("=");
    node.type = this.readType();
    return node;
  }

  private readEnum(node: Node): Node {
    node.members = [];
    this.expect("{");
    while (!this.skip("}")) {
      const member = newNode("enum member", this.pos, [], this.takeName());
      if (this.skip("=")) member.initializer = { pos: this.pos, end: this.skipEnumValue() };
      member.end = this.pos;
      node.members.push(member);
      this.skip(",");
    }
    return node;
  }

  /** Returns where the value ends. */
  private skipEnumValue(): number {
    while (this.token !== "," && this.token !== "}") {
      if (this.token === "(") this.takeGroup();
      else this.take();
    }
    return this.pos;
  }

  /** `namespace a.b {}` is `b` inside `a`, and its comment is that of both. */
  private readNamespace(start: (form: Form, name?: string) => Node): Node {
    const node = start("namespace", this.takeName());
    if (!this.skip(".")) return this.readBraced(node);
    node.body = { declarations: [this.readNamespace(start)], transfers: [] };
    node.end = this.pos;
    return node;
  }

  /** `declare module "name";` has no body. */
  private readBraced(node: Node): Node {
    const hasBody = this.skip("{");
    node.body = hasBody ? this.readBody() : { declarations: [], transfers: [] };
    if (hasBody) this.expect("}");
    node.end = this.pos;
    return node;
  }
}
