import { gapsText } from "../../model/describe.js";
import type { Gap } from "../../model/item.js";
import { cached } from "../../util/collections.js";
import { SymbolFlags as Flags, type TsSymbol } from "../compiler/native.js";
import { exportsOf } from "../describe/exports.js";
import { declaredName } from "../describe/syntax.js";
import { judgeDeclarations } from "./declarations.js";
import { newDeprecation } from "./deprecation.js";
import { Findings, type Place, type Thing } from "./findings.js";
import type { Flow } from "./flows.js";
import type { Judge } from "./judge.js";
import { exportedThings, NOMINAL, seenThrough, symbolOf } from "./things.js";
import { fatal, harmless, unknown, type Verdict } from "./verdict.js";
import type { Both } from "./versions.js";

/** The children of an item in both versions. */
export interface Children {
  things: Both<Thing[]>;
  /** What keeps each list from being complete. It is asked only where the lists differ. */
  gaps(): Both<Gap[]>;
  /** What it means that only the new version has a child. */
  judgeAdded(thing: Thing): Verdict;
}

export function exportsAsChildren(things: Both<Thing[]>, gaps: Children["gaps"]): Children {
  return { things, gaps, judgeAdded: () => harmless("added") };
}

/** People write `chalk.hex`, not `chalk.default.hex`. A class goes by its declared name. */
function ownerPath({ path }: Place, owner: Thing | undefined): string[] {
  if (owner?.name !== "default" || path.length !== 1) return path;
  const type = symbolOf(owner, Flags.Class | Flags.Interface);
  return type ? [declaredName(type) ?? "default"] : [];
}

/** Walks two versions side by side, by the paths that users write. */
export class Walk {
  readonly findings = new Findings();
  private readonly waiting: [Thing, Thing, Place][] = [];
  /** The symbols of the new version that the old one has too. */
  private readonly kept = new Set<TsSymbol>();
  private readonly keptExports = new Set<string>();
  private readonly compared = new Map<TsSymbol, Set<TsSymbol>>();

  constructor(
    readonly judge: Judge,
    private readonly flows: Map<TsSymbol, Flow>,
  ) {}

  /** A member's values pass as its owner's do. What no function names has no flow. */
  flowOf(thing: Thing, ofOwner: Flow): Flow {
    const own = thing.symbols.map((symbol) => this.flows.get(symbol)).find(Boolean);
    return own ?? (symbolOf(thing, Flags.Type) ? {} : ofOwner);
  }

  /** Pairs children by name. `owners` are absent for a module. Returns what cannot be told about the owner. */
  match({ things: [olds, news], gaps, judgeAdded }: Children, place: Place, owners?: Both<Thing>): Verdict[] {
    const placeOf = (thing: Thing): Place => ({
      ...place,
      path: [...ownerPath(place, owners?.[1]), thing.name],
      flow: this.flowOf(thing, place.flow),
    });
    const unmatched = new Map(news.map((thing) => [thing.name, thing]));
    const gone: Thing[] = [];
    for (const old of olds) {
      const now = unmatched.get(old.name);
      unmatched.delete(old.name);
      if (now) this.pair(old, now, placeOf(old));
      else gone.push(old);
    }
    if (gone.length + unmatched.size === 0) return [];
    const [oldGaps, newGaps] = gaps();
    if (newGaps.length === 0)
      for (const old of gone) this.findings.add("removed", placeOf(old), [fatal("removed")], old);
    const isNew = (thing: Thing): boolean => !owners || !this.isOfferedAgain(thing, placeOf(thing));
    for (const now of oldGaps.length === 0 ? [...unmatched.values()].filter(isNew) : [])
      this.findings.add("added", { ...placeOf(now), flow: place.flow }, [judgeAdded(now)], undefined, now);
    const blocking = [...(gone.length > 0 ? newGaps : []), ...(unmatched.size > 0 ? oldGaps : [])];
    return blocking.length > 0 ? [unknown(`members unknown: cannot resolve ${gapsText(blocking)}`)] : [];
  }

  /** The exports of two namespaces or enums. */
  matchExports(containers: Both<TsSymbol | undefined>, place: Place, owners: Both<Thing>): Verdict[] {
    const things = containers.map((container, side) => {
      const graph = this.judge.graphs[side]!;
      const exports = container ? exportsOf(graph, container) : [];
      return exportedThings(graph, exports).filter((thing) => !symbolOf(thing, Flags.ClassMember));
    }) as Both<Thing[]>;
    return this.match(
      exportsAsChildren(things, () => [[], []]),
      place,
      owners,
    );
  }

  pair(old: Thing, current: Thing, place: Place): void {
    const { graphs } = this.judge;
    const before = symbolOf(current, NOMINAL) ? seenThrough(graphs[0], old) : old;
    const after = symbolOf(old, NOMINAL) ? seenThrough(graphs[1], current) : current;
    if (place.path.length === 1) this.keptExports.add(`${place.subpath} ${place.path}`);
    for (const now of after.symbols) {
      this.kept.add(now);
      for (const old of before.symbols) this.judge.counterparts.declare(old, now);
    }
    this.enqueue(before, after, place);
  }

  enqueue(before: Thing, after: Thing, place: Place): void {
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

  /** A namespace or a default export that offers the module's exports once more adds nothing to learn. */
  private isOfferedAgain({ symbols: [symbol], isInherited }: Thing, { subpath, path }: Place): boolean {
    const isMember = isInherited !== undefined;
    return this.keptExports.has(`${subpath} ${path}`) || (!isMember && this.kept.has(symbol!));
  }

  private compare(before: Thing, after: Thing, place: Place): void {
    const deprecation = newDeprecation(before, after);
    if (deprecation) this.findings.add("deprecated", place, [harmless(deprecation)], before, after);
    this.findings.add("changed", place, this.verdictsOn(before, after, place), before, after);
  }

  private verdictsOn(before: Thing, after: Thing, place: Place): Verdict[] {
    const [old, now] = [before.symbols[0], after.symbols[0]];
    if (!old || !now) return old === now ? [] : [unknown("comes from a package that cannot be resolved")];
    const lost = before.runs && !after.runs ? [fatal("now only a type")] : [];
    if (old === now || this.hasCompared(old, now)) return lost;
    for (const symbol of before.symbols)
      for (const other of after.symbols) cached(this.compared, symbol, () => new Set()).add(other);
    return [...lost, ...judgeDeclarations(this, [before, after], place)];
  }
}
