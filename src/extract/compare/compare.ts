import type { Comparison, Focus } from "../../model/change.js";
import type { Gap } from "../../model/item.js";
import type { CompareJob } from "../../model/job.js";
import { SymbolFlags as Flags, type TsSymbol } from "../compiler/native.js";
import type { Subject } from "../describe/draft.js";
import { exportsOf } from "../describe/exports.js";
import { PathWalker } from "../indexing/along-path.js";
import { type Module, unresolvedStars } from "../indexing/modules.js";
import type { TrackedFiles } from "../tracked-files.js";
import { Counterparts } from "./counterparts.js";
import { described, type Place, type Thing } from "./findings.js";
import { type Flow, findFlows } from "./flows.js";
import { gapsOf } from "./gaps.js";
import { Judge, OWN_TYPE } from "./judge.js";
import { judgeOverloads } from "./judge-calls.js";
import { declaredThing, exportedThings, memberThings, symbolOf } from "./things.js";
import { fatal, harmless, unknown } from "./verdict.js";
import { type Both, type Version, withVersions } from "./versions.js";
import { exportsAsChildren, Walk } from "./walk.js";

const EXPORTED: Flow = { out: 0 };
/** For one item, how many types deep the types that it mentions are followed. */
const DEEPEST_FROM_FOCUS = 3;

function starGaps({ graph }: Version, { symbol }: Module): Gap[] {
  return symbol ? unresolvedStars(graph, symbol).map((from) => ({ name: "*", from })) : [];
}

/** `chalk.hex` is the same path whether `export =` offers it or a default export does. */
function withDefaultMembers({ graph }: Version, things: Thing[], others: Thing[]): Thing[] {
  const value = things.find(({ name }) => name === "default");
  const symbol = value && symbolOf(value, Flags.Value);
  if (!symbol || symbol.flags & Flags.Class) return things;
  const isMissing = ({ name }: Thing): boolean =>
    others.some((other) => other.name === name && symbolOf(other, Flags.ClassMember)) &&
    !things.some((thing) => thing.name === name);
  if (!others.some(isMissing)) return things;
  const inNamespace = symbol.flags & Flags.Module ? exportedThings(graph, exportsOf(graph, symbol)) : [];
  return [
    ...things,
    ...[...inNamespace, ...memberThings(graph, graph.ask.typeOf(symbol), value, false)].filter(isMissing),
  ];
}

function matchModules(walk: Walk, versions: Both<Version>): void {
  const [before, after] = versions;
  const placeOf = ({ subpath }: Module): Place => ({ subpath, path: [], flow: EXPORTED });
  for (const old of before.modules) {
    const now = after.modules.find(({ subpath }) => subpath === old.subpath);
    if (!now) {
      walk.findings.add("removed", placeOf(old), [fatal("removed")]);
      continue;
    }
    const [olds, news] = [exportedThings(before.graph, old.exports()), exportedThings(after.graph, now.exports())];
    const things: Both<Thing[]> = [withDefaultMembers(before, olds, news), withDefaultMembers(after, news, olds)];
    const children = exportsAsChildren(things, () => [starGaps(before, old), starGaps(after, now)]);
    walk.findings.add("changed", placeOf(old), walk.match(children, placeOf(old)));
  }
  for (const now of after.modules.filter(({ subpath }) => !before.modules.some((old) => old.subpath === subpath)))
    walk.findings.add("added", placeOf(now), [harmless("added")]);
}

function thingAt({ graph, modules: [module] }: Version, route: string[]): Thing | undefined {
  const ends = module && route.length > 0 ? new PathWalker(graph, module).walk(route) : [];
  const member = ends.find(({ name, alias }) => [name, alias].includes(route.at(-1)));
  if (!member) return undefined;
  const { symbols } = graph.drafts[member.id]!.subject;
  const runs = member.form !== "type" && member.form !== "default-type";
  return { name: member.name, symbols, runs, describe: () => described(graph, member) };
}

function subjectOf({ graph }: Version, thing: Thing): Subject {
  return graph.drafts[thing.describe().member.id]!.subject;
}

/** Whether something on the way to a path cannot be resolved, so that the path may be there after all. */
function isObscured(version: Version, route: string[]): boolean {
  const owner = thingAt(version, route.slice(0, -1));
  if (owner) {
    const { part } = subjectOf(version, owner);
    return (owner.symbols.length === 0 && !part) || gapsOf(version.graph, owner.symbols, part).length > 0;
  }
  if (route.length > 1) return isObscured(version, route.slice(0, -1));
  return version.modules.some((module) => starGaps(version, module).length > 0);
}

/** A constructor, or a function's options or result, has no symbol to compare. */
function judgeUnnamed(walk: Walk, versions: Both<Version>, things: Both<Thing>, place: Place): void {
  const [old, now] = things.map((thing, side) => subjectOf(versions[side]!, thing));
  const { judge } = walk;
  if (old!.constructs && now!.constructs) {
    const verdicts = judgeOverloads(judge, old!.constructs.signatures, now!.constructs.signatures);
    walk.findings.add("changed", { ...place, flow: EXPORTED }, verdicts, ...things);
  } else if (old!.part && now!.part) {
    const isInput = /^(?:props|options)$/.test(things[0].describe().member.role ?? "");
    const verdicts = judge.types(old!.part.type, now!.part.type, OWN_TYPE);
    walk.findings.add("changed", { ...place, flow: isInput ? { in: 1 } : EXPORTED }, verdicts, ...things);
  }
}

/** The flow of an item that is reached by a path: that of the nearest type or export on the way. */
function flowAlong(walk: Walk, version: Version, route: string[]): Flow {
  if (route.length === 0) return EXPORTED;
  const ofOwner = flowAlong(walk, version, route.slice(0, -1));
  const thing = thingAt(version, route);
  if (!thing) return ofOwner;
  const owner = symbolOf(thing, Flags.ClassMember)?.getParent();
  const inOwner =
    owner && owner.flags & Flags.Type ? walk.flowOf(declaredThing(version.graph, owner), ofOwner) : ofOwner;
  return /^(?:props|options)$/.test(thing.describe().member.role ?? "") ? { in: 1 } : walk.flowOf(thing, inOwner);
}

/** Returns whether either version has the item. */
function matchFocus(walk: Walk, versions: Both<Version>, { names, route }: Focus, subpath: string): boolean {
  const [old, now] = versions.map((version) => thingAt(version, route) ?? thingAt(version, names));
  const place: Place = { subpath, path: names, flow: flowAlong(walk, versions[0], route), isFocus: true };
  if (old && now && old.symbols.length + now.symbols.length === 0) judgeUnnamed(walk, versions, [old, now], place);
  else if (old && now) walk.pair(old, now, place);
  else if (now) walk.findings.add("added", place, [harmless("added")], undefined, now);
  else if (old && isObscured(versions[1], route))
    walk.findings.add("changed", place, [unknown("its owner cannot be resolved")], old);
  else if (old) walk.findings.add("removed", place, [fatal("removed")], old);
  return old !== undefined || now !== undefined;
}

/** One item is not about the whole of each class that it mentions, nor about the rest of its own type. */
function isBeside({ names }: Focus, type: TsSymbol): boolean {
  return (type.flags & Flags.Class) !== 0 || names.includes(type.name);
}

/** Compares the types that were mentioned on the way, and then those that they mention. */
function followMentions(walk: Walk, [before, after]: Both<Version>, subpath: string, focus?: Focus): void {
  const { met } = walk.judge.counterparts;
  for (let depth = 0; met.length > 0 && !(focus && depth === DEEPEST_FROM_FOCUS); depth++) {
    for (const [old, now] of met.splice(0)) {
      if (walk.hasCompared(old, now) || (focus && isBeside(focus, old))) continue;
      const things: Both<Thing> = [declaredThing(before.graph, old), declaredThing(after.graph, now)];
      const flow = walk.flowOf(things[0], {});
      walk.enqueue(...things, { subpath: flow.subpath ?? subpath, path: [things[0].name], flow });
    }
    walk.run();
  }
}

function compare(job: CompareJob, versions: Both<Version>): Comparison {
  const counterparts = new Counterparts(versions);
  const walk = new Walk(new Judge(versions, counterparts), findFlows(versions[0], counterparts.references[0]));
  const subpath = job.before.subpaths[0]!;
  const origins = versions.map(({ modules }) => modules[0]?.origin ?? "own") as Comparison["origins"];
  if (job.focus && !matchFocus(walk, versions, job.focus, subpath)) return { findings: [], origins, isMissing: true };
  if (!job.focus) matchModules(walk, versions);
  walk.run();
  followMentions(walk, versions, subpath, job.focus);
  return { findings: walk.findings.distinct(), origins };
}

/** Two versions in, and out what the checker finds between them. */
export function compareVersions(job: CompareJob, files: TrackedFiles): Promise<Comparison> {
  return withVersions(job, files, (versions) => compare(job, versions));
}
