import { deprecationOf } from "../../model/describe.js";
import {
  type Address,
  type CatalogRow,
  type IndexData,
  type Item,
  type Kind,
  type Member,
  type Mention,
  type ModuleInfo,
  NAME,
  type Placement,
} from "../../model/item.js";
import { byRanks, cached, groupBy } from "../../util/collections.js";

/** What filing needs to know of an item, by its id. */
export interface Traits {
  /** Whether it belongs to the documented packages, and is not just one that they refer to. */
  isNear(id: number): boolean;
  isBuiltIn(id: number): boolean;
  /** Its prose, for search. */
  textOf(id: number): string;
}

export function moduleItem(subpath: string, members: Member[] = []): Item {
  const signatures: Item["signatures"] = [{ text: `module ${NAME}`, kind: "module" }];
  return { name: subpath, kinds: ["module"], signatures, docs: [], members, locations: [] };
}

/** The names that a module's children are found by. A default export is also found by its declared name. */
function namesOf({ name, alias }: Member, module: Item): string[] {
  const usesAlias = name === "default" && alias !== undefined && !module.members.some((other) => other.name === alias);
  return usesAlias ? [name, alias] : [name];
}

/** Only what finds the modules' own children. That is enough for an index that is read along a path. */
export function placeExports(items: Item[], modules: ModuleInfo[]): Placement[] {
  return modules.flatMap(({ id }, module) =>
    items[id]!.members.flatMap((member) =>
      namesOf(member, items[id]!).map((name): Placement => ({ address: [module, [name]], member })),
    ),
  );
}

/** A search takes an unsure item for any kind that it may prove to have, and then asks the checker. */
function possibleKinds(kinds: Kind[]): Kind[] {
  return kinds.includes("const") ? ["function", "class"] : ["method"];
}

/** Gives every reachable item its home: the shortest path to it, by own members before inherited ones. */
class Filer {
  readonly placements: Placement[] = [];
  readonly catalog: CatalogRow[] = [];
  private readonly filed: number[] = [];
  private readonly routes = new Map<string, string[]>();

  constructor(
    private readonly items: Item[],
    private readonly traits: Traits,
  ) {}

  fileExports(modules: ModuleInfo[]): void {
    const exports = modules.flatMap(({ id }, module) => {
      this.items[id]!.home = [module, []];
      return this.items[id]!.members.map((member) => ({ module, member }));
    });
    for (const placement of placeExports(this.items, modules)) this.placements.push(placement);
    // Of an item's several names, the first in this order is its home.
    const order = byRanks<(typeof exports)[number]>(
      // Among source files, an item is at home in the one that declares it.
      ({ module, member }) =>
        this.items[member.id]!.locations[0]?.file !== modules[module]!.subpath || member.form === "none",
      ({ member }) => member.form === "none",
      ({ member }) => member.deprecated !== undefined,
      ({ member }) => member.name === "default",
      ({ member }) => member.name !== this.items[member.id]!.name,
    );
    for (const { module, member } of exports.sort(order)) {
      const { name, id } = member;
      const address: Address = [module, namesOf(member, this.items[modules[module]!.id]!).slice(-1)];
      if (this.items[id]!.home === undefined) this.settle(id, address, member.form === "none", member.kind);
      else if (name !== "default" && name !== this.items[id]!.home![1].at(-1))
        this.list(id, [module, [name]], member.deprecated !== undefined, member.kind);
    }
    this.fileMembers(0, false);
  }

  /** Files the types that signatures mention but no module exports. Two of one name go below their users. */
  fileMentions(): void {
    const taken = new Set(
      this.placements.flatMap(({ address: [module, path] }) => (path.length === 1 ? [`${module} ${path[0]}`] : [])),
    );
    for (let from = 0; from < this.filed.length; ) {
      const users = this.filed.slice(from).map((id) => this.items[id]!);
      from = this.filed.length;
      const mentions = users.flatMap((user) =>
        (user.mentions ?? []).map((mention) => ({ ...mention, user: user.home! })),
      );
      const homeless = mentions.filter(({ id }) => this.items[id]!.home === undefined);
      for (const [key, group] of groupBy(homeless, ({ name, user }) => `${user[0]} ${name}`)) {
        const isUnique = !taken.has(key) && group.every(({ id }) => id === group[0]!.id);
        taken.add(key);
        for (const mention of group) this.fileMention(mention, isUnique);
      }
      this.fileMembers(from, true);
    }
  }

  private fileMention({ id, name, user }: Mention & { user: Address }, isUnique: boolean): void {
    const item = this.items[id]!;
    if (item.home) return;
    const address: Address = [user[0], isUnique ? [name] : [...user[1], name]];
    const member: Member = { name, id, kind: item.kinds[0]!, form: "none" };
    this.placements.push({ address, member: isUnique ? member : undefined });
    if (isUnique) item.route = cached(this.routes, `${user[0]} ${name}`, () => [...this.routeTo(user), name]);
    this.settle(id, address, true);
  }

  /** A path to an address that starts at an export. */
  private routeTo([module, [first, ...rest]]: Address): string[] {
    return [...(this.routes.get(`${module} ${first}`) ?? [first!]), ...rest];
  }

  /** Files the members of what was filed from `start` on: each type's own, and only then those that are inherited. */
  private fileMembers(start: number, hidden: boolean): void {
    for (let at = start; at < this.filed.length; ) {
      const later: [Address, Member][] = [];
      for (; at < this.filed.length; at++) this.fileOwnMembers(this.filed[at]!, hidden, later);
      for (const [home, member] of later) if (!this.traits.isBuiltIn(member.id)) this.fileMember(home, member, hidden);
    }
  }

  private fileOwnMembers(id: number, hidden: boolean, later: [Address, Member][]): void {
    const item = this.items[id]!;
    const home = item.home!;
    if (!this.traits.isNear(id) && (hidden || item.kinds[0] === "namespace")) return;
    for (const member of item.members) {
      if (member.inherited || this.isDeclaredElsewhere(member, item)) later.push([home, member]);
      else this.fileMember(home, member, hidden);
    }
    // A value is the only way to the members of a type that nothing exports.
    const type = item.typeId === undefined ? undefined : this.items[item.typeId]!;
    if (type && !type.home && home[1].length === 1) for (const member of type.members) later.push([home, member]);
  }

  /** A union has the members of its variants, but they are at home in the variant that declares them. */
  private isDeclaredElsewhere({ id }: Member, holder: Item): boolean {
    const { owner } = this.items[id]!;
    return owner !== undefined && owner !== (holder.owner ?? holder.name);
  }

  private fileMember([module, path]: Address, member: Member, hidden: boolean): void {
    const address: Address = [module, member.prototype ? [...path, "prototype", member.name] : [...path, member.name]];
    const { home } = this.items[member.id]!;
    if (home && home[1].at(-1) === member.name) return;
    this.placements.push({ address });
    if (home) this.list(member.id, address, true);
    else this.settle(member.id, address, hidden);
  }

  private settle(id: number, address: Address, minor: boolean, kind?: Kind): void {
    this.items[id]!.home = address;
    this.filed.push(id);
    this.list(id, address, minor, kind);
  }

  private list(id: number, address: Address, minor: boolean, kind?: Kind): void {
    const item = this.items[id]!;
    const isBorrowed = address[1].length > 1 && !this.traits.isNear(id) && !item.addedBy;
    const isMinor = minor || isBorrowed || item.name.startsWith("_") || deprecationOf(item) !== undefined;
    const kinds = kind && !item.kinds.includes(kind) ? [kind, ...item.kinds] : item.kinds;
    this.catalog.push({
      address,
      kinds: item.isUnsure ? [...kinds, ...possibleKinds(kinds)] : kinds,
      text: this.traits.textOf(id),
      signature: item.signatures.find(({ kind }) => kind === "function" || kind === "method")?.text,
      minor: isMinor || undefined,
    });
  }
}

/** Builds the tables that lookup and search start from. */
export function fileItems(
  items: Item[],
  modules: ModuleInfo[],
  traits: Traits,
): Pick<IndexData, "placements" | "catalog"> {
  const filer = new Filer(items, traits);
  filer.fileExports(modules);
  filer.fileMentions();
  return { placements: filer.placements, catalog: filer.catalog };
}
