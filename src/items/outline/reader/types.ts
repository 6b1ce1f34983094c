import { type Form, type Node, newNode, type Operand, type Reference, type Span, type TypeSyntax } from "./nodes.js";
import { Scanner } from "./scanner.js";

const OTHER: Operand = { form: "other" };
const COMPUTED: Operand = { form: "computed" };
const TYPE_OPERATORS = new Set(["keyof", "readonly", "unique", "asserts", "abstract", "-"]);
const MAPPED_KEY = /(?:[+-]?readonly\s*)?\[\s*[\w$]+\s+in\s/y;
const INDEX_KEY = /\[\s*(?:readonly\s+)?[\w$]+\s*:/y;
const MEMBER_MODIFIERS = new Set(
  "readonly static public private protected abstract declare override accessor async get set".split(" "),
);
/** After a word, these show that it is a member's name, and no modifier. */
const AFTER_NAME = new Set(["(", "<", "?", ":", ";", ",", "}", "=", "!"]);
const NO_MODIFIERS: readonly string[] = [];

function markAsUnion(type: TypeSyntax): void {
  type.isUnion = true;
  for (const operand of type.operands) if (operand.form === "object") operand.isChoice = true;
}

/** Reads types, and the members that object types, interfaces and classes hold. */
export class TypeReader extends Scanner {
  readType(): TypeSyntax {
    const type = this.readOperands();
    if (!(this.token === "extends" && this.isOnSameLine)) return type;
    this.take();
    this.readOperands();
    // In `A extends () => infer R extends B ? C : D`, the question mark belongs to the first `extends`.
    if (!this.skip("?")) return { ...type, end: this.pos, operands: [OTHER] };
    const whenTrue = this.readType();
    this.expect(":");
    const whenFalse = this.readType();
    return { pos: type.pos, end: this.pos, operands: [{ form: "conditional", whenTrue, whenFalse }], isUnion: false };
  }

  /** Reads `A, B<C>`. */
  readBases(): TypeSyntax[] {
    const types = [this.readOperands()];
    while (this.skip(",")) types.push(this.readOperands());
    return types;
  }

  /** Reads `<T>(a: T): R` into `node`. */
  readSignature(node: Node, arrow = ":"): Node {
    if (this.token === "<") node.typeParameters = this.takeGroup();
    node.parameters = this.takeGroup();
    if (this.skip(arrow)) node.type = this.readType();
    node.end = this.pos;
    return node;
  }

  /** Reads `: Type` and ` = value` into `node`. */
  readAnnotation(node: Node): void {
    if (this.skip(":")) node.type = this.readType();
    if (this.skip("=")) node.initializer = this.readType();
    node.end = this.pos;
  }

  readMembers(inClass = false): Node[] {
    const members: Node[] = [];
    this.expect("{");
    while (!this.skip("}")) {
      if (this.skip(";")) continue;
      const member = this.readMember(inClass);
      if (this.skip(";") || this.skip(",")) member.end = this.pos;
      members.push(member);
    }
    return members;
  }

  private readOperands(): TypeSyntax {
    const type: TypeSyntax = { pos: this.pos, end: this.pos, operands: [], isUnion: false };
    if (this.token === "|" || this.token === "&") this.take();
    this.readOperand(type);
    let hasBar = false;
    while (this.token === "|" || this.token === "&") {
      hasBar = this.take() === "|" || hasBar;
      this.readOperand(type);
    }
    if (hasBar) markAsUnion(type);
    type.end = this.pos;
    return type;
  }

  /** Adds an operand to `type`, or those that stand in a pair of parentheses. */
  private readOperand(type: TypeSyntax): void {
    let whole: Operand | undefined;
    while (TYPE_OPERATORS.has(this.token)) whole = this.take() === "abstract" ? COMPUTED : OTHER;
    const inner = this.token === "(" && !this.isAtFunction() ? this.readParenthesized() : undefined;
    const operands = inner?.operands ?? [this.readPrimary()];
    while (this.token === "[" && this.isOnSameLine) whole = this.readBrackets();
    if (this.token === "is" && this.isOnSameLine) {
      this.take();
      this.readType();
    }
    for (const operand of whole ? [whole] : operands) type.operands.push(operand);
    if (!whole && inner?.isUnion) type.isUnion = true;
  }

  /** Reads the `[]` of an array, or the `[Key]` of an indexed access. */
  private readBrackets(): Operand {
    const { pos, end } = this.takeGroup();
    return pos === end ? OTHER : COMPUTED;
  }

  private isAtFunction(): boolean {
    return this.ahead(() => this.takeGroup() && this.token === "=>");
  }

  private readParenthesized(): TypeSyntax {
    this.expect("(");
    const inner = this.readType();
    this.expect(")");
    return inner;
  }

  private readPrimary(): Operand {
    const { token, pos } = this;
    if (token === "(" || token === "<")
      return { form: "function", call: this.readSignature(newNode("call signature", pos, NO_MODIFIERS), "=>") };
    if (token === "{") return this.readObject();
    if (token === "infer") return this.readInferred();
    if (token !== "new" && this.isAtWord) return this.readReference();
    if (this.skip("new")) this.readPrimary();
    else if (token === "[") this.takeGroup();
    else if (token === "`") this.take();
    else this.takeName();
    return token === "new" ? COMPUTED : OTHER;
  }

  private readInferred(): Operand {
    this.take();
    this.takeName();
    if (this.skip("extends")) this.readOperands();
    return OTHER;
  }

  private readObject(): Operand {
    const { pos } = this;
    const isMapped = this.ahead(() => this.take() && this.isAt(MAPPED_KEY));
    if (isMapped) return { form: "mapped", ...this.takeGroup() };
    return { form: "object", members: this.readMembers(), isChoice: false, pos, end: this.pos };
  }

  private readReference(): Reference {
    const isQuery = this.skip("typeof");
    const from = this.skip("import") ? this.readImported() : undefined;
    const path = from === undefined || this.skip(".") ? this.takePath() : [];
    const typeArguments = this.token === "<" && this.isOnSameLine ? this.takeGroup() : undefined;
    return { form: "reference", from, path, isQuery, typeArguments };
  }

  private readImported(): string {
    const from = this.ahead(() => this.take() && this.takeName());
    this.takeGroup();
    return from;
  }

  private readMember(inClass: boolean): Node {
    const { pos } = this;
    let modifiers = NO_MODIFIERS;
    while (MEMBER_MODIFIERS.has(this.token) && !AFTER_NAME.has(this.peek())) modifiers = [...modifiers, this.take()];
    const isAccessor = modifiers.includes("get") || modifiers.includes("set");
    const nameless = isAccessor ? undefined : this.namelessForm(inClass);
    if (nameless)
      return this.readSignature(
        newNode(nameless, pos, modifiers, nameless.startsWith("construct") ? "constructor" : undefined),
      );
    const node = newNode("property", pos, modifiers, this.readMemberName());
    node.optional = this.skip("?");
    this.skip("!");
    if (this.token === "(" || this.token === "<") return this.readMethod(node);
    this.readAnnotation(node);
    return node;
  }

  /** Takes the keyword of a member that starts with no name of its own, and returns its form. */
  private namelessForm(inClass: boolean): Form | undefined {
    const { token } = this;
    if (token === "(" || token === "<") return "call signature";
    if (token === "[") return this.isAt(INDEX_KEY) ? "index signature" : undefined;
    if (token !== (inClass ? "constructor" : "new")) return undefined;
    if (this.peek() !== "(" && this.peek() !== "<") return undefined;
    this.take();
    return inClass ? "constructor" : "construct signature";
  }

  private readMemberName(): string {
    if (this.token !== "[") return this.takeName();
    const { pos, end } = this.takeGroup();
    const inner = new Scanner(this.text, pos);
    return inner.isAtString ? inner.takeName() : `[${this.text.slice(pos, end).replace(/\s/g, "")}]`;
  }

  /** An accessor counts as a property, of the type that it gives or takes. */
  private readMethod(node: Node): Node {
    const { parameters } = this.readSignature(node);
    if (node.modifiers.includes("set")) node.type = typeOfParameter(this.text, parameters!);
    else if (!node.modifiers.includes("get")) node.form = "method";
    return node;
  }
}

function typeOfParameter(text: string, parameters: Span): TypeSyntax | undefined {
  const reader = new TypeReader(text, parameters.pos);
  if (reader.isAtWord) reader.take();
  else reader.takeGroup();
  return reader.skip(":") ? reader.readType() : undefined;
}

/** The types between the angle brackets of a reference. */
export function typeArgumentsIn(text: string, { pos, end }: Span): TypeSyntax[] {
  const reader = new TypeReader(text, pos);
  const types = [reader.readType()];
  while (reader.skip(",") && reader.pos < end && reader.token !== ">") types.push(reader.readType());
  return types;
}

/** The names that stand first in each part of `T extends A = B, const U`. */
export function typeParametersIn(text: string, span: Span | undefined): string[] {
  if (!span) return [];
  const reader = new TypeReader(text, span.pos);
  const names: string[] = [];
  do {
    while (/^(?:const|in|out)$/.test(reader.token) && !/^(?:[,>=]|extends)$/.test(reader.peek())) reader.take();
    names.push(reader.takeName());
    if (reader.skip("extends")) reader.readType();
    if (reader.skip("=")) reader.readType();
  } while (reader.skip(",") && reader.token !== ">");
  return names;
}
