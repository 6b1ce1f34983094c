import { relative } from "node:path";
import type { IndexEntry } from "../lookup/scope.js";
import type { Session } from "../lookup/session.js";
import type { Answer } from "../model/answer.js";
import type { Kind } from "../model/item.js";
import type { SourceRequest, SourceText } from "../model/source.js";
import { groupBy } from "../util/collections.js";
import { posix } from "../util/files.js";

const CALLED: Kind[] = ["function", "method", "class"];
const NOT_RUN: Kind[] = ["interface", "type", "namespace", "module"];

function natureOf(kinds: Kind[]): SourceRequest["nature"] {
  if (kinds.every((kind) => NOT_RUN.includes(kind))) return "type";
  return kinds.some((kind) => CALLED.includes(kind)) ? "callable" : "value";
}

function requestFor(entry: IndexEntry): SourceRequest {
  const { item, member, scope } = entry;
  const [first] = item.locations;
  const declaring = scope.index.packages[first!.package]!;
  return {
    path: pathOf(entry),
    subpath: entry.subpath,
    name: item.name,
    owner: item.owner,
    static: member.static,
    nature: natureOf(item.kinds),
    isBuiltIn:
      declaring.name === "@types/node" || (declaring.name === "typescript" && first!.file.startsWith("lib/lib.")),
    packageDir: declaring.dir,
    locations: item.locations.filter((location) => location.package === first?.package),
  };
}

function pathOf(entry: IndexEntry): string[] {
  return entry.parent ? [...pathOf(entry.parent), ...(entry.member.role ? [] : [entry.member.name])] : [];
}

/** The shorter of the two paths that open a file from the current folder. */
function fromHere({ project }: Session, path: string): string {
  const near = posix(relative(project.cwd, path));
  return near.length < path.length ? near : path;
}

/** Makes a stored result fit this run, and tells of other code under other conditions. */
function presented(session: Session, entry: IndexEntry, { otherCode = [], ...source }: SourceText): SourceText {
  for (const { condition, path } of otherCode) {
    session.reporter.note(`with --conditions ${condition}, ${entry.path} is other code, in ${fromHere(session, path)}`);
  }
  return source.path === undefined ? source : { ...source, path: fromHere(session, source.path) };
}

/** The implementation of each entry, else its declaration. */
export async function sources(session: Session, entries: IndexEntry[]): Promise<Answer> {
  const located = entries.filter(({ item }) => item.locations.length > 0);
  const groups = [...groupBy(located, ({ scope }) => scope)].map(async ([{ owner }, group]) => {
    const texts = await session.store.value(
      { type: "source", target: owner.target, requests: group.map(requestFor) },
      `the source of ${owner.name}`,
    );
    return group.map((entry, at) => [entry, presented(session, entry, texts[at]!)] as const);
  });
  const found = new Map((await Promise.all(groups)).flat());
  if (located.length === 0) session.reporter.note(`${entries[0]?.path} has no source of its own`);
  return { type: "source", sources: located.map((entry) => ({ entry, source: found.get(entry)! })) };
}
