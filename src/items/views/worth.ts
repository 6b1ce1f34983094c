import { join } from "node:path";
import type { Member } from "../../model/item.js";
import type { Draft } from "../checker/graph.js";
import { ATTRIBUTE, repeatedAttributes } from "./frameworks/jsx.js";

// What decides which members give way when a page is full. `worthOf` in the renderer puts these marks in order.

const MOST_OWN_ATTRIBUTES = 10;
/** This many members fit any page, so nothing has to tell them apart. */
const FEW_MEMBERS = 20;
const CODE_BLOCK = /^ *```[\s\S]*?^ *```/gm;
/** A name as code uses a member: a key, an attribute, or after a dot. */
const USED_NAME = /(?<=\.)[\w$]+|[\w$]+(?=\??:|=[{"'])/g;

/** Marks what the platform or a framework gives to all types of a kind, which says little about this one. */
function markPlatform({ graph, item, subject }: Draft): void {
  const packagesOf = ({ id }: Member): number[] => graph.item(id).locations.map((location) => location.package);
  const attributes = item.members.filter(({ name }) => ATTRIBUTE.test(name));
  const packages = new Set(
    attributes.length > MOST_OWN_ATTRIBUTES ? attributes.map((each) => packagesOf(each)[0]) : [],
  );
  const frameworks = new Set(subject.part?.frameworks);
  // In the package that declares the attributes, a type's own are what it is about.
  const isOwnPackage = packages.has(item.locations[0]?.package) && !subject.part;
  for (const member of item.members) {
    const { subject: own, item: shared } = graph.drafts[member.id]!;
    // A member that the library declares again is its own.
    const isOnlyIn = (some: Set<number | undefined>): boolean =>
      shared.locations.length > 0 && packagesOf(member).every((number) => some.has(number));
    const isAttribute = isOnlyIn(packages) && (member.inherited || !isOwnPackage);
    const isBuiltIn = member.inherited && own.symbols[0] && graph.isPlatform(own.symbols[0]);
    const mustBeWritten = subject.part?.role === "props" && !shared.optional;
    if ((isAttribute || isBuiltIn || isOnlyIn(frameworks)) && !shared.addedBy && !mustBeWritten) member.platform = true;
  }
}

/** The code in an item's own comments, and the blocks of its package's README that name it. */
function sampleCode({ graph, item }: Draft): string {
  const comments = item.docs.flatMap(({ prose, examples = [] }) => [prose, ...examples.map(({ text }) => text)]);
  const readme = graph.job.target.dir && graph.places.files.readFile(join(graph.job.target.dir, "README.md"));
  const blocks = (readme?.match(CODE_BLOCK) ?? []).filter((block) =>
    [`${item.name}(`, `<${item.name} `, `<${item.name}\n`, `: ${item.name} `].some((use) => block.includes(use)),
  );
  return [...(comments.join("\n").match(CODE_BLOCK) ?? []), ...blocks].join("\n");
}

/** Marks the members of `draft`, which is listed on the page of `page`. */
export function markWorth(draft: Draft, page: Draft): void {
  const { graph, item } = draft;
  markPlatform(draft);
  const own = item.members.filter(({ platform }) => !platform);
  if (own.length <= FEW_MEMBERS) return;
  const repeated = repeatedAttributes(
    graph,
    draft.subject.part?.rendered,
    own.map(({ name }) => name),
  );
  const used = new Set(sampleCode(page).match(USED_NAME));
  for (const member of own) {
    if (used.has(member.name)) member.used = true;
    else if (repeated.has(member.name) && graph.item(member.id).optional) member.platform = true;
  }
}
