import type { Host } from "../../compiler/host.js";
import { includes } from "../../model/extent.js";
import type { IndexData, Item, Member, ModuleInfo } from "../../model/item.js";
import { proseOf, searchText } from "../../model/search-text.js";
import { firstDefined, uniqueBy } from "../../util/collections.js";
import { limit } from "../../util/limits.js";
import { exportMembers } from "../checker/exports.js";
import type { Graph } from "../checker/graph.js";
import { rawCommentOf } from "../comments/comment-source.js";
import { searchTextOf } from "../comments/parsed-comments.js";
import { isStandIn } from "../views/frameworks/single-file.js";
import { openMembers } from "../views/members.js";
import { completeView } from "../views/view.js";
import { ItemCrawler } from "./all-items.js";
import { PathWalker } from "./along-path.js";
import type { Traits } from "./catalog.js";
import { fileItems, moduleItem, placeExports } from "./catalog.js";
import { correctImports, specifierOf } from "./import-forms.js";
import { type Module, unresolvedStars } from "./modules.js";
import { viewGlobals } from "./shipped-views.js";

/** An index is made up to three times, if its views prove to need additions. */
const SHARE_OF_TIME_LIMIT = 0.25;
const MS_PER_SECOND = 1000;

export interface Described extends IndexData {
  /** The items that the job's path ends at, or with no path, the modules' children. */
  ends: Item[];
}

/** What was found in one module. */
interface Filled {
  item: Item;
  /** The members that the job's path ends at, or with no path, the module's children. */
  ends: Member[];
  unresolved?: string[];
}

export function wholeModule(graph: Graph, module: Module): Filled {
  const item = moduleItem(
    module.subpath,
    exportMembers(
      graph,
      uniqueBy(module.exports(), ({ name }) => name),
    ),
  );
  const nodes = module.nodes();
  const doc = firstDefined(nodes, (node) => graph.docs.of(node, true));
  item.docs = doc ? [doc] : [];
  item.locations = nodes.map((node) => graph.places.locate(node));
  const isShown = includes(graph.job.extent, "one path");
  return {
    item,
    ends: item.members,
    unresolved: isShown && module.symbol ? unresolvedStars(graph, module.symbol) : [],
  };
}

function alongPath(graph: Graph, module: Module): Filled {
  const walker = new PathWalker(graph, module);
  const ends = walker.walk(graph.job.path);
  const unresolved = ends.length === 0 && module.symbol ? unresolvedStars(graph, module.symbol) : [];
  return { item: moduleItem(module.subpath, walker.children), ends, unresolved };
}

function membersOf(graph: Graph, id: number): Member[] {
  openMembers(graph.drafts[id]!);
  return graph.item(id).members;
}

/** The members whose view is asked for. That of a module shows how its default export is called. */
function viewed(graph: Graph, { ends }: Filled): Member[] {
  const { job } = graph;
  if (job.path.length > 0 && includes(job.extent, "pages ahead")) return ends.flatMap(({ id }) => membersOf(graph, id));
  if (job.path.length > 0 || includes(job.extent, "pages ahead")) return ends;
  const isCalled = ({ name, kind, id }: Member): boolean =>
    name === "default" && (kind === "function" || ends.length === 1 || isStandIn(graph.drafts[id]!.declarations[0]));
  return includes(job.extent, "one path") ? ends.filter(isCalled) : [];
}

/** Views that nobody has asked for yet. Those that there is no time for are left to a first query. */
function viewAhead(graph: Graph, members: Member[]): void {
  const deadline = performance.now() + limit("TSGROX_TIME_LIMIT_S") * MS_PER_SECOND * SHARE_OF_TIME_LIMIT;
  for (const { id, name, alias } of members) if (performance.now() < deadline) completeView(graph, id, alias ?? name);
}

function completeViews(graph: Graph, filled: Filled[]): void {
  const { target, extent } = graph.job;
  const members = uniqueBy(
    filled.flatMap((each) => viewed(graph, each)),
    ({ id }) => id,
  );
  if (!includes(extent, "pages ahead"))
    for (const { id, name, alias } of members) completeView(graph, id, alias ?? name);
  else if (target.type === "globals") viewGlobals(graph, members);
  else viewAhead(graph, members);
}

function textOf(graph: Graph, id: number): string {
  const { commented, item } = graph.drafts[id]!;
  const comments = commented.map((node) => graph.docs.bodyOf(rawCommentOf(node)!));
  return comments.length > 0
    ? [searchTextOf(comments), ...(item.decorators ?? [])].join(" ")
    : searchText(proseOf(item));
}

export function traitsOf(graph: Graph, crawler: ItemCrawler): Traits {
  return {
    isNear: (id) => crawler.isNear(id),
    isBuiltIn: (id) =>
      crawler.isOfOtherNodeModule(id) || graph.drafts[id]!.subject.symbols.some((symbol) => graph.isBuiltIn(symbol)),
    textOf: (id) => textOf(graph, id),
  };
}

/** Describes as much of `modules` as the job asks for. */
export function fillIndex(graph: Graph, modules: Module[], files: Host): Described {
  const { extent, path } = graph.job;
  const filled = modules.map((module) => (path.length > 0 ? alongPath(graph, module) : wholeModule(graph, module)));
  completeViews(graph, filled);
  const printsImports = includes(extent, "one path") ? path.length > 0 : includes(extent, "overloads");
  if (printsImports)
    for (const [at, module] of modules.entries()) correctImports(filled[at]!.item.members, graph, module, files);

  const crawler = includes(extent, "pages") ? undefined : new ItemCrawler(graph);
  const ends = filled.flatMap((each) => each.ends);
  crawler?.crawl(
    filled.map(({ item }) => item),
    path.length > 0 ? ends.flatMap(({ id }) => graph.item(id).members) : ends,
    ends,
  );

  const items = graph.drafts.map(({ item }) => item);
  const infos = modules.map(({ subpath, origin }, at): ModuleInfo => {
    const { item, unresolved } = filled[at]!;
    const specifier = printsImports ? specifierOf(graph.job, subpath, files) : undefined;
    return { subpath, origin, unresolved, specifier, id: items.push(item) - 1 };
  });
  const common = {
    modules: infos,
    packages: graph.places.packages,
    items,
    uses: graph.uses,
    ends: ends.map(({ id }) => graph.item(id)),
  };
  if (!crawler) return { ...common, placements: placeExports(items, infos), catalog: [] };
  return { ...common, ...fileItems(items, infos, traitsOf(graph, crawler)) };
}
