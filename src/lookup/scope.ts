import type { Entry, PackageLabel } from "../model/answer.js";
import type { Extent } from "../model/extent.js";
import type { Addition, Address, Item, Kind, Member, ModuleInfo } from "../model/item.js";
import { type KindFilter, passesKind } from "../model/options.js";
import type { Package } from "../project/package.js";
import type { Index } from "../store/index-format.js";
import { describedName } from "../util/manifest.js";
import { defaultName, importLine, propertyUsage } from "./import-line.js";
import { formatPath } from "./syntax.js";

/** The query for a module of a package. */
export function modulePath({ prefix, target }: Package, subpath: string): string {
  if (target.type === "node") return `node:${subpath}`;
  if (target.type === "ambient") return subpath;
  return subpath ? `${prefix}/${subpath}` : prefix;
}

export function isDeclaredByNode({ item, scope }: IndexEntry): boolean {
  return item.locations.some((location) => scope.index.packages[location.package]!.name === "@types/node");
}

/** An index, seen as part of a package: it turns addresses into entries with paths and import lines. */
export class Scope {
  constructor(
    readonly owner: Package,
    readonly index: Index,
    readonly extent: Extent,
    /** Where the index starts in each module. */
    readonly path: string[],
  ) {}

  module(subpath: string): IndexEntry | undefined {
    const module = this.index.modules.findIndex((candidate) => candidate.subpath === subpath);
    return module < 0 ? undefined : this.moduleAt(module);
  }

  modules(): IndexEntry[] {
    return this.index.modules.map((_info, module) => this.moduleAt(module));
  }

  /** A module's children called `name` in any case. It reads one bucket, however many exports there are. */
  children(module: number, name: string): IndexEntry[] {
    return this.index
      .named(name)
      .flatMap(({ address, member }) =>
        member && address[0] === module ? [new IndexEntry(this, address, member, this.moduleAt(module))] : [],
      );
  }

  at([module, [first, ...rest]]: Address): IndexEntry | undefined {
    if (first === undefined) return this.moduleAt(module);
    let entry = this.children(module, first).find(({ name }) => name === first);
    for (let at = 0; entry && at < rest.length; at++) {
      const onPrototype = rest[at] === "prototype" && at + 1 < rest.length;
      const name = rest[onPrototype ? ++at : at];
      entry = entry.childCalled(name!, onPrototype);
    }
    return entry;
  }

  homeOf(id: number): IndexEntry | undefined {
    const { home } = this.index.item(id);
    return home && this.at(home);
  }

  label(module: number): PackageLabel {
    const { name, version, typesFrom } = { ...this.owner, ...this.index.modules[module]!.package };
    const { origin } = this.index.modules[module]!;
    const known = version || this.index.packages.find((info) => info.name === name)?.version || "";
    const isFetched = this.owner.target.confine ? true : undefined;
    return { name, version: known, origin, typesFrom: origin === "types" ? typesFrom : undefined, isFetched };
  }

  private moduleAt(module: number): IndexEntry {
    const { subpath, id } = this.index.modules[module]!;
    return new IndexEntry(this, [module, []], { name: modulePath(this.owner, subpath), id, kind: "module" }, undefined);
  }
}

export class IndexEntry implements Entry {
  readonly member: Member;
  private children?: IndexEntry[];

  constructor(
    readonly scope: Scope,
    readonly address: Address,
    member: Member,
    readonly parent: IndexEntry | undefined,
    private readonly knownRoute?: string[],
  ) {
    // `import e from "express"` compiles, but nobody writes it.
    const isDefaultImport = member.form === "default" || member.form === "default-type" || member.form === "property";
    const isAnonymous = isDefaultImport && /^[a-z]?$/.test(member.alias ?? "");
    this.member = isAnonymous ? { ...member, alias: defaultName(this.specifier) } : member;
  }

  get name(): string {
    return this.address[1].at(-1) ?? this.member.name;
  }

  get kind(): Kind {
    return this.member.kind;
  }

  /** The module that its path starts at. */
  get info(): ModuleInfo {
    return this.scope.index.modules[this.address[0]]!;
  }

  get subpath(): string {
    return this.info.subpath;
  }

  get item(): Item {
    const item = this.scope.index.item(this.member.id);
    if (this.member.doc) return { ...item, docs: [this.member.doc] };
    const { description } = this.scope.owner;
    const isBareRoot = !this.parent && !this.subpath && item.docs.length === 0;
    return isBareRoot && description ? { ...item, docs: [{ prose: description }] } : item;
  }

  get addedBy(): Addition | undefined {
    return this.scope.index.addedBy(this.member.id);
  }

  /** For a type that nothing exports, a path to it through the items that mention it. */
  get route(): string[] | undefined {
    return this.knownRoute ?? (this.member.form === "none" ? this.item.route : undefined);
  }

  /** Its path below the module, as users write it. */
  get names(): string[] {
    const { parent, member, address } = this;
    if (!parent?.parent) return address[1];
    const isDirect = this.isThroughDefault || (parent.isSilentPart && !member.shadowed);
    const above = isDirect ? parent.names.slice(0, -1) : parent.names;
    return [...above, ...address[1].slice(parent.address[1].length)];
  }

  get path(): string {
    const { owner } = this.scope;
    if (owner.pathOf) return owner.pathOf(this.names);
    const module = modulePath(owner, this.subpath);
    const { names } = this;
    const [first] = names;
    if (first === undefined) return module;
    const isAmbiguous = this.subpath
      ? ["files", "typedoc"].includes(owner.target.type) || /^(?:d|[cm]?[jt]sx?)$/.test(first)
      : owner.isAmbiguous?.(first);
    return `${this.subpath ? module : owner.prefix}${isAmbiguous ? "::" : "."}${formatPath(names)}`;
  }

  get package(): PackageLabel {
    return this.scope.label(this.address[0]);
  }

  get exported(): boolean {
    return this.member.form !== "none" && (this.parent?.exported ?? true);
  }

  get importLine(): string | undefined {
    if (!this.parent || this.member.form === "none") return undefined;
    return this.parent.parent ? this.parent.importLine : importLine(this.member, this.specifier);
  }

  get usage(): string | undefined {
    if (this.parent?.parent) return this.parent.usage;
    return this.member.form === "property" ? propertyUsage(this.member) : undefined;
  }

  get declaredIn(): string | undefined {
    const [location] = this.item.locations;
    const name = location && this.scope.index.packages[location.package]?.name;
    return name && describedName(name) !== describedName(this.package.name) ? name : undefined;
  }

  /** This entry with the item that has its view, where the index keeps that apart. */
  viewed(): IndexEntry {
    const { scope, address, member, parent } = this;
    return member.view === undefined ? this : new IndexEntry(scope, address, { ...member, id: member.view }, parent);
  }

  hasKind(kind: KindFilter | undefined): boolean {
    return kind === undefined || passesKind([this.kind, ...this.item.kinds], kind);
  }

  /** Its own members, then those that it has by its type. */
  members(): IndexEntry[] {
    this.children ??= [...this.item.members, ...this.typeMembers()].map((member) => this.child(member));
    return this.children;
  }

  /** Its members that are written in its own declaration. Walking these always ends. */
  declaredMembers(): IndexEntry[] {
    return this.members()
      .slice(0, this.item.members.length)
      .filter(({ member }) => !member.inherited);
  }

  /** The types that its signatures name. Below it they have a path even where nothing exports them. */
  mentioned(): IndexEntry[] {
    return (this.item.mentions ?? []).map(({ name, id }) =>
      this.child({ name, id, kind: this.scope.index.item(id).kinds[0]!, form: "none" }),
    );
  }

  /** Its props, options, result or element. */
  parts(): IndexEntry[] {
    return (this.item.parts ?? []).map((part) => this.child(part));
  }

  /** A member, part or mentioned type. A namespace may have thousands of members, so only this one becomes an entry. */
  childCalled(name: string, onPrototype: boolean): IndexEntry | undefined {
    const fits = (member: Member): boolean => member.name === name && !member.prototype === !onPrototype;
    const { members, parts } = this.item;
    const member = members.find(fits) ?? this.typeMembers().find(fits) ?? parts?.find(fits);
    return member ? this.child(member) : this.mentioned().find((type) => fits(type.member));
  }

  child(member: Member): IndexEntry {
    const [module, path] = this.address;
    const address: Address = [module, [...path, ...(member.prototype ? ["prototype"] : []), member.name]];
    return new IndexEntry(this.scope, address, member, this);
  }

  /** People write `Button.variant`, not `Button.props.variant`. Options keep the name of their parameter. */
  private get isSilentPart(): boolean {
    const { role } = this.member;
    return role === "props" || role === "result" || role === "element" || role === "hidden";
  }

  /** People write `chalk.hex`, not `chalk.default.hex`. A class's members keep their class. */
  private get isThroughDefault(): boolean {
    const { parent, member, name } = this;
    if (parent?.name !== "default" || parent.parent?.parent || parent.kind === "class") return false;
    const isShadowed = this.scope.children(this.address[0], name).some((child) => child.name === name);
    return !member.prototype && member.form !== "none" && !member.role && !isShadowed;
  }

  private typeMembers(): Member[] {
    const { typeId, typeIsValue, members } = this.item;
    if (typeId === undefined) return [];
    const taken = new Set(members.map(({ name }) => name));
    const offered = this.scope.index.item(typeId).members.filter(({ name }) => !taken.has(name));
    if (typeIsValue) return offered;
    const onInstances = offered.filter(
      (member) =>
        !member.static && (member.kind === "method" || member.kind === "property") && member.name !== "constructor",
    );
    return onInstances.map((member) => ({ ...member, prototype: undefined }));
  }

  private get specifier(): string {
    const { owner } = this.scope;
    const { type, name } = owner.target;
    if (this.info.specifier?.startsWith("./")) return modulePath(owner, this.info.specifier.slice("./".length));
    if (this.info.specifier) return this.info.specifier;
    if (type === "ambient") return this.subpath;
    if (type === "package") return this.subpath ? `${name}/${this.subpath}` : name;
    return modulePath(owner, this.subpath).replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js");
  }
}
