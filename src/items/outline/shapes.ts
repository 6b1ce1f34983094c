import { groupBy } from "../../util/collections.js";
import { tidy } from "../checker/written-text.js";
import type { Names } from "./names.js";
import type { Node, Operand, Reference, TypeSyntax } from "./reader/nodes.js";
import { typeArgumentsIn, typeParametersIn } from "./reader/types.js";
import { type Declaration, MEANING, type Named, ofForm, type Scope } from "./symbols.js";

/** The language's helpers that keep the names of the members of their argument. */
const KEEPS_MEMBERS = /^(?:Readonly|Partial|Required|NonNullable)$/;
const SAME_MEMBERS = /^(?:readonly )?\[([\w$]+) in keyof ([\w$]+)\]: \2\[\1\];?$/;

/** The type that a declaration gives a value or an alias. What a function returns is not the function's own. */
export function typeOf({ form, type }: Node): TypeSyntax | undefined {
  return form === "variable" || form === "property" || form === "alias" ? type : undefined;
}

function isName(operand: Operand | undefined, name: string): boolean {
  return operand?.form === "reference" && operand.path.join(".") === name;
}

/** Whether `type` has the members of `parameter` as they are, as `T & Other` and `{ [K in keyof T]: T[K] }` have. */
function keepsMembersOf(type: TypeSyntax, parameter: string, text: string): boolean {
  const keeps = (inner: TypeSyntax): boolean => keepsMembersOf(inner, parameter, text);
  return type.operands.some((operand) => {
    if (operand.form === "mapped")
      return SAME_MEMBERS.exec(tidy(text.slice(operand.pos, operand.end)))?.[2] === parameter;
    if (operand.form !== "conditional") return isName(operand, parameter);
    return keeps(operand.whenTrue) && (isName(operand.whenFalse.operands[0], "never") || keeps(operand.whenFalse));
  });
}

/** What the text of declarations tells of their members and bases. */
export class Shapes {
  private readonly members = new Map<Named, { count: number; all: Named[] }>();

  constructor(private readonly names: Names) {}

  /** The members that a declaration spells out itself. */
  membersOf(owner: Named): Named[] {
    const known = this.members.get(owner);
    // A block may have added a declaration since.
    if (known?.count === owner.declarations.length) return known.all;
    const elements = this.elementsOf(owner).filter(({ node }) => node.name !== undefined);
    if (elements.length === 0) return [];
    const isStatic = ({ node }: Declaration): boolean => node.modifiers.includes("static");
    const groups = groupBy(elements, (each) => (isStatic(each) ? `static ${each.node.name}` : each.node.name));
    const holder = owner.member?.holder ?? owner;
    const all = [...groups.values()].map((declarations): Named => {
      const first = declarations[0]!;
      return { name: first.node.name!, declarations, member: { isStatic: isStatic(first), holder } };
    });
    this.members.set(owner, { count: owner.declarations.length, all });
    return all;
  }

  /** The call and index signatures of an item, whose comments speak of the item itself. */
  namelessElementsOf(owner: Named): Declaration[] {
    return this.elementsOf(owner).filter(({ node }) => node.name === undefined);
  }

  /** The types that a declaration takes all members from. With `implemented`, also those that it only matches. */
  basesOf({ declarations }: Named, implemented = false): Named[] {
    return declarations.flatMap(({ node, scope }) => {
      const clauses = (node.heritage ?? []).filter(({ keyword }) => implemented || keyword === "extends");
      const written = [...clauses.flatMap(({ types }) => types), typeOf(node)];
      const pieces = written.flatMap((type) => this.piecesOf(type, scope));
      return pieces.flatMap((piece) => (piece.form === "reference" && !piece.isQuery ? this.named(piece, scope) : []));
    });
  }

  named({ from, path, isQuery }: Reference, scope: Scope): Named[] {
    return this.names.follow({ scope, from, path }, isQuery ? MEANING.value : MEANING.type);
  }

  /** The pieces that a type is put together from, where each piece's members are the type's too. */
  piecesOf(type: TypeSyntax | undefined, scope: Scope): Operand[] {
    if (!type?.operands.some((operand) => operand.form === "reference" && operand.typeArguments))
      return type?.operands ?? [];
    const { text } = scope.file;
    return type.operands.flatMap((piece) => {
      if (piece.form !== "reference" || !piece.typeArguments) return [piece];
      if (piece.path.length === 1 && KEEPS_MEMBERS.test(piece.path[0]!))
        return this.piecesOf(typeArgumentsIn(text, piece.typeArguments)[0], scope);
      // Finding the helper may load a file, so that is done only where it could add members.
      const hasLiteral = text.slice(piece.typeArguments.pos, piece.typeArguments.end).includes("{");
      const kept = hasLiteral ? this.keptArguments(piece, scope) : [];
      return [piece, ...kept.flatMap((given) => this.piecesOf(given, scope))];
    });
  }

  /** The types that a helper of the package's own is given, where it keeps their members as they are. */
  private keptArguments(reference: Reference, scope: Scope): TypeSyntax[] {
    const [alias] = reference.typeArguments
      ? this.named(reference, scope).flatMap(({ declarations }) => ofForm(declarations, "alias"))
      : [];
    if (!alias) return [];
    const { text } = alias.scope.file;
    const kept = typeParametersIn(text, alias.node.typeParameters).map((name) =>
      keepsMembersOf(alias.node.type!, name, text),
    );
    return kept.includes(true)
      ? typeArgumentsIn(scope.file.text, reference.typeArguments!).filter((_given, at) => kept[at])
      : [];
  }

  private elementsOf({ declarations }: Named): Declaration[] {
    const elements: Declaration[] = [];
    for (const { node, scope } of declarations) {
      const own = node.form === "enum" ? undefined : node.members;
      const members =
        own ?? this.piecesOf(typeOf(node), scope).flatMap((piece) => (piece.form === "object" ? piece.members : []));
      for (const member of members) elements.push({ node: member, scope });
    }
    return elements;
  }
}
