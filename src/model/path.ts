import type { Member } from "./item.js";

// The one rule by which a path leads from a module to an item. An index is built by following it through the checker,
// which describes all that the rule looks at, and a lookup follows it again through that index.

/** How many parts a path may pass through without naming them: a result, say, and then its elements. */
const MOST_UNNAMED_PARTS = 3;

export type Same = (a: string, b: string) => boolean;

export const exactly: Same = (a, b) => a === b;
export const inAnyCase: Same = (a, b) => a.toLowerCase() === b.toLowerCase();

/** An item, under the name by which a path has reached it. */
export interface Reached {
  readonly name: string;
  readonly member: Member;
}

/** What lies below the items of one module. Given a name, each method returns at least all that have it in any case. */
export interface Tree<R extends Reached> {
  /** The default export also goes by its declared name. */
  exports(name: string): R[];
  members(owner: R, name: string): R[];
  /** Parameters come before the result, so that an option wins over a namesake there. */
  parts(owner: R): R[];
  /** The types that an item's signatures name. */
  mentioned(owner: R, name: string): R[];
}

function orElse<R>(found: R[], otherwise: () => R[]): R[] {
  return found.length > 0 ? found : otherwise();
}

/** Follows paths through one tree, comparing names by `same`. */
export class PathFinder<R extends Reached> {
  constructor(
    private readonly tree: Tree<R>,
    private readonly same: Same,
  ) {}

  /** From the module's exports, else from its default export, else from what it declares and does not export. */
  fromModule(path: string[]): R[] {
    const exported = orElse(this.fromChildren(path, true), () => this.throughDefault(path));
    return orElse(exported, () => this.fromChildren(path, false));
  }

  fromChildren([first, ...rest]: string[], isExported: boolean): R[] {
    const named = this.tree.exports(first!).filter(({ name }) => this.same(name, first!));
    const starts = named.filter(({ member }) => (member.form !== "none") === isExported);
    return this.from(starts, rest);
  }

  from(starts: R[], path: string[]): R[] {
    let reached = starts;
    for (const [at, name] of path.entries()) {
      if (name === "prototype") continue;
      reached = reached.flatMap((owner) => this.step(owner, name, path[at - 1] === "prototype"));
    }
    return reached;
  }

  private exported(name: string): R | undefined {
    return this.tree.exports(name).find((child) => child.name === name && child.member.form !== "none");
  }

  /** `axios.get` and `koa.use` are members of what the module exports by default. */
  private throughDefault([first, ...rest]: string[]): R[] {
    const value = this.exported("default");
    if (!value) return [];
    const { kind, alias } = value.member;
    // A class's members have their paths under its name.
    const owner = (kind === "class" && alias && this.exported(alias)) || value;
    const members = this.step(owner, first!, false).filter(({ member }) => member.form !== "none");
    return this.from(members, rest);
  }

  /** A member, else a part, else a type that the item mentions, else whatever its parts have by that name. */
  private step(owner: R, name: string, isOnPrototype: boolean, unnamed = 0): R[] {
    const members = this.tree
      .members(owner, name)
      .filter(({ member }) => this.same(member.name, name) && (isOnPrototype ? !member.static : !member.prototype));
    if (members.length > 0) return members;
    // Parts and types go by their exact names only: `useQuery.options` does not ask for a type called `Options`.
    const parts = this.tree.parts(owner);
    const named = orElse(
      parts.filter((part) => part.name === name),
      () => (unnamed === 0 ? this.mentioned(owner, name) : []),
    );
    return orElse(named, () => (unnamed < MOST_UNNAMED_PARTS ? this.throughParts(parts, name, unnamed + 1) : []));
  }

  /** A type that a signature names is found at its export where it has one. */
  private mentioned(owner: R, name: string): R[] {
    const types = this.tree.mentioned(owner, name).filter((type) => type.name === name);
    const exported = types.length > 0 ? this.exported(name) : undefined;
    return types.map((type) => (exported?.member.id === type.member.id ? exported : type));
  }

  /** `z.string().min` goes on in what the call returns, and `Button.variant` in the props. */
  private throughParts(parts: R[], name: string, unnamed: number): R[] {
    // The members of an instance that is passed, or of what a callback receives, are none of the function's.
    for (const part of parts.filter(({ member }) => member.role !== "parameter")) {
      const found = this.step(part, name, false, unnamed);
      if (found.length > 0) return found;
    }
    return [];
  }
}
