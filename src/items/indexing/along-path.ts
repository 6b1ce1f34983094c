import type { Member } from "../../model/item.js";
import { exactly, inAnyCase, PathFinder, type Reached, type Tree } from "../../model/path.js";
import { cached } from "../../util/collections.js";
import { exportMembers } from "../checker/exports.js";
import type { Graph } from "../checker/graph.js";
import { Links } from "../checker/links.js";
import { declaredName } from "../checker/syntax.js";
import { openMembers } from "../views/members.js";
import { addParts } from "../views/parts.js";
import type { Module } from "./modules.js";

function reached(member: Member): Reached {
  return { name: member.name, member };
}

/** Describes what lies along one path of a module, and nothing beside it: each item as the path's rule asks for it. */
export class PathWalker implements Tree<Reached> {
  /** The module's children that the path may start at. */
  readonly children: Member[] = [];
  private readonly found = new Map<string, Reached[]>();

  constructor(
    private readonly graph: Graph,
    private readonly module: Module,
  ) {}

  /** The members at which the path ends. */
  walk(path: string[]): Member[] {
    const exact = new PathFinder(this, exactly).fromModule(path);
    const ends = exact.length > 0 ? exact : new PathFinder(this, inAnyCase).fromModule(path);
    // A member of the default export keeps `default` in its path only where an export has its name.
    if (path[0] === "default" && path[1]) this.exports(path[1]);
    if (ends.length > 0) this.addNamesakes(path);
    return ends.map(({ member }) => member);
  }

  /** Describes the options and the members of a result that a path would have found next, so that its page names them. */
  private addNamesakes(path: string[]): void {
    const owners = path.length > 1 ? new PathFinder(this, exactly).fromModule(path.slice(0, -1)) : [];
    const parts = owners.flatMap((owner) => this.parts(owner));
    for (const part of parts)
      if (part.member.role === "options" || part.member.role === "result") this.members(part, path.at(-1)!);
  }

  exports(name: string): Reached[] {
    return cached(this.found, name, () => {
      const all = this.module.exports((other) => inAnyCase(other, name) || other === "default");
      const hasExact = all.some((each) => each.name === name);
      const wanted = all.filter(
        ({ name: other, symbols: [symbol] }) =>
          inAnyCase(other, name) || (!hasExact && symbol && inAnyCase(declaredName(symbol) ?? "", name)),
      );
      const members = exportMembers(this.graph, wanted, all);
      this.children.push(...members.filter((member) => !this.children.some((child) => child.name === member.name)));
      return members.map((member) => ({
        name: inAnyCase(member.name, name) ? member.name : (member.alias ?? ""),
        member,
      }));
    });
  }

  members({ member }: Reached, name: string): Reached[] {
    const draft = this.graph.drafts[member.id]!;
    openMembers(draft, (other) => inAnyCase(other, name));
    return draft.item.members.map(reached);
  }

  parts({ member }: Reached): Reached[] {
    return addParts(this.graph.drafts[member.id]!, member.alias ?? member.name).map(reached);
  }

  mentioned({ member }: Reached, name: string): Reached[] {
    const { graph } = this;
    // Only an item in full has all of its signatures.
    const draft = graph.inFull(member.id);
    new Links(graph, (other) => other === name).addMentions(draft);
    const mentions = draft.item.mentions ?? [];
    return mentions.map((mention) => reached({ ...mention, kind: graph.item(mention.id).kinds[0]!, form: "none" }));
  }
}
