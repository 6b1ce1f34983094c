import {
  type ContainerReflection,
  type DeclarationReflection,
  type Reflection,
  ReflectionKind,
  type SignatureReflection,
  type SomeType,
} from "typedoc/browser";
import { isIdentifier } from "../../model/describe.js";
import type { Item } from "../../model/item.js";
import { groupBy } from "../../util/collections.js";

/** A function that is also a namespace is shown as a function. */
const SHOWN_FIRST = ReflectionKind.Class | ReflectionKind.Function | ReflectionKind.Enum | ReflectionKind.Variable;

/** These pass on the members of their first type argument. */
const MAPPING_TYPES = ["Omit", "Pick", "Partial", "Required", "Readonly"];

const groupsByParent = new WeakMap<Reflection, Map<string, DeclarationReflection[]>>();

function keyOf({ name, flags }: Reflection): string {
  return `${flags.isStatic} ${name}`;
}

/** Values come before types, and namespaces last. */
function mainFirst(declarations: DeclarationReflection[]): DeclarationReflection[] {
  const values = declarations.filter((each) => each.kindOf(SHOWN_FIRST));
  const types = declarations.filter((each) => !each.kindOf(SHOWN_FIRST | ReflectionKind.Namespace));
  const namespaces = declarations.filter((each) => each.kindOf(ReflectionKind.Namespace));
  return [...values, ...types, ...namespaces];
}

function groupsIn(parent: ContainerReflection): Map<string, DeclarationReflection[]> {
  const known = groupsByParent.get(parent);
  if (known) return known;
  const own = (parent.children ?? []).filter(
    (child) => !child.kindOf(ReflectionKind.Reference | ReflectionKind.Module),
  );
  const groups = groupBy(mainFirst(own), keyOf);
  groupsByParent.set(parent, groups);
  return groups;
}

/** What a re-export stands for. Undefined where TypeDoc left that out. */
export function targetOf(reflection: Reflection | undefined): DeclarationReflection | undefined {
  const target = reflection?.isReference() ? reflection.tryGetTargetReflectionDeep() : reflection;
  return target?.isDeclaration() || target?.isProject() ? (target as DeclarationReflection) : undefined;
}

/** TypeDoc has a reflection for each kind of a merged declaration. This gives them all, the main one first. */
export function mergedWith(declaration: DeclarationReflection): DeclarationReflection[] {
  const parent = declaration.parent as ContainerReflection | undefined;
  if (!parent || declaration.kind === ReflectionKind.Module) return [declaration];
  return groupsIn(parent).get(keyOf(declaration)) ?? [declaration];
}

/** TypeDoc calls a default export `default`, but a class's own name is left in what its constructor returns. */
export function declaredName(declaration: DeclarationReflection): string | undefined {
  const built = declaration.getChildrenByKind(ReflectionKind.Constructor)[0]?.signatures?.[0]?.type;
  const isOwnInstance = built?.type === "reference" && built.reflection === declaration;
  const name = isOwnInstance ? built.name : declaration.name;
  return name !== "default" && isIdentifier(name) ? name : undefined;
}

export function visibilityOf(declaration: DeclarationReflection): Item["visibility"] {
  if (declaration.flags.isPrivate) return "private";
  if (declaration.flags.isProtected) return "protected";
  const isInternal = ({ comment }: Reflection): boolean => comment?.hasModifier("@internal") ?? false;
  return isInternal(declaration) || declaration.signatures?.every(isInternal) ? "internal" : undefined;
}

/** The member that an inherited one is a copy of, as far up as the JSON goes. */
export function inheritedOriginal(member: DeclarationReflection): DeclarationReflection {
  const chain = new Set([member]);
  for (const link of chain) {
    const above = targetOf(link.inheritedFrom?.reflection);
    if (above) chain.add(above);
  }
  return [...chain].at(-1)!;
}

/** The `Base` of `Base.member`. TypeDoc writes `Omit.member` where the heir extends `Omit<Base, …>`. */
function undocumentedOwner(path: string, heir: Reflection | undefined): string | undefined {
  const name = /^(.+?)\.(?:\[.*|[^.]*)$/.exec(path)?.[1];
  if (!name || !MAPPING_TYPES.includes(name)) return name;
  const bases = heir?.isDeclaration() ? (heir.extendedTypes ?? []) : [];
  const [only, other] = bases.filter((type) => type.type === "reference").filter((type) => type.name === name);
  const mapped = other ? undefined : only?.typeArguments?.[0];
  return mapped?.type === "reference" && !MAPPING_TYPES.includes(mapped.name) ? mapped.name : undefined;
}

/** The name of the class, interface or alias that declares a member. */
export function ownerOf(member: DeclarationReflection): string | undefined {
  if (!member.kindOf(ReflectionKind.SomeMember | ReflectionKind.Constructor)) return undefined;
  const { inheritedFrom, parent } = inheritedOriginal(member);
  if (inheritedFrom) return undocumentedOwner(inheritedFrom.name, parent);
  return parent?.kind === ReflectionKind.TypeLiteral ? undefined : parent?.name;
}

/** A type without `undefined` and `null`, where one type is then left. */
export function withoutNullish(type: SomeType | undefined): SomeType | undefined {
  if (type?.type !== "union") return type;
  const rest = type.types.filter((each) => !/^(?:undefined|null)$/.test(each.toString()));
  return rest.length === 1 ? rest[0] : type;
}

/** The documented declaration that a type names. */
export function namedBy(type: SomeType | undefined): DeclarationReflection | undefined {
  const reference = type?.type === "query" ? type.queryType : type;
  return reference?.type === "reference" ? targetOf(reference.reflection) : undefined;
}

/** The ways to call a value of a named type. With type arguments, which nothing here fills in, they would mislead. */
export function namedCalls(type: SomeType | undefined): SignatureReflection[] {
  if (type?.type === "reference" && type.typeArguments?.length) return [];
  const named = namedBy(type);
  if (named?.typeParameters?.length) return [];
  const holder = named?.type?.type === "reflection" ? named.type.declaration : named;
  return (holder?.signatures ?? []).filter(({ kind }) => kind === ReflectionKind.CallSignature);
}

/** The members that are written in a type or in the types that it joins. `seen` ends a cycle of aliases. */
export function propertiesOf(type: SomeType | undefined, seen = new Set<Reflection>()): DeclarationReflection[] {
  if (type?.type === "reflection") return type.declaration.children ?? [];
  if (type?.type === "intersection") return type.types.flatMap((part) => propertiesOf(part, seen));
  const named = type?.type === "reference" ? namedBy(type) : undefined;
  if (!named || seen.has(named) || named.kind === ReflectionKind.Enum) return [];
  seen.add(named);
  const onInstances = (named.children ?? []).filter(
    ({ flags, kind }) => !flags.isStatic && kind !== ReflectionKind.Constructor,
  );
  return [...onInstances, ...propertiesOf(named.type, seen)];
}
