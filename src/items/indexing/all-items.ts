import { SymbolFlags as Flags, type TsSymbol, type Type } from "../../compiler/native.js";
import { includes } from "../../model/extent.js";
import type { Item, Member } from "../../model/item.js";
import { addMembers } from "../checker/add-members.js";
import { original } from "../checker/exports.js";
import type { Draft, Graph } from "../checker/graph.js";
import { symbolWith } from "../checker/item.js";
import { Links } from "../checker/links.js";
import { listMembers, type Property, toMembers } from "../checker/members.js";
import { isClassInstance, namedSymbol, objectTypesOf } from "../checker/object-types.js";
import { type Side, valueTypesOf } from "../checker/sides.js";
import { declarationKey, writtenTypeOf } from "../checker/syntax.js";

/** How many types that the checker computed may lie around a member. Such types can nest without end. */
const DEEPEST_COMPUTED = 2;
const MOST_AT_ONCE = 500;
/** Thousands of values may have one computed type. Past this size, what it inherits is not listed under each. */
const MOST_IN_SMALL_TYPE = 24;

interface Waiting {
  id: number;
  /** How many computed types lie around it. */
  depth: number;
  /** Whether its members are listed. Another package's types that are only mentioned get just their line. */
  opens: boolean;
}

/** Describes every item below some starting ones, breadth first. */
export class ItemCrawler {
  /** The packages that declare the documented exports. Their types are followed without limit. */
  private readonly home = new Set<number>();
  private readonly homeFiles = new Set<string>();
  private waiting: Waiting[] = [];
  private readonly opened = new Set<number>();
  private readonly linked = new Set<number>();
  private readonly listed = new Set<string | undefined>();
  private readonly heldBack: { draft: Draft; side: Side; property: Property }[] = [];
  private readonly knownNames = new Set<string>();
  private readonly links: Links;
  /** A listing has a member once, where it is declared, and not again under each type that inherits it. */
  private readonly listsInherited: boolean;

  /** What `isElsewhere` takes gets just its line, since another part of the index has the rest. */
  constructor(
    private readonly graph: Graph,
    private readonly isElsewhere: (draft: Draft) => boolean = () => false,
  ) {
    const { extent } = graph.job;
    this.listsInherited = includes(extent, "inherited members");
    // A listing resolves a name only to find the types that nothing exports.
    this.links = new Links(graph, (name) => includes(extent, "mentions") || !this.knownNames.has(name));
  }

  /** `documented` are the members whose packages count as home. */
  crawl(modules: Item[], starts: Member[], documented: Member[]): void {
    // A package may declare nothing but globals, and is documented all the same.
    for (const {
      locations: [location],
    } of modules)
      if (location) this.home.add(location.package);
    for (const { id, form } of documented) {
      const [location] = this.graph.item(id).locations;
      const { type, local } = this.graph.job.target;
      // To add to a type, as to a router's `Register`, does not make all of its package one's own.
      const isAddedTo = (form === "none" || form === "global") && (type === "package" || local);
      if (isAddedTo || !location) continue;
      this.home.add(location.package);
      this.homeFiles.add(location.file);
    }
    this.enqueue(starts, 0);
    while (this.waiting.length > 0) {
      this.openWaiting();
      // Before mentioned types are opened, so that a member of an unexported base is listed under an export.
      this.listHeldBack();
      this.openWaiting();
      this.linkNew();
    }
  }

  isNear(id: number): boolean {
    const [location] = this.graph.item(id).locations;
    return !location || (this.home.has(location.package) && !this.isOfOtherNodeModule(id));
  }

  /** All of Node.js is one package, yet the members of a `Buffer` do not belong in a catalog of `node:fs`. */
  isOfOtherNodeModule(id: number): boolean {
    const { target, extent, subpaths, path } = this.graph.job;
    if (target.type !== "node" || includes(extent, "mentions") || subpaths.length === 0 || path.length > 0)
      return false;
    return !this.graph.item(id).locations.some(({ file }) => this.homeFiles.has(file));
  }

  private enqueue(members: Member[], depth: number): void {
    for (const { id, name, inherited } of members) {
      if (!this.graph.drafts[id]!.subject.member) this.knownNames.add(name);
      if (!inherited || this.isNear(id)) this.waiting.push({ id, depth, opens: true });
    }
  }

  private openWaiting(): void {
    while (this.waiting.length > 0) {
      const fresh = this.waiting.filter(
        ({ id, opens }) =>
          opens && !this.opened.has(id) && !this.isElsewhere(this.graph.drafts[id]!) && this.opened.add(id),
      );
      this.waiting = [];
      for (let from = 0; from < fresh.length; from += MOST_AT_ONCE) {
        const some = fresh.slice(from, from + MOST_AT_ONCE);
        this.prepare(some.map(({ id }) => this.graph.drafts[id]!));
        for (const { id, depth } of some) this.open(this.graph.drafts[id]!, depth);
      }
    }
  }

  /** Asks at once for the properties of the types that are about to be opened. */
  private prepare(drafts: Draft[]): void {
    const { ask } = this.graph;
    const having = (flags: number): TsSymbol[] => drafts.flatMap((draft) => symbolWith(draft, flags) ?? []);
    const types = [
      ...ask.declaredTypesOf(having(Flags.Class | Flags.Interface | Flags.TypeAlias)),
      ...ask.typesOf(having(Flags.Class)),
    ];
    ask.all(
      types.filter((type) => type.isObjectType() || type.isIntersectionType()),
      (type) => type.getProperties.gen(),
    );
  }

  private open(draft: Draft, depth: number): void {
    const { subject, item } = draft;
    const isPlainValue = !symbolWith(draft, Flags.Type | Flags.Namespace);
    if (subject.constructs || (isPlainValue && !this.hasOwnMembers(draft, depth))) return;
    const isComputed = subject.member !== undefined && subject.symbols[0]!.checkFlags !== 0;
    const isLargeValue = (side: Side): boolean =>
      isPlainValue && side.types[0]!.getProperties().length > MOST_IN_SMALL_TYPE;
    listMembers(draft, undefined, (property, side) => {
      const isTaken = !property.inherited || (this.listsInherited && !isLargeValue(side));
      if (isTaken) this.listed.add(declarationKey(property.symbols[0]!));
      else if (!this.graph.isPlatform(property.symbols[0]!)) this.heldBack.push({ draft, side, property });
      return isTaken;
    });
    this.enqueue(item.members, depth + Number(isComputed));
  }

  /** A value of a named type has that type's members, which are listed under the type. */
  private hasOwnMembers(draft: Draft, depth: number): boolean {
    const { graph, subject, item } = draft;
    if (item.kinds[0] === "method" && !item.kinds.includes("property")) return false;
    if (symbolWith(draft, Flags.Function))
      return draft.declarations.some((node) => !node.getSourceFile().isDeclarationFile);
    if (subject.member && (depth >= DEEPEST_COMPUTED || this.isLeftToItsType(draft))) return false;
    const types = valueTypesOf(draft).flatMap((type) => objectTypesOf(graph, type));
    // Each of thousands of values may join a class to other types, whose members are listed where they are declared.
    const isLargeInstance = (type: Type): boolean =>
      type.isIntersectionType() && isClassInstance(type) && type.getProperties().length > MOST_IN_SMALL_TYPE;
    if (types.some(isLargeInstance)) return false;
    const [only] = types;
    const named = only && types.length === 1 ? namedSymbol(only) : undefined;
    if (!named || subject.symbols.includes(named) || this.isReshaped(named)) return types.length > 0;
    this.linkToType(draft, named, only!);
    return false;
  }

  /** In a listing, a member that only names its type does not lead to that type's members. */
  private isLeftToItsType(draft: Draft): boolean {
    const written = writtenTypeOf(draft.valueDeclarations()[0]);
    const isOnlyNamed = written !== undefined && !written.getText().includes("{");
    return isOnlyNamed && !this.listsInherited && draft.subject.symbols[0]!.checkFlags === 0;
  }

  private linkToType({ graph, subject, item }: Draft, named: TsSymbol, type: Type): void {
    item.typeId = graph.idOfDeclared(original(graph, named));
    const isClassOrNamespace = named.flags & Flags.Value && !(named.flags & Flags.Variable);
    if (isClassOrNamespace && graph.ask.typeOf(named) === type) item.typeIsValue = true;
    this.waiting.push({ id: item.typeId, depth: 0, opens: !subject.member || this.isNear(item.typeId) });
  }

  /** A generic alias that has no members of its own, such as a mapped type, tells nothing of its instances' members. */
  private isReshaped(named: TsSymbol): boolean {
    if (!(named.flags & Flags.TypeAlias)) return false;
    const declared = this.graph.ask.declaredTypeOf(named);
    return declared.isMappedType()
      ? declared.getAliasTypeArguments().length > 0
      : objectTypesOf(this.graph, declared).length === 0;
  }

  /** Links the items that were described since the last time, and queues the types that they lead to. */
  private linkNew(): void {
    const { graph, links } = this;
    const fresh = graph.drafts
      .filter(({ id }) => !this.linked.has(id) && this.linked.add(id))
      .filter((draft) => !this.isElsewhere(draft));
    links.prepare(fresh.filter(({ id }) => this.isNear(id)));
    for (const draft of fresh) {
      links.addSupertypes(draft);
      if (this.isNear(draft.id)) links.addMentions(draft);
      const reached = [...(draft.item.mentions ?? []), ...(draft.item.supertypes ?? [])];
      for (const { id } of reached)
        if (id !== undefined && (!this.linked.has(id) || !this.opened.has(id)))
          this.waiting.push({ id, depth: 0, opens: this.isNear(id) });
    }
  }

  /** An inherited member that no listed type declares is listed under the first type that inherits it. */
  private listHeldBack(): void {
    const taken = new Map<Side, { draft: Draft; properties: Property[] }>();
    for (const { draft, side, property } of this.heldBack.splice(0)) {
      const key = declarationKey(property.symbols[0]!);
      if (this.listed.has(key)) continue;
      this.listed.add(key);
      if (!taken.has(side)) taken.set(side, { draft, properties: [] });
      taken.get(side)!.properties.push(property);
    }
    for (const [side, { draft, properties }] of taken) {
      const members = toMembers(this.graph, side, properties);
      addMembers(draft.item, members);
      this.enqueue(members, 1);
    }
  }
}
