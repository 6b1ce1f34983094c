import type { Member } from "../../model/item.js";
import { exportMembers } from "../checker/exports.js";
import type { Graph } from "../checker/graph.js";
import { Links } from "../checker/links.js";
import { declaredName } from "../checker/syntax.js";
import { addParts } from "../views/parts.js";
import { openMembers } from "../views/view.js";
import type { Module } from "./modules.js";

/** How many parts a path may pass through without naming them: a result, say, and then its elements. */
const MOST_UNNAMED_PARTS = 3;

function called(name: string): (other: string) => boolean {
  const lower = name.toLowerCase();
  return (other) => other.toLowerCase() === lower;
}

/**
 * Describes what lies along one path of a module, and nothing beside it. Lookup then picks from that by its stages, so
 * this keeps all that they could pick: names in any case, and what is reached through the default export.
 */
export class PathWalker {
  /** The module's children that the path may start at. */
  readonly children: Member[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly module: Module,
  ) {}

  /** The members at which the path ends. */
  walk(path: string[]): Member[] {
    const [first, ...rest] = path.filter((name, at) => at === 0 || name !== "prototype");
    const isWanted = called(first!);
    const exports = this.module.exports((name) => isWanted(name) || name === "default");
    const named = exports.filter(({ name }) => isWanted(name));
    const ends = this.tryEach(this.adopt(exportMembers(this.graph, named, exports)), first!, rest);
    const value = exports.find(({ name }) => name === "default");
    // A member of the default export keeps `default` in its path only where an export has its name.
    if (value && rest[0] && first === "default")
      this.adopt(
        exportMembers(
          this.graph,
          this.module.exports((name) => name === rest[0]),
        ),
      );
    const isExact = ends.length > 0 && named.some(({ name }) => name === first);
    if (!value || isExact || named.includes(value)) return ends;

    const [member] = this.adopt(exportMembers(this.graph, [value], exports));
    if (!member) return ends;
    const declared = value.symbols[0] && declaredName(value.symbols[0]);
    // A class that is also exported by its name has its members' paths under that name.
    if (declared && !isWanted(declared))
      this.adopt(
        exportMembers(
          this.graph,
          this.module.exports((name) => name === declared),
        ),
      );
    const byAlias = member.alias && isWanted(member.alias) ? this.descend(member, rest) : [];
    return [...ends, ...byAlias, ...this.descend(member, [first!, ...rest])];
  }

  private adopt(members: Member[]): Member[] {
    this.children.push(...members.filter(({ name }) => !this.children.some((child) => child.name === name)));
    return members;
  }

  /** Goes on from those of `members` that have `name` exactly, and if that leads nowhere, from the others. */
  private tryEach(members: Member[], name: string, rest: string[]): Member[] {
    const from = (isExact: boolean): Member[] =>
      members.filter((member) => (member.name === name) === isExact).flatMap((member) => this.descend(member, rest));
    const exact = from(true);
    return exact.length > 0 ? exact : from(false);
  }

  private descend(member: Member, path: string[], unnamed = 0): Member[] {
    const [name, ...rest] = path;
    if (name === undefined) return [member];
    const { graph } = this;
    const draft = graph.drafts[member.id]!;
    const isWanted = called(name);
    openMembers(draft, isWanted);
    const members = draft.item.members.filter((each) => isWanted(each.name));
    const ends = this.tryEach(members, name, rest);
    if (members.some((each) => each.name === name)) return ends;

    const parts = addParts(draft, member.alias ?? member.name);
    const named = [
      ...parts.filter((part) => part.name === name),
      ...(unnamed === 0 ? this.mentioned(member, name) : []),
    ];
    if (named.length > 0) return [...ends, ...named.flatMap((each) => this.descend(each, rest))];
    for (const part of unnamed < MOST_UNNAMED_PARTS ? parts : []) {
      const through = this.descend(part, path, unnamed + 1);
      if (through.length > 0) return [...ends, ...through];
    }
    return ends;
  }

  /** A type that an item's signatures name has a path below it, even where nothing exports it. */
  private mentioned({ id }: Member, name: string): Member[] {
    const { graph } = this;
    // Only an item in full has all of its signatures.
    const draft = graph.inFull(id);
    new Links(graph, (other) => other === name).addMentions(draft);
    const mentions = (draft.item.mentions ?? []).filter((mention) => mention.name === name);
    const exported =
      mentions.length > 0
        ? exportMembers(
            graph,
            this.module.exports((other) => other === name),
          )
        : [];
    const same = exported.filter((each) => mentions.some((mention) => mention.id === each.id));
    this.adopt(same);
    return mentions.map((mention) => ({ ...mention, kind: graph.item(mention.id).kinds[0]! }));
  }
}
