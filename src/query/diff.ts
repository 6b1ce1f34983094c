import type { Answer, Change } from "../model/answer.js";
import { deprecationOf, docOf } from "../model/describe.js";
import { failure, isNotFound } from "../model/errors.js";
import type { Signature } from "../model/item.js";
import { kindOf } from "../model/options.js";
import { groupBy, lowest } from "../util/collections.js";
import { modulesBelow } from "./below.js";
import { findInPackage } from "./find-in-package.js";
import { packageAt } from "./find-published.js";
import { fingerprint } from "./fingerprint.js";
import type { IndexEntry } from "./scope.js";
import type { Session } from "./session.js";
import { walk } from "./stages.js";

interface Found extends Change {
  entry: IndexEntry;
  old?: IndexEntry;
}

const ORDER: Change["change"][] = ["removed", "changed", "deprecated", "added"];

function shapeOf({ item }: IndexEntry): string {
  return [...new Set(item.signatures.map(fingerprint))].join("\n");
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

/** Walks two versions side by side, by the paths that users write. */
class Comparison {
  readonly found: Found[] = [];
  private readonly pairs: [IndexEntry, IndexEntry][] = [];
  private readonly seen = new Set<string>();

  /** Breadth first, so that each item is met under its shortest path. */
  run(olds: IndexEntry[], news: IndexEntry[], keyOf: (entry: IndexEntry) => string): void {
    this.match(olds, news, keyOf);
    for (const [old, entry] of this.pairs) this.compare(old, entry);
  }

  private match(olds: IndexEntry[], news: IndexEntry[], keyOf: (entry: IndexEntry) => string): void {
    const before = new Map(olds.map((old) => [keyOf(old), old]));
    for (const entry of news) {
      const old = before.get(keyOf(entry));
      before.delete(keyOf(entry));
      if (old) this.pairs.push([old, entry]);
      else this.found.push({ change: "added", entry });
    }
    for (const entry of before.values()) this.found.push({ change: "removed", entry });
  }

  private compare(old: IndexEntry, entry: IndexEntry): void {
    const isChanged = entry.kind !== "module" && shapeOf(old) !== shapeOf(entry);
    if (isChanged) this.found.push({ change: "changed", entry, old });
    if (isNewlyDeprecated(old, entry)) this.found.push({ change: "deprecated", entry, old });
    const pair = `${old.member.id} ${entry.member.id}`;
    if (this.seen.has(pair)) return;
    this.seen.add(pair);

    // The members of a named type are compared under that type's own path, not under every value of it.
    const isFirst = this.seen.size === 1;
    const byType = !isFirst && (old.item.typeId !== undefined || entry.item.typeId !== undefined);
    const membersOf = (owner: IndexEntry): IndexEntry[] =>
      byType ? owner.members().slice(0, owner.item.members.length) : owner.members();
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

/** A change shows once: where the member is declared, not in each type that inherits it or each alias. */
function once(found: Found[]): Found[] {
  const identity = ({ change, entry, old }: Found): string =>
    `${change} ${entry.member.name} ${entry.member.id} ${old?.member.id}`;
  const cost = ({ entry }: Found): number => Number(entry.member.inherited ?? 0) + Number(!entry.exported) * 2;
  return [...groupBy(found, identity).values()].map((same) => lowest(same, cost)[0]!);
}

async function counterpart(
  session: Session,
  entry: IndexEntry,
  version: string,
): Promise<{ module?: IndexEntry; root: IndexEntry }> {
  const { owner } = entry.scope;
  if (owner.target.type !== "package")
    throw failure(`--diff needs a published package, and ${entry.path} is not in one`, "Query a package by its name.");
  const other = await packageAt(session, owner.name, version, owner.target.local ?? false);
  const open = async (subpath: string): Promise<IndexEntry> =>
    (await findInPackage(session, other, [{ subpath, path: [] }])).entries[0]!;
  const module = await open(entry.subpath).catch((error: unknown) =>
    isNotFound(error) ? undefined : Promise.reject(error),
  );
  return { module, root: module ?? (await open("")) };
}

/** What changed from the version of `entry` to another. */
export async function diff(session: Session, entry: IndexEntry, version: string): Promise<Answer> {
  const { module, root } = await counterpart(session, entry, version);
  const comparison = new Comparison();
  if (entry.kind === "module" && module) {
    const [olds, news] = await Promise.all([modulesBelow(session, entry), modulesBelow(session, module)]);
    comparison.run(olds, news, ({ subpath }) => subpath);
  } else {
    const [first, ...rest] = entry.address[1];
    const top = entry.parent?.parent ? undefined : entry.member.name;
    const starts =
      module?.scope.children(module.address[0], top ?? first!).filter(({ name }) => name === (top ?? first)) ?? [];
    comparison.run([entry], walk(starts, rest).slice(0, 1), () => "");
  }
  const kind = kindOf(session.options);
  const found = once(comparison.found).filter((change) => change.entry.hasKind(kind));
  if (found.length === 0)
    session.reporter.note(`no API change in ${entry.path} from ${entry.package.version} to ${root.package.version}`);
  const changes = ORDER.flatMap((change) => found.filter((each) => each.change === change));
  return { type: "diff", from: entry.package, to: root.package, changes };
}
