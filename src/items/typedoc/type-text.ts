import {
  type DeclarationReflection,
  type MappedType,
  type ParameterReflection,
  type ReferenceType,
  type Reflection,
  ReflectionKind,
  type SignatureReflection,
  type SomeType,
  type TypeParameterReflection,
} from "typedoc/browser";
import { quoteName } from "../../model/describe.js";

const WELL_KNOWN_SYMBOL =
  /^\[(asyncDispose|asyncIterator|dispose|hasInstance|iterator|match|matchAll|replace|search|species|split|toPrimitive|toStringTag|unscopables)\]$/;
const SIGNS = { "+": "", "-": "-" };

/** TypeDoc writes `[Symbol.iterator]` as `[iterator]`, and `export =` as a name. */
export function nameOf({ name }: Reflection): string {
  return name === "export=" ? "default" : name.replace(WELL_KNOWN_SYMBOL, "[Symbol.$1]");
}

/** The one signature of a function type. */
export function onlySignature(type: SomeType | undefined): SignatureReflection | undefined {
  if (type?.type !== "reflection") return undefined;
  const { children = [], signatures = [], indexSignatures = [] } = type.declaration;
  return signatures.length === 1 && children.length + indexSignatures.length === 0 ? signatures[0] : undefined;
}

/** Whether a type needs parentheses as a part of a union or intersection. */
function isLoose(type: SomeType): boolean {
  return type.type === "conditional" || type.type === "union" || onlySignature(type) !== undefined;
}

/**
 * Writes types as TypeScript, and tells `onReference` of each name in them.
 * TypeDoc's own `toString` is a summary: it drops modifiers and type parameters of function and object types.
 */
export class TypeText {
  constructor(private readonly onReference: (reference: ReferenceType) => void) {}

  of(type: SomeType | undefined): string {
    switch (type?.type) {
      case undefined:
        return "any";
      case "array":
        return `${this.operand(type.elementType)}[]`;
      case "conditional":
        return `${this.term(type.checkType)} extends ${this.bound(type.extendsType)} ? ${this.of(type.trueType)} : ${this.of(type.falseType)}`;
      case "indexedAccess":
        return `${this.operand(type.objectType)}[${this.of(type.indexType)}]`;
      case "inferred":
        return `infer ${type.name}${this.after(" extends ", type.constraint)}`;
      case "intersection":
        return type.types.map((each) => this.term(each)).join(" & ");
      case "mapped":
        return this.mapped(type);
      case "namedTupleMember":
        return `${type.name}${type.isOptional ? "?" : ""}: ${this.of(type.element)}`;
      case "optional":
        return `${this.operand(type.elementType)}?`;
      case "predicate":
        return `${type.asserts ? "asserts " : ""}${type.name}${this.after(" is ", type.targetType)}`;
      case "query":
        return `typeof ${this.of(type.queryType)}`;
      case "reference":
        this.onReference(type);
        return type.name + angled((type.typeArguments ?? []).map((each) => this.of(each)));
      case "reflection":
        return this.inline(type.declaration, onlySignature(type));
      case "rest":
        return `...${this.of(type.elementType)}`;
      case "templateLiteral":
        return `\`${type.head}${type.tail.map(([part, text]) => `\${${this.of(part)}}${text}`).join("")}\``;
      case "tuple":
        return `[${type.elements.map((each) => this.of(each)).join(", ")}]`;
      case "typeOperator":
        return `${type.operator} ${type.target.type === "intersection" ? this.operand(type.target) : this.term(type.target)}`;
      case "union":
        return type.types.map((each) => this.term(each)).join(" | ");
      default:
        return type!.toString();
    }
  }

  typeParameters(parameters: TypeParameterReflection[] = []): string {
    return angled(
      parameters.map((parameter) => {
        const head = [parameter.flags.isConst && "const", parameter.varianceModifier, parameter.name].filter(Boolean);
        return head.join(" ") + this.after(" extends ", parameter.type) + this.after(" = ", parameter.default);
      }),
    );
  }

  parameters({ parameters = [] }: SignatureReflection): string {
    return parameters.map((parameter) => this.parameter(parameter)).join(", ");
  }

  /** `<T>(a: T)`, without the return type. */
  call(signature: SignatureReflection): string {
    return `${this.typeParameters(signature.typeParameters)}(${this.parameters(signature)})`;
  }

  /** A call, construct or index signature as it stands in an object type. */
  unnamed(signature: SignatureReflection): string {
    const result = this.of(signature.type);
    if (signature.kind === ReflectionKind.IndexSignature)
      return `${signature.flags.isReadonly ? "readonly " : ""}[${this.parameters(signature)}]: ${result}`;
    return `${newOf(signature)}${this.call(signature)}: ${result}`;
  }

  object(declaration: DeclarationReflection): string {
    const { signatures = [], indexSignatures = [], children = [] } = declaration;
    const members = [
      ...[...signatures, ...indexSignatures].map((signature) => this.unnamed(signature)),
      ...children.flatMap((child) => this.member(child)),
    ];
    return members.length > 0 ? `{ ${members.join("; ")} }` : "{}";
  }

  private member(child: DeclarationReflection): string[] {
    const { flags, signatures, getSignature, setSignature } = child;
    if (child.kind === ReflectionKind.Constructor) return (signatures ?? []).map((each) => this.unnamed(each));
    const name = quoteName(nameOf(child)) + (flags.isOptional ? "?" : "");
    if (signatures) return signatures.map((each) => name + this.unnamed(each));
    const type = child.type ?? getSignature?.type ?? setSignature?.parameters?.[0]?.type;
    return [`${flags.isReadonly || (getSignature && !setSignature) ? "readonly " : ""}${name}: ${this.of(type)}`];
  }

  private inline(declaration: DeclarationReflection, only: SignatureReflection | undefined): string {
    return only ? `${newOf(only)}${this.call(only)} => ${this.of(only.type)}` : this.object(declaration);
  }

  private mapped(type: MappedType): string {
    const readonly = type.readonlyModifier ? `${SIGNS[type.readonlyModifier]}readonly ` : "";
    const optional = type.optionalModifier ? `${SIGNS[type.optionalModifier]}?` : "";
    const key = `${type.parameter} in ${this.of(type.parameterType)}${this.after(" as ", type.nameType)}`;
    return `{ ${readonly}[${key}]${optional}: ${this.of(type.templateType)} }`;
  }

  private parameter(parameter: ParameterReflection): string {
    const { flags, type, defaultValue } = parameter;
    // TypeDoc writes three dots for a default that is no plain literal.
    const value = defaultValue === undefined ? "" : ` = ${defaultValue === "..." ? "…" : defaultValue}`;
    const optional = flags.isOptional && !value && !flags.isRest ? "?" : "";
    return `${flags.isRest ? "..." : ""}${parameterName(parameter)}${optional}: ${this.of(type)}${value}`;
  }

  private after(lead: string, type: SomeType | undefined): string {
    return type ? lead + this.of(type) : "";
  }

  /** What follows `extends` in a conditional type. */
  private bound(type: SomeType): string {
    return type.type === "conditional" ? this.term(type) : this.of(type);
  }

  /** A part of a union or intersection. */
  private term(type: SomeType): string {
    return isLoose(type) ? `(${this.of(type)})` : this.of(type);
  }

  /** What stands before a bracket. */
  private operand(type: SomeType): string {
    const isCompound = ["intersection", "typeOperator", "inferred", "query"].includes(type.type);
    return isCompound ? `(${this.of(type)})` : this.term(type);
  }
}

/** TypeDoc keeps no destructuring pattern, and has a name of its own for such a parameter. */
export function parameterName({ name }: ParameterReflection): string {
  return name === "__namedParameters" ? "options" : name;
}

function angled(parts: string[]): string {
  return parts.length > 0 ? `<${parts.join(", ")}>` : "";
}

function newOf({ kind, flags }: SignatureReflection): string {
  if (kind !== ReflectionKind.ConstructorSignature) return "";
  return flags.isAbstract ? "abstract new " : "new ";
}
