import { type DeclarationReflection, ReflectionKind, type SignatureReflection, type SomeType } from "typedoc/browser";
import { type Doc, type Kind, NAME, type Use } from "../../model/item.js";
import { mergedWith, namedCalls } from "./declarations.js";
import { docOf } from "./docs.js";
import { onlySignature, type TypeText } from "./type-text.js";

export interface TypedocLine {
  text: string;
  kind: Kind;
  call?: true;
  doc?: Doc;
}

/** A writer for each way in which a signature can use a type. */
export type Writers = Record<Exclude<Use["role"], "subtype"> | "other", TypeText>;

const KINDS: Partial<Record<ReflectionKind, Kind>> = {
  [ReflectionKind.Module]: "namespace",
  [ReflectionKind.Project]: "namespace",
  [ReflectionKind.Namespace]: "namespace",
  [ReflectionKind.Class]: "class",
  [ReflectionKind.Interface]: "interface",
  [ReflectionKind.TypeAlias]: "type",
  [ReflectionKind.Enum]: "enum",
  [ReflectionKind.Function]: "function",
  [ReflectionKind.Variable]: "const",
  [ReflectionKind.Method]: "method",
  [ReflectionKind.Constructor]: "method",
};

export function kindOf({ kind }: DeclarationReflection): Kind {
  return KINDS[kind] ?? "property";
}

/** TypeDoc does not mark a constant that shares its name with a type. */
function keywordOf(variable: DeclarationReflection): string {
  return variable.flags.isConst || mergedWith(variable).length > 1 ? "const" : "let";
}

/** Writes the lines of one declaration. */
export class Lines {
  private readonly kind: Kind;

  constructor(
    private readonly declaration: DeclarationReflection,
    private readonly writers: Writers,
  ) {
    this.kind = kindOf(declaration);
  }

  /** `types` are those of a property in all the variants of a union. */
  all(types: (SomeType | undefined)[] = [this.declaration.type]): TypedocLine[] {
    const { declaration } = this;
    const { flags } = declaration;
    switch (declaration.kind) {
      case ReflectionKind.Class:
        return this.withSignatures(`${this.modifiers()}class ${this.generic()}${this.heritage()}`);
      case ReflectionKind.Interface:
        return this.withSignatures(`interface ${this.generic()}${this.heritage()}`);
      case ReflectionKind.TypeAlias:
        return this.alias();
      case ReflectionKind.Enum:
        return [this.line(`${flags.isConst ? "const " : ""}enum ${NAME}`)];
      case ReflectionKind.EnumMember:
        return [this.line(declaration.type?.type === "literal" ? `${NAME} = ${declaration.type}` : NAME)];
      case ReflectionKind.Function:
        return this.calls(`function ${NAME}`);
      case ReflectionKind.Method:
        return this.calls(this.memberHead());
      case ReflectionKind.Constructor:
        return this.constructors();
      case ReflectionKind.Accessor:
        return this.accessors();
      case ReflectionKind.Variable:
        return this.variable();
      case ReflectionKind.Property:
        return [this.line(`${this.memberHead()}: ${this.unionOf(types)}`)];
      default:
        return [this.line(`namespace ${NAME}`)];
    }
  }

  private line(text: string): TypedocLine {
    const signature = onlySignature(this.declaration.type);
    return { text, kind: this.kind, doc: signature ? docOf(signature, this.declaration) : docOf(this.declaration) };
  }

  /** `const fetch: Fetcher` says nothing of how it is called, so the calls of its type follow. */
  private variable(): TypedocLine[] {
    const { declaration, writers } = this;
    const heading = this.line(`${keywordOf(declaration)} ${NAME}: ${writers.returns.of(declaration.type)}`);
    const calls = namedCalls(declaration.type).map(
      (signature): TypedocLine => ({
        text: this.callText(NAME, signature),
        kind: this.kind,
        call: true,
        doc: docOf(signature),
      }),
    );
    return [heading, ...calls];
  }

  private unionOf(types: (SomeType | undefined)[]): string {
    const texts = new Map(types.map((type) => [this.valueType(type), type]));
    if (texts.size > 1) texts.delete("never");
    const wrap = (text: string): string => (texts.size > 1 && onlySignature(texts.get(text)) ? `(${text})` : text);
    return [...texts.keys()].map(wrap).join(" | ");
  }

  /** For --uses, the parameters of a property that is a function are types that it accepts, not ones that it holds. */
  private valueType(type: SomeType | undefined): string {
    const signature = onlySignature(type);
    if (signature?.kind !== ReflectionKind.CallSignature) return this.writers.returns.of(type);
    return `${this.writers.accepts.call(signature)} => ${this.writers.returns.of(signature.type)}`;
  }

  private modifiers(): string {
    const { isAbstract, isReadonly } = this.declaration.flags;
    return `${isAbstract ? "abstract " : ""}${isReadonly ? "readonly " : ""}`;
  }

  private memberHead(): string {
    return `${this.modifiers()}${NAME}${this.declaration.flags.isOptional ? "?" : ""}`;
  }

  private generic(): string {
    return NAME + this.writers.other.typeParameters(this.declaration.typeParameters);
  }

  private heritage(): string {
    const clause = (word: string, types: SomeType[] = []): string =>
      types.length > 0 ? ` ${word} ${types.map((type) => this.writers.other.of(type)).join(", ")}` : "";
    return clause("extends", this.declaration.extendedTypes) + clause("implements", this.declaration.implementedTypes);
  }

  /** An alias of an object type has no `type`: TypeDoc gives it the members themselves. */
  private alias(): TypedocLine[] {
    const { declaration, writers } = this;
    const body = declaration.type ? writers.other.of(declaration.type) : writers.other.object(declaration);
    return [this.line(`type ${this.generic()} = ${body}`)];
  }

  private withSignatures(heading: string): TypedocLine[] {
    const { signatures = [], indexSignatures = [] } = this.declaration;
    const unnamed = [...signatures, ...indexSignatures].map(
      (signature): TypedocLine => ({
        text: this.writers.other.unnamed(signature),
        kind: this.kind,
        call: true,
        doc: docOf(signature),
      }),
    );
    return [this.line(heading), ...unnamed];
  }

  private callText(head: string, signature: SignatureReflection): string {
    return `${head}${this.writers.accepts.call(signature)}: ${this.writers.returns.of(signature.type)}`;
  }

  private callLine(text: string, signature: SignatureReflection): TypedocLine {
    return { text, kind: this.kind, call: true, doc: docOf(this.declaration, signature) };
  }

  private calls(head: string): TypedocLine[] {
    const { signatures = [] } = this.declaration;
    const lines = signatures.map((signature) => this.callLine(this.callText(head, signature), signature));
    return lines.length > 0 ? lines : [this.line(head)];
  }

  private constructors(): TypedocLine[] {
    const { parent, signatures = [] } = this.declaration;
    const { accepts, returns } = this.writers;
    if (parent?.kind !== ReflectionKind.Class || signatures.length === 0) return this.calls("new ");
    return signatures.map((signature) => {
      // The result is not printed, but writing it lists the constructor under --uses as a way to get the class.
      returns.of(signature.type);
      return this.callLine(`constructor(${accepts.parameters(signature)})`, signature);
    });
  }

  private accessors(): TypedocLine[] {
    const { declaration, kind, writers } = this;
    const { getSignature: getter, setSignature: setter } = declaration;
    const lines: TypedocLine[] = [];
    const add = (text: string, signature: SignatureReflection): void =>
      void lines.push({ text: this.modifiers() + text, kind, doc: docOf(declaration, signature) });
    if (getter) add(`get ${NAME}(): ${writers.returns.of(getter.type)}`, getter);
    if (setter) add(`set ${NAME}(${writers.accepts.parameters(setter)})`, setter);
    return lines.length > 0 ? lines : [this.line(NAME)];
  }
}
