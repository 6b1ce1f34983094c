import type { Entry, PackageLabel } from "../model/answer.js";
import type { Address, Item, Kind, Member } from "../model/item.js";
import { describedName } from "../resolve/project/manifest.js";
import type { Package } from "../resolve/project/package.js";
import type { Index } from "../store/index-format.js";
import { defaultName, importLine } from "./import-line.js";
import { formatPath } from "./syntax.js";

/** The query for a module of a package. */
export function modulePath({ prefix, target }: Package, subpath: string): string {
  if (target.type === "node") return `node:${subpath}`;
  return subpath ? `${prefix}/${subpath}` : prefix;
}

/** An index, seen as part of a package: it turns addresses into entries with paths and import lines. */
export class Scope {
  constructor(
    readonly owner: Package,
    readonly index: Index,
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
      entry = [...entry.members(), ...entry.mentioned()].find(
        (child) => child.name === name && !child.member.prototype === !onPrototype,
      );
    }
    return entry;
  }

  homeOf(id: number): IndexEntry | undefined {
    const { home } = this.index.item(id);
    return home && this.at(home);
  }

  label(module: number): PackageLabel {
    const { name, version, typesFrom } = this.owner;
    const { origin } = this.index.modules[module]!;
    const known = version || this.index.packages.find((info) => info.name === name)?.version || "";
    return { name, version: known, origin, typesFrom: origin === "types" ? typesFrom : undefined };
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
  ) {
    // `import e from "express"` compiles, but nobody writes it.
    const isAnonymous = member.name === "default" && /^[a-z]?$/.test(member.alias ?? "");
    this.member = isAnonymous ? { ...member, alias: defaultName(this.specifier) } : member;
  }

  get name(): string {
    return this.address[1].at(-1) ?? this.member.name;
  }

  get kind(): Kind {
    return this.member.kind;
  }

  get subpath(): string {
    return this.scope.index.modules[this.address[0]]!.subpath;
  }

  get item(): Item {
    const item = this.scope.index.item(this.member.id);
    const { description } = this.scope.owner;
    const isBareRoot = !this.parent && !this.subpath && item.docs.length === 0;
    return isBareRoot && description ? { ...item, docs: [{ prose: description }] } : item;
  }

  /** Its path below the module, as users write it. */
  get names(): string[] {
    return this.isThroughDefault ? this.address[1].slice(1) : this.address[1];
  }

  get path(): string {
    const { owner } = this.scope;
    const module = modulePath(owner, this.subpath);
    const { names } = this;
    const [first] = names;
    if (first === undefined) return module;
    const isAmbiguous = this.subpath
      ? owner.target.type === "files" || /^(?:d|[cm]?[jt]sx?)$/.test(first)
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

  get declaredIn(): string | undefined {
    const [location] = this.item.locations;
    const name = location && this.scope.index.packages[location.package]?.name;
    return name && describedName(name) !== describedName(this.scope.owner.name) ? name : undefined;
  }

  hasKind(kind: Kind | undefined): boolean {
    return kind === undefined || this.kind === kind || this.item.kinds.includes(kind);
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

  /** People write `chalk.hex`, not `chalk.default.hex`. A class's members keep their class. */
  private get isThroughDefault(): boolean {
    if (!this.parent?.parent) return false;
    if (this.parent.parent.parent) return this.parent.isThroughDefault;
    const isShadowed = (): boolean =>
      this.scope.children(this.address[0], this.name).some(({ name }) => name === this.name);
    const isPlain = !this.member.prototype && this.member.form !== "none";
    return this.parent.name === "default" && this.parent.kind !== "class" && isPlain && !isShadowed();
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

  private child(member: Member): IndexEntry {
    const [module, path] = this.address;
    return new IndexEntry(
      this.scope,
      [module, [...path, ...(member.prototype ? ["prototype"] : []), member.name]],
      member,
      this,
    );
  }

  private get specifier(): string {
    const { owner } = this.scope;
    const { type, name } = owner.target;
    if (type === "package") return this.subpath ? `${name}/${this.subpath}` : name;
    return modulePath(owner, this.subpath).replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js");
  }
}
