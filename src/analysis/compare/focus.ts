import { SymbolFlags as Flags } from "../../compiler/native.js";
import type { Subject } from "../../items/checker/subject.js";
import { PathWalker } from "../../items/indexing/along-path.js";
import type { Focus } from "../../model/change.js";
import { type Binding, declaredBinding, described, existsAtRunTime, symbolOf } from "./bindings.js";
import { type Both, mapBoth, NEW, OLD } from "./both.js";
import type { ApiPosition } from "./findings.js";
import type { Flow } from "./flows.js";
import { gapsOf } from "./gaps.js";
import { OWN_TYPE } from "./judge.js";
import { judgeOverloads } from "./judge-overloads.js";
import { EXPORTED, starGaps } from "./modules.js";
import { fatal, harmless, unknown } from "./verdict.js";
import type { Version } from "./versions.js";
import type { Walk } from "./walk.js";

const ARGUMENT: Flow = { in: 1 };

function bindingAt({ graph, modules: [module] }: Version, route: string[]): Binding | undefined {
  const ends = module && route.length > 0 ? new PathWalker(graph, module).walk(route) : [];
  const member = ends.find(({ name, alias }) => [name, alias].includes(route.at(-1)));
  if (!member) return undefined;
  const { symbols } = graph.drafts[member.id]!.subject;
  return { name: member.name, symbols, runs: existsAtRunTime(member.form), describe: () => described(graph, member) };
}

function subjectOf({ graph }: Version, binding: Binding): Subject {
  return graph.drafts[binding.describe().member.id]!.subject;
}

function isArgument(binding: Binding): boolean {
  const { role } = binding.describe().member;
  return role === "props" || role === "options";
}

/** Whether something on the way to a path cannot be resolved, so that the path may be there after all. */
function isObscured(version: Version, route: string[]): boolean {
  const owner = bindingAt(version, route.slice(0, -1));
  if (owner) {
    const { part } = subjectOf(version, owner);
    return (owner.symbols.length === 0 && !part) || gapsOf(version.graph, owner.symbols, part).length > 0;
  }
  if (route.length > 1) return isObscured(version, route.slice(0, -1));
  return version.modules.some((module) => starGaps(version, module).length > 0);
}

/** The flow of an item that is reached by a path: that of the nearest type or export on the way. */
function flowAlong(walk: Walk, version: Version, route: string[]): Flow {
  if (route.length === 0) return EXPORTED;
  const ofOwner = flowAlong(walk, version, route.slice(0, -1));
  const binding = bindingAt(version, route);
  if (!binding) return ofOwner;
  if (isArgument(binding)) return ARGUMENT;
  const declaredIn = symbolOf(binding, Flags.ClassMember)?.getParent();
  if (!declaredIn || !(declaredIn.flags & Flags.Type)) return walk.flowOf(binding, ofOwner);
  return walk.flowOf(binding, walk.flowOf(declaredBinding(version.graph, declaredIn), ofOwner));
}

/** A constructor, or a function's options or result, has no symbol to compare. */
function judgeUnnamed(
  { judge, findings }: Walk,
  versions: Both<Version>,
  bindings: Both<Binding>,
  place: ApiPosition,
): void {
  const [old, now] = mapBoth(bindings, (binding, side) => subjectOf(versions[side], binding));
  if (old.constructs && now.constructs) {
    const verdicts = judgeOverloads(judge, old.constructs.signatures, now.constructs.signatures);
    findings.add("changed", { ...place, flow: EXPORTED }, verdicts, ...bindings);
  } else if (old.part && now.part) {
    const flow = isArgument(bindings[OLD]) ? ARGUMENT : EXPORTED;
    findings.add("changed", { ...place, flow }, judge.types(old.part.type, now.part.type, OWN_TYPE), ...bindings);
  }
}

/** Starts the walk at the one item that was asked about. Returns whether either version has it. */
export function matchFocus(walk: Walk, versions: Both<Version>, { names, route }: Focus, subpath: string): boolean {
  const [old, now] = mapBoth(versions, (version) => bindingAt(version, route) ?? bindingAt(version, names));
  if (!old && !now) return false;
  const place: ApiPosition = {
    subpath,
    path: names,
    flow: flowAlong(walk, versions[OLD], route),
    isFocus: true,
    depth: 0,
  };
  if (!old) walk.findings.add("added", place, [harmless("added")], undefined, now);
  else if (!now && isObscured(versions[NEW], route))
    walk.findings.add("changed", place, [unknown("its owner cannot be resolved")], old);
  else if (!now) walk.findings.add("removed", place, [fatal("removed")], old);
  else if (old.symbols.length + now.symbols.length === 0) judgeUnnamed(walk, versions, [old, now], place);
  else walk.pair(old, now, place);
  return true;
}
