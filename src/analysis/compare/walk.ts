import { SymbolFlags as Flags, type TsSymbol } from "../../compiler/native.js";
import { exportsOf } from "../../items/checker/exports.js";
import { declaredName } from "../../items/checker/syntax.js";
import type { Module } from "../../items/indexing/modules.js";
import { gapsText } from "../../model/describe.js";
import type { Gap } from "../../model/item.js";
import { cached } from "../../util/collections.js";
import { type Binding, exportedBindings, NOMINAL, seenThrough, symbolOf } from "./bindings.js";
import { type Both, mapBoth, NEW, OLD } from "./both.js";
import { newDeprecation } from "./deprecation.js";
import { type ApiPosition, Findings } from "./findings.js";
import type { Flow } from "./flows.js";
import type { Judge } from "./judge.js";
import { isAbstract, isProtected } from "./modifiers.js";
import { fatal, harmless, unknown, type Verdict } from "./verdict.js";

/** The children of an item in both versions. */
export interface Children {
  bindings: Both<Binding[]>;
  /** What keeps each list from being complete. It is asked only where the lists differ. */
  gaps(): Both<Gap[]>;
  /** What it means that only the new version has a child. */
  judgeAdded(binding: Binding): Verdict;
}

export function exportsAsChildren(bindings: Both<Binding[]>, gaps: Children["gaps"]): Children {
  return { bindings, gaps, judgeAdded: () => harmless("added") };
}

/** People write `chalk.hex`, not `chalk.default.hex`. A class goes by its declared name. */
function ownerPath({ path }: ApiPosition, owner: Binding | undefined): string[] {
  if (owner?.name !== "default" || path.length !== 1) return path;
  const type = symbolOf(owner, Flags.Class | Flags.Interface);
  return type ? [declaredName(type) ?? "default"] : [];
}

/** Walks two versions side by side, by the paths that users write. */
export class Walk {
  readonly findings = new Findings();
  private readonly waiting: [Binding, Binding, ApiPosition][] = [];
  /** The symbols of the new version that the old one has too. */
  private readonly kept = new Set<TsSymbol>();
  /** The subpath and name of each export that both versions have. */
  private readonly keptExports = new Set<string>();
  private readonly compared = new Map<TsSymbol, Set<TsSymbol>>();

  constructor(
    readonly judge: Judge,
    private readonly newModules: Module[],
    private readonly flows: Map<TsSymbol, Flow>,
    /** It judges one item, and hands its members back to this walk. */
    private readonly judgeDeclarations: (walk: Walk, bindings: Both<Binding>, place: ApiPosition) => Verdict[],
  ) {}

  /** A member's values pass as its owner's do. What no function names has no flow. */
  flowOf(binding: Binding, ofOwner: Flow): Flow {
    const own = binding.symbols.map((symbol) => this.flows.get(symbol)).find(Boolean);
    const member = symbolOf(binding, Flags.ClassMember);
    if (member && isAbstract(member)) {
      // Users implement it, and unless it is protected they call it too.
      const distance = ofOwner.out ?? ofOwner.in ?? 0;
      return { ...ofOwner, in: distance, out: isProtected(member) ? undefined : distance, rare: undefined };
    }
    return own ?? (symbolOf(binding, Flags.Type) ? {} : ofOwner);
  }

  /** Pairs children by name. `owners` are absent for a module. Returns what cannot be told about the owner. */
  match({ bindings: [olds, news], gaps, judgeAdded }: Children, place: ApiPosition, owners?: Both<Binding>): Verdict[] {
    const placeOf = (binding: Binding): ApiPosition => ({
      ...place,
      path: [...ownerPath(place, owners?.[NEW]), binding.name],
      flow: this.flowOf(binding, place.flow),
    });
    const unmatched = new Map(news.map((binding) => [binding.name, binding]));
    const gone: Binding[] = [];
    for (const old of olds) {
      const now = unmatched.get(old.name);
      unmatched.delete(old.name);
      if (now) this.pair(old, now, placeOf(old));
      else gone.push(old);
    }
    if (gone.length + unmatched.size === 0) return [];
    const [oldGaps, newGaps] = gaps();
    const blocking: Gap[] = [];
    if (gone.length > 0) blocking.push(...newGaps);
    if (unmatched.size > 0) blocking.push(...oldGaps);
    // What one version seems to lack may come from a package that cannot be resolved.
    const removed = newGaps.length === 0 ? gone : [];
    const added = oldGaps.length === 0 ? [...unmatched.values()] : [];
    const ofOwner = this.remove(removed, placeOf, owners !== undefined);
    for (const now of added) {
      if (owners && this.isOfferedAgain(now, placeOf(now))) continue;
      this.findings.add("added", { ...placeOf(now), flow: place.flow }, [judgeAdded(now)], undefined, now);
    }
    if (blocking.length > 0) ofOwner.push(unknown(`members unknown: cannot resolve ${gapsText(blocking)}`));
    return ofOwner;
  }

  /** The exports of two namespaces or enums. */
  matchExports(containers: Both<TsSymbol | undefined>, place: ApiPosition, owners: Both<Binding>): Verdict[] {
    const bindings = mapBoth(containers, (container, side) => {
      const graph = this.judge.graphs[side];
      const exports = container ? exportsOf(graph, container) : [];
      return exportedBindings(graph, exports).filter((binding) => !symbolOf(binding, Flags.ClassMember));
    });
    const children = exportsAsChildren(bindings, () => [[], []]);
    return this.match(children, place, owners);
  }

  /** Notes that two bindings stand for each other, and queues them to be compared. */
  pair(old: Binding, now: Binding, place: ApiPosition): void {
    const { graphs, counterparts } = this.judge;
    const before = symbolOf(now, NOMINAL) ? seenThrough(graphs[OLD], old) : old;
    const after = symbolOf(old, NOMINAL) ? seenThrough(graphs[NEW], now) : now;
    if (place.path.length === 1) this.keptExports.add(`${place.subpath} ${place.path}`);
    for (const symbol of after.symbols) {
      this.kept.add(symbol);
      for (const other of before.symbols) counterparts.declare(other, symbol);
    }
    this.enqueue(before, after, place);
  }

  enqueue(before: Binding, after: Binding, place: ApiPosition): void {
    this.waiting.push([before, after, place]);
  }

  hasCompared(before: TsSymbol, after: TsSymbol): boolean {
    return this.compared.get(before)?.has(after) ?? false;
  }

  /** Breadth first, so that each item is met under its shortest path. */
  run(): void {
    for (const pair of this.waiting) this.compare(...pair);
    this.waiting.length = 0;
  }

  /** What `export =` had both as a member and as an export may have stayed an export. That is a change to its owner. */
  private remove(olds: Binding[], placeOf: (old: Binding) => ApiPosition, areMembers: boolean): Verdict[] {
    const isStillExported = ({ subpath, path }: ApiPosition): boolean => {
      const module = areMembers && path.length === 1 && this.newModules.find((each) => each.subpath === subpath);
      return module ? module.exports().some(({ name }) => name === path[0]) : false;
    };
    const kept = olds.filter((old) => isStillExported(placeOf(old)));
    for (const old of olds.filter((each) => !kept.includes(each)))
      this.findings.add("removed", placeOf(old), [fatal("removed")], old);
    return kept[0] ? [fatal(`no longer has the named exports as members, such as ${kept[0].name}`)] : [];
  }

  /** A namespace or a default export that offers the module's exports once more adds nothing to learn. */
  private isOfferedAgain({ symbols: [symbol], isInherited }: Binding, { subpath, path }: ApiPosition): boolean {
    const isMember = isInherited !== undefined;
    return this.keptExports.has(`${subpath} ${path}`) || (!isMember && this.kept.has(symbol!));
  }

  private compare(before: Binding, after: Binding, place: ApiPosition): void {
    const deprecation = newDeprecation(before, after);
    if (deprecation) this.findings.add("deprecated", place, [harmless(deprecation)], before, after);
    this.findings.add("changed", place, this.verdictsOn(before, after, place), before, after);
  }

  private verdictsOn(before: Binding, after: Binding, place: ApiPosition): Verdict[] {
    const [old, now] = [before.symbols[0], after.symbols[0]];
    if (!old || !now) return old === now ? [] : [unknown("comes from a package that cannot be resolved")];
    const wasValue = before.runs && symbolOf(before, Flags.Value) !== undefined;
    const lost = wasValue && !after.runs ? [fatal("now only a type")] : [];
    if (old === now || this.hasCompared(old, now)) return lost;
    for (const symbol of before.symbols)
      for (const other of after.symbols) cached(this.compared, symbol, () => new Set()).add(other);
    return [...lost, ...this.judgeDeclarations(this, [before, after], place)];
  }
}
