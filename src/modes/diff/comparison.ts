import type { IndexEntry } from "../../lookup/scope.js";
import type { Change } from "../../model/answer.js";
import { deprecationOf, docOf } from "../../model/describe.js";
import { NAME, type Signature } from "../../model/item.js";
import { groupBy, lowest } from "../../util/collections.js";
import { fingerprint } from "./fingerprint.js";

export interface Found extends Change {
  entry: IndexEntry;
  old?: IndexEntry;
}

/** An item's distinct signatures: its calls, and the lines that declare it. */
function shapeOf({ item }: IndexEntry): { calls: string[]; heads: string[] } {
  const printsOf = (calls: boolean): string[] => [
    ...new Set(item.signatures.filter(({ call }) => Boolean(call) === calls).map(fingerprint)),
  ];
  return { calls: printsOf(true), heads: printsOf(false) };
}

function isChanged(old: IndexEntry, entry: IndexEntry): boolean {
  const [before, after] = [shapeOf(old), shapeOf(entry)];
  if (before.calls.join() !== after.calls.join()) return true;
  // A function is its calls, whether it is declared as one or as a constant of a function type.
  const isFunction =
    after.calls.length > 0 && [old, entry].every(({ kind, item }) => kind === "function" && item.kinds.length <= 2);
  return entry.kind !== "module" && !isFunction && before.heads.join() !== after.heads.join();
}

function isNewlyDeprecated(old: IndexEntry, entry: IndexEntry): boolean {
  if (deprecationOf(old.item, old.member) !== undefined) return false;
  const isDeprecated = (owner: IndexEntry, signature: Signature): boolean =>
    docOf(owner.item, signature)?.deprecated !== undefined;
  const current = new Set(old.item.signatures.filter((signature) => !isDeprecated(old, signature)).map(fingerprint));
  const overload = entry.item.signatures.some(
    (signature) => signature.call && isDeprecated(entry, signature) && current.has(fingerprint(signature)),
  );
  return overload || deprecationOf(entry.item, entry.member) !== undefined;
}

/** `chalk.hex` is the same path whether `export =` offers it, or a default export. */
function inDefault(exports: IndexEntry[], { name, parent }: IndexEntry): IndexEntry | undefined {
  const value = parent?.kind === "module" ? exports.find((entry) => entry.name === "default") : undefined;
  const isAssigned = parent
    ?.members()
    .find((entry) => entry.name === "default")
    ?.members()
    .some((entry) => entry.name === name);
  return isAssigned && value?.kind !== "class" ? value?.members().find((entry) => entry.name === name) : undefined;
}

/** Walks two versions side by side, by the paths that users write. */
export class Comparison {
  readonly found: Found[] = [];
  private readonly pairs: [IndexEntry, IndexEntry][] = [];
  private readonly seen = new Set<string>();

  constructor(private readonly withPrivate: boolean) {}

  /** Breadth first, so that each item is met under its shortest path. */
  run(olds: IndexEntry[], news: IndexEntry[], keyOf: (entry: IndexEntry) => string): void {
    this.match(olds, news, keyOf);
    for (const [old, entry] of this.pairs) this.compare(old, entry);
  }

  private match(olds: IndexEntry[], news: IndexEntry[], keyOf: (entry: IndexEntry) => string): void {
    const before = new Map(olds.map((old) => [keyOf(old), old]));
    for (const entry of news) {
      const old = before.get(keyOf(entry)) ?? inDefault(olds, entry);
      before.delete(keyOf(entry));
      if (old) this.pairs.push([old, entry]);
      else this.found.push({ change: "added", entry });
    }
    for (const old of before.values()) {
      const entry = inDefault(news, old);
      if (entry) this.pairs.push([old, entry]);
      else this.found.push({ change: "removed", entry: old });
    }
  }

  /** An installed and a fetched version may stand on different types for Node.js, which is no change of theirs. */
  private isOfPackage({ member, declaredIn }: IndexEntry): boolean {
    const isBuiltIn =
      (member.inherited || member.name === "constructor") &&
      (declaredIn === "@types/node" || declaredIn === "typescript");
    return !isBuiltIn && (this.withPrivate || member.form !== "none");
  }

  private compare(old: IndexEntry, entry: IndexEntry): void {
    if (isChanged(old, entry)) this.found.push({ change: "changed", entry, old });
    if (isNewlyDeprecated(old, entry)) this.found.push({ change: "deprecated", entry, old });
    const pair = `${old.member.id} ${entry.member.id}`;
    if (this.seen.has(pair)) return;
    this.seen.add(pair);

    // The members of a named type are compared under that type's own path, not under every value of it.
    const isFirst = this.seen.size === 1;
    const byType = !isFirst && (old.item.typeId !== undefined || entry.item.typeId !== undefined);
    const membersOf = (owner: IndexEntry): IndexEntry[] =>
      owner.members().filter((member, at) => (!byType || at < owner.item.members.length) && this.isOfPackage(member));
    const isComparable = !byType || (old.item.typeId === undefined) === (entry.item.typeId === undefined);
    if (isComparable)
      this.match(membersOf(old), membersOf(entry), ({ member }) => `${member.static ? "static " : ""}${member.name}`);

    const hidden = (owner: IndexEntry): IndexEntry[] =>
      (owner.item.mentions ?? [])
        .flatMap(({ id }) => owner.scope.homeOf(id) ?? [])
        .filter((type) => !type.exported && !type.declaredIn);
    const before = hidden(old);
    for (const type of before.length > 0 ? hidden(entry) : []) {
      const same = before.find(({ name }) => name === type.name);
      if (same) this.pairs.push([same, type]);
    }
  }
}

/** `Partial<Help>` has items of its own, but their declarations are Help's. */
function declarationOf({ item, member }: IndexEntry): string {
  const [at] = item.locations;
  return at && item.owner ? `${item.owner} ${at.package} ${at.file}:${at.first}` : String(member.id);
}

/** Equal for items whose calls changed in the same way while their own declaration stayed as it was. */
function callChangeOf({ change, entry, old }: Found): string | undefined {
  if (change !== "changed") return undefined;
  const [before, after] = [shapeOf(old!), shapeOf(entry)];
  const isCallsOnly = after.heads.length > 0 && before.heads.join() === after.heads.join();
  return isCallsOnly ? `${before.calls} ${after.calls}`.replaceAll(`${NAME} `, "") : undefined;
}

/** A change shows once: where it is declared, not in each alias, each subtype, or each value of its type. */
export function once(found: Found[]): Found[] {
  const identity = ({ change, entry, old }: Found): string =>
    `${change} ${entry.member.name} ${declarationOf(entry)} ${old && declarationOf(old)}`;
  const cost = ({ entry }: Found): number => Number(entry.member.inherited ?? 0) + Number(!entry.exported) * 2;
  const distinct = [...groupBy(found, identity).values()].map((same) => lowest(same, cost)[0]!);

  const borrowsCalls = ({ entry: { item } }: Found): boolean =>
    item.supertypes !== undefined || item.kinds.includes("property") || item.kinds.includes("const");
  const repeats = [...groupBy(distinct, callChangeOf)].flatMap(([calls, same]) => {
    const borrowers = calls === undefined ? [] : same.filter(borrowsCalls);
    return borrowers.length === same.length ? borrowers.slice(1) : borrowers;
  });
  const repeated = new Set(repeats);
  return distinct.filter((each) => !repeated.has(each));
}
