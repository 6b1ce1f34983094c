import { type DeclarationReflection, ReflectionKind, type SomeType, type UnionType } from "typedoc/browser";
import { type Item, type Member, NAME, type Role, type Variant } from "../../model/item.js";
import { groupBy, uniqueBy } from "../../util/collections.js";
import {
  declaredName,
  mergedWith,
  namedBy,
  propertiesOf,
  targetOf,
  visibilityOf,
  withoutNullish,
} from "./declarations.js";
import { docOf } from "./docs.js";
import { addGuides } from "./guides.js";
import type { Items } from "./items.js";
import { isBuiltIn } from "./places.js";
import { nameOf, onlySignature, parameterName, TypeText } from "./type-text.js";

const PLAIN = new TypeText(() => {});

/** Works out what lies below each item: members, the variants of a union, options and results. */
export class Members {
  constructor(
    private readonly items: Items,
    private readonly withPrivate: boolean,
  ) {}

  /** The members for some children of one container, with re-exports followed. */
  of(children: DeclarationReflection[]): Member[] {
    const own = children
      .filter(({ kind }) => kind !== ReflectionKind.Module)
      .flatMap((child) => this.member(child) ?? []);
    const members = uniqueBy(own, (member) => `${member.static} ${member.name}`);
    const statics = new Set(members.filter((member) => member.static).map(({ name }) => name));
    return members.map((member) =>
      !member.static && statics.has(member.name) ? { ...member, prototype: true } : member,
    );
  }

  fill(item: Item, declarations: DeclarationReflection[]): void {
    item.members = this.of(declarations.flatMap(({ children = [] }) => children));
    const [main] = declarations;
    // A property that several variants declare may have another type in each, so no one type gives it members.
    const isOfOneType = declarations.every(({ parent }) => parent === main!.parent);
    const typed = isOfOneType ? declarations.find((each) => each.type ?? each.getSignature) : undefined;
    if (typed) this.addFromType(item, typed.type ?? typed.getSignature?.type);
    if (isOfOneType) this.addParts(item, main!);
    for (const declaration of declarations)
      if (!declaration.kindOf(ReflectionKind.Module | ReflectionKind.Project))
        addGuides(declaration, item, this.items.all);
  }

  private member(child: DeclarationReflection): Member | undefined {
    const target = targetOf(child);
    if (!target || (!this.withPrivate && mergedWith(target).every(visibilityOf))) return undefined;
    const id = this.items.idOf(target);
    const member: Member = { name: nameOf(child), id, kind: this.items.all[id]!.kinds[0]! };
    if (member.name === "default" && target.kindOf(ReflectionKind.SomeExport)) member.alias = declaredName(target);
    if (child !== target) member.deprecated = docOf(child)?.deprecated;
    if (child.flags.isStatic) member.static = true;
    if (child.inheritedFrom || child.flags.isInherited) member.inherited = true;
    if (member.inherited && isBuiltIn(child) && child.kind !== ReflectionKind.Constructor) member.platform = true;
    return member;
  }

  private addFromType(item: Item, written: SomeType | undefined): void {
    const type = withoutNullish(written);
    if (type?.type === "union") {
      this.addVariants(item, type);
      return;
    }
    const named = namedBy(type);
    // A value of a named type shares that type's item for its members. An alias lists them itself.
    if (type?.type === "query" && named) {
      item.typeId = this.items.idOf(named);
      item.typeIsValue = true;
      return;
    }
    const isAlias = item.kinds[0] === "type";
    if (named && !isAlias && named.kind !== ReflectionKind.Enum) item.typeId = this.items.idOf(named);
    else item.members = uniqueBy([...item.members, ...this.ofType(type)], ({ name }) => name);
  }

  /** A member that a named type declares is listed under that type, and counts as inherited anywhere else. */
  private ofType(type: SomeType | undefined): Member[] {
    const parts = type?.type === "intersection" ? type.types : [type];
    return parts.flatMap((part) =>
      this.of(propertiesOf(part)).map(
        (member): Member => (part?.type === "reflection" ? member : { ...member, inherited: true }),
      ),
    );
  }

  private addVariants(item: Item, { types }: UnionType): void {
    const variants = types
      .map(
        (type, at): Variant => ({
          label: type.type === "reference" ? type.name : `#${at + 1}`,
          members: this.ofType(type),
        }),
      )
      .filter(({ members }) => members.length > 0);
    if (variants.length === 0) return;
    const all = variants.flatMap(({ label, members }) => members.map((member) => ({ label, member })));
    const objects = types.filter((type) => type.type !== "intrinsic" && type.type !== "literal");
    const joined = [...groupBy(all, ({ member }) => member.name).values()].map((same): Member => {
      const declarations = same.flatMap(({ member }) => this.items.declarations.get(member.id)!);
      const only = same.length < objects.length ? same.map(({ label }) => label) : undefined;
      for (const { member } of same) member.only = only;
      return { ...same[0]!.member, id: this.items.idOfAll([...new Set(declarations)]) };
    });
    item.members = uniqueBy([...item.members, ...joined], ({ name }) => name);
    item.variants = variants;
  }

  private addParts(item: Item, declaration: DeclarationReflection): void {
    const isCallable = declaration.kindOf(ReflectionKind.FunctionOrMethod | ReflectionKind.Constructor);
    const signatures = isCallable ? (declaration.signatures ?? []) : [onlySignature(declaration.type) ?? []].flat();
    const options = signatures
      .flatMap(({ parameters = [] }) => parameters)
      .filter(({ name, type }) => name !== "this" && isOptions(type));
    const parts = uniqueBy(options, parameterName).map((each) => this.part(parameterName(each), "options", each.type));
    const result = signatures.find(({ type }) => propertiesOf(withoutNullish(type)).length > 0)?.type;
    // A named result has a view of its own, and that of one overload would pass for the result of all.
    const isShown = result?.type !== "reference" && signatures.length === 1;
    if (result && declaration.kind !== ReflectionKind.Constructor)
      parts.push(this.part("returns", isShown ? "result" : "hidden", result));
    if (parts.length > 0) item.parts = parts;
  }

  private part(name: string, role: Role, type: SomeType | undefined): Member {
    const signatures: Item["signatures"] = [{ text: `${NAME}: ${PLAIN.of(type)}`, kind: "property" }];
    const id = this.items.add({ name, kinds: ["property"], signatures });
    this.addFromType(this.items.all[id]!, type);
    return { name, id, kind: "property", role };
  }
}

/** Whether a parameter is an object that the caller writes out. A class, or a type of mostly methods, is not. */
function isOptions(written: SomeType | undefined): boolean {
  const type = withoutNullish(written);
  const properties = propertiesOf(type);
  const methods = properties.filter(({ kind }) => kind === ReflectionKind.Method);
  return namedBy(type)?.kind !== ReflectionKind.Class && methods.length * 2 < properties.length;
}
