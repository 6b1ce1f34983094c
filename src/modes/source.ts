import type { IndexEntry } from "../lookup/scope.js";
import type { Session } from "../lookup/session.js";
import type { Answer } from "../model/answer.js";
import type { SourceRequest } from "../model/job.js";
import { groupBy } from "../util/collections.js";

function requestFor(entry: IndexEntry): SourceRequest {
  const { item, member, scope } = entry;
  const [first] = item.locations;
  const declaring = scope.index.packages[first!.package]!;
  const isCalled = item.kinds.some((kind) => kind === "function" || kind === "method" || kind === "class");
  const isType = item.kinds.every(
    (kind) => kind === "interface" || kind === "type" || kind === "namespace" || kind === "module",
  );
  return {
    path: pathOf(entry),
    subpath: entry.subpath,
    name: item.name,
    owner: item.owner,
    static: member.static,
    nature: isType ? "type" : isCalled ? "callable" : "value",
    isBuiltIn:
      declaring.name === "@types/node" || (declaring.name === "typescript" && first!.file.startsWith("lib/lib.")),
    packageDir: declaring.dir,
    locations: item.locations.filter((location) => location.package === first?.package),
  };
}

function pathOf(entry: IndexEntry): string[] {
  return entry.parent ? [...pathOf(entry.parent), entry.member.name] : [];
}

/** The implementation of each entry, else its declaration. */
export async function sources(session: Session, entries: IndexEntry[]): Promise<Answer> {
  const located = entries.filter(({ item }) => item.locations.length > 0);
  const groups = [...groupBy(located, ({ scope }) => scope)].map(async ([{ owner }, group]) => {
    const texts = await session.store.value(
      { type: "source", target: owner.target, requests: group.map(requestFor) },
      `the source of ${owner.name}`,
    );
    return group.map((entry, at) => [entry, texts[at]!] as const);
  });
  const found = new Map((await Promise.all(groups)).flat());
  if (located.length === 0) session.reporter.note(`${entries[0]?.path} has no source of its own`);
  return { type: "source", sources: located.map((entry) => ({ entry, source: found.get(entry)! })) };
}
