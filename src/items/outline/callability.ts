import { isPlatformGlobal } from "../indexing/platform.js";
import type { Node, Operand, Reference, TypeSyntax } from "./reader/nodes.js";
import { type Shapes, typeOf } from "./shapes.js";
import type { Declaration, Named, Scope } from "./symbols.js";

/** What can be done with a value of some type, which decides its kinds. */
export interface Use {
  isCalled: boolean;
  isConstructed: boolean;
  /** At most how many members it has. */
  size: number;
  /** Set where a part of the type is computed, so that only the checker can tell. */
  isUnsure: boolean;
}

const NO_USE: Use = { isCalled: false, isConstructed: false, size: 0, isUnsure: false };
/** It takes no calls, and its members are not counted. */
const DATA: Use = { ...NO_USE, size: Number.POSITIVE_INFINITY };
const UNSURE: Use = { ...DATA, isUnsure: true };

const ABSENT = /^(?:null|undefined|void)$/;
const PRIMITIVE =
  /^(?:[\d-]|(?:any|unknown|never|void|null|undefined|string|number|boolean|object|symbol|bigint|true|false)$)/;
/** The platform's types that may take calls: its helpers that give back a part of their argument, and its callbacks. */
const PLATFORM_CALLABLE =
  /^(?:ReturnType|InstanceType|Awaited|Extract|Exclude|NonNullable|NoInfer)$|ThisParameter|Constructor|Callback|Listener|Handler|Decorator|\wFunction/;

function together(uses: Use[]): Use {
  return {
    isCalled: uses.some(({ isCalled }) => isCalled),
    isConstructed: uses.some(({ isConstructed }) => isConstructed),
    size: uses.reduce((sum, { size }) => sum + size, 0),
    isUnsure: uses.some(({ isUnsure }) => isUnsure),
  };
}

function useOfMembers(members: Node[]): Use {
  return {
    isCalled: members.some(({ form }) => form === "call signature"),
    isConstructed: members.some(({ form }) => form === "construct signature"),
    size: new Set(members.flatMap(({ name, form }) => (form === "construct signature" ? [] : (name ?? [])))).size,
    isUnsure: false,
  };
}

/** Tells from the text of types whether their values are called or constructed. */
export class Callability {
  private readonly ofValues = new Map<Named, Use>();
  private readonly ofTypes = new Map<Named, Use>();

  constructor(private readonly shapes: Shapes) {}

  /** As the checker has it, a choice of several types takes no calls, but null and undefined do not count. */
  of(type: TypeSyntax | undefined, scope: Scope): Use {
    const present =
      type?.operands.filter((each) => each.form !== "reference" || !ABSENT.test(each.path[0] ?? "")) ?? [];
    if (type?.isUnion && present.length > 1) return DATA;
    return together(present.map((operand) => this.ofOperand(operand, scope)));
  }

  private ofOperand(operand: Operand, scope: Scope): Use {
    switch (operand.form) {
      case "function":
        return { ...NO_USE, isCalled: true };
      case "object":
        return useOfMembers(operand.members);
      case "reference":
        return this.ofReference(operand, scope);
      case "conditional": {
        const either = together([this.of(operand.whenTrue, scope), this.of(operand.whenFalse, scope)]);
        return either.isCalled || either.isConstructed || either.isUnsure ? UNSURE : DATA;
      }
      default:
        return operand.form === "computed" ? UNSURE : DATA;
    }
  }

  private ofReference(reference: Reference, scope: Scope): Use {
    const { path, from, isQuery } = reference;
    const name = from === undefined && path.length === 1 ? path[0]! : "";
    if (!isQuery && PRIMITIVE.test(name)) return DATA;
    const named = this.shapes.named(reference, scope);
    if (named.length > 0) return together(named.map((each) => this.ofNamed(each, isQuery)));
    // What else leads nowhere is most often a type parameter, which may be given a function.
    return isPlatformGlobal(name) && !isQuery && !PLATFORM_CALLABLE.test(name) ? DATA : UNSURE;
  }

  private ofNamed(named: Named, isValue: boolean): Use {
    const known = isValue ? this.ofValues : this.ofTypes;
    if (!known.has(named)) {
      // Set first, so that types which name each other come to an end.
      known.set(named, UNSURE);
      known.set(named, together(named.declarations.map((each) => (isValue ? this.ofValue(each) : this.ofType(each)))));
    }
    return known.get(named)!;
  }

  private ofValue({ node, scope }: Declaration): Use {
    if (node.form === "function" || node.form === "method") return { ...NO_USE, isCalled: true };
    if (node.form === "class") return { ...DATA, isConstructed: true };
    if (node.form === "alias" || node.form === "interface") return NO_USE;
    return typeOf(node) ? this.of(node.type, scope) : DATA;
  }

  private ofType({ node, scope }: Declaration): Use {
    if (node.form === "alias") return this.of(node.type, scope);
    if (node.form !== "interface") return node.form === "class" ? DATA : NO_USE;
    const bases = node.heritage?.[0]?.types ?? [];
    return together([useOfMembers(node.members!), ...bases.map((base) => this.of(base, scope))]);
  }
}
