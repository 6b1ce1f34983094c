import type { Member } from "../../model/item.js";
import { addMembers } from "../checker/add-members.js";
import type { OutlineItems } from "./items.js";
import type { Names } from "./names.js";
import { typeParametersIn } from "./reader/types.js";
import type { Shapes } from "./shapes.js";
import type { Sketch } from "./sketch.js";
import { MEANING, type Named, ofForm } from "./symbols.js";
import { type Mentioned, mentionsIn } from "./written-types.js";

function isOfNode({ declarations: [first] }: Named): boolean {
  return first!.scope.file.fileName.includes("/node_modules/@types/node/");
}

/** The type parameters of an item and of the declaration that it is a member of, which hide other types' names. */
function typeParametersAround({ declarations, named }: Sketch): string[] {
  const all = [...declarations, ...(named[0]?.member?.holder.declarations ?? [])];
  return all.flatMap(({ node, scope }) => typeParametersIn(scope.file.text, node.typeParameters));
}

/** Describes every item below some exports, breadth first. Each member is listed once, where it is declared. */
export class OutlineCrawler {
  /** The packages that declare the documented exports. Their types are followed without limit. */
  private readonly home = new Set<number>();
  private waiting: Sketch[] = [];
  /** The items whose bases have not been looked at yet. */
  private readonly heirs: Sketch[] = [];
  private readonly opened = new Set<Sketch>();
  private readonly commented = new Set<Sketch>();
  private readonly knownNames = new Set<string>();
  private linkedCount = 0;

  constructor(
    private readonly items: OutlineItems,
    private readonly names: Names,
    private readonly shapes: Shapes,
  ) {}

  /** `packages` are those of the modules' own files, which may declare nothing but globals. */
  crawl(exports: Member[], packages: number[]): void {
    for (const number of packages) this.home.add(number);
    for (const { id, form } of exports) {
      const [location] = this.items.sketches[id]!.item.locations;
      if (location && form !== "none" && form !== "global") this.home.add(location.package);
    }
    this.enqueue(exports);
    while (this.waiting.length > 0) {
      this.openWaiting();
      // Before mentioned types are opened, so that a member of an unexported base is listed under an export.
      for (const heir of this.heirs.splice(0)) this.inherit(heir);
      this.openWaiting();
      this.linkNew();
    }
    for (const sketch of this.opened) if (!sketch.isMember) this.inheritComments(sketch);
  }

  isNear(id: number): boolean {
    const [location] = this.items.sketches[id]!.item.locations;
    return !location || this.home.has(location.package);
  }

  private enqueue(members: Member[]): void {
    for (const { id, name, inherited } of members) {
      const sketch = this.items.sketches[id]!;
      if (!sketch.isMember) this.knownNames.add(name);
      if (!inherited || this.isNear(id)) this.waiting.push(sketch);
    }
  }

  private openWaiting(): void {
    while (this.waiting.length > 0) {
      const batch = this.waiting;
      this.waiting = [];
      for (const sketch of batch) {
        if (this.opened.has(sketch)) continue;
        this.enqueue(this.open(sketch));
        if (!sketch.isMember) this.heirs.push(sketch);
      }
    }
  }

  /** Gives an item the members that it declares itself, and returns them. */
  private open(sketch: Sketch): Member[] {
    const { items, shapes } = this;
    this.opened.add(sketch);
    const containers = sketch.named.filter(({ exports, stars, assigned }) => exports ?? stars ?? assigned);
    const exported = containers.flatMap((container) => items.exportMembers(container));
    const members = [
      ...items.writtenMembers(sketch),
      ...exported.map(({ name, id, kind, deprecated }): Member => ({ name, id, kind, deprecated })),
    ];
    if (members.length > 0) addMembers(sketch.item, members);
    for (const element of sketch.named.flatMap((each) => shapes.namelessElementsOf(each))) sketch.addWordsOf(element);
    return sketch.item.members;
  }

  /** The members of a base that nothing exports are listed under the first item that inherits them. */
  private inherit(heir: Sketch): void {
    const members = this.takenFromBases(heir).map((member): Member => ({ ...member, inherited: true }));
    if (members.length > 0) addMembers(heir.item, members);
    this.enqueue(members);
  }

  private takenFromBases({ named }: Sketch): Member[] {
    const { sketches } = this.items;
    const bases = named.flatMap((each) => this.shapes.basesOf(each)).filter((base) => !isOfNode(base));
    return bases.flatMap((each) => {
      const base = sketches[this.items.idOf(each)]!;
      if (this.opened.has(base)) return [];
      const ofInstances = this.open(base).filter(
        ({ id, name, static: isStatic }) => sketches[id]!.isMember && !isStatic && name !== "constructor",
      );
      return [...ofInstances, ...this.takenFromBases(base)];
    });
  }

  /** Finds the types that nothing exports, among those that the items described since the last time mention. */
  private linkNew(): void {
    const fresh = this.items.sketches.slice(this.linkedCount);
    this.linkedCount += fresh.length;
    const isKnown = (name: string): boolean => this.knownNames.has(name);
    for (const sketch of fresh.filter(({ id }) => this.isNear(id))) {
      for (const { span, scope } of sketch.code)
        for (const mentioned of mentionsIn(span, scope, isKnown)) this.link(sketch, mentioned);
    }
  }

  private link(sketch: Sketch, mentioned: Mentioned): void {
    // A class may extend a constant.
    const isBase = sketch.item.kinds[0] === "class";
    const [named] = this.names.follow(mentioned, isBase ? mentioned.meaning | MEANING.value : mentioned.meaning);
    if (!named || named.member || ofForm(named.declarations, "enum member").length > 0) return;
    if (!typeParametersAround(sketch).includes(mentioned.path[0]!)) this.mention(sketch, mentioned.name, named);
  }

  private mention({ item, id: user }: Sketch, name: string, named: Named): void {
    const id = this.items.idOf(named, name);
    if (id === user || item.mentions?.some((mention) => mention.id === id)) return;
    item.mentions ??= [];
    item.mentions.push({ name, id });
    // Another package's types that are only mentioned get just their line.
    if (this.isNear(id)) this.waiting.push(this.items.sketches[id]!);
  }

  /** A member with no comment takes that of the member that it overrides or implements. */
  private inheritComments(heir: Sketch): void {
    if (this.commented.has(heir)) return;
    this.commented.add(heir);
    const { item, named } = heir;
    const { sketches } = this.items;
    const bare = item.members.filter(({ id, static: isStatic }) => !isStatic && sketches[id]!.item.docs.length === 0);
    const bases = bare.length > 0 ? named.flatMap((each) => this.shapes.basesOf(each, true)) : [];
    const described = bases.flatMap((base) => this.items.known(base) ?? []);
    for (const base of described) this.inheritComments(base);
    const above = described.flatMap((base) => base.item.members);
    if (above.length === 0) return;
    const commented = new Map(
      above.flatMap(({ id, name }) => (sketches[id]!.item.docs[0] ? [[name, sketches[id]!]] : [])),
    );
    for (const { id, name } of bare) {
      const base = commented.get(name);
      if (!base || name === "constructor") continue;
      sketches[id]!.addDoc({ ...base.item.docs[0]!, deprecated: undefined });
      sketches[id]!.comments.push(...base.comments);
    }
  }
}
