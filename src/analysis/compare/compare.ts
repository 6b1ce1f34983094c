import type { Host } from "../../compiler/host.js";
import { SymbolFlags as Flags, type TsSymbol } from "../../compiler/native.js";
import type { Comparison, Focus } from "../../model/change.js";
import type { CompareJob } from "../../model/job.js";
import { declaredBinding } from "./bindings.js";
import { type Both, mapBoth, NEW, OLD } from "./both.js";
import { Counterparts } from "./counterparts.js";
import { judgeDeclarations } from "./declarations.js";
import { findFlows } from "./flows.js";
import { matchFocus } from "./focus.js";
import { Judge } from "./judge.js";
import { judgeOverloads } from "./judge-overloads.js";
import { matchModules } from "./modules.js";
import { type Version, withVersions } from "./versions.js";
import { Walk } from "./walk.js";

/** For one item, how many types deep the types that it mentions are followed. */
const DEEPEST_FROM_FOCUS = 3;

/** A question about one item is not about all of each class that it mentions, nor about the rest of its own type. */
function isBeside({ names }: Focus, type: TsSymbol): boolean {
  return (type.flags & Flags.Class) !== 0 || names.includes(type.name);
}

/** Compares the types that were mentioned on the way, and then those that they mention. */
function followMentions(walk: Walk, subpath: string, focus?: Focus): void {
  const { counterparts, graphs } = walk.judge;
  const deepest = focus ? DEEPEST_FROM_FOCUS : Number.POSITIVE_INFINITY;
  for (let depth = 1; depth <= deepest && counterparts.met.length > 0; depth++) {
    for (const symbols of counterparts.met.splice(0)) {
      if (walk.hasCompared(...symbols) || (focus && isBeside(focus, symbols[OLD]))) continue;
      const [old, now] = mapBoth(symbols, (symbol, side) => declaredBinding(graphs[side], symbol));
      const flow = walk.flowOf(old, {});
      walk.enqueue(old, now, { subpath: flow.subpath ?? subpath, path: [old.name], flow, depth: focus && depth });
    }
    walk.run();
  }
}

function compare({ before, focus }: CompareJob, versions: Both<Version>): Comparison {
  const counterparts = new Counterparts(versions);
  const flows = findFlows(versions[OLD], counterparts.references[OLD]);
  const walk = new Walk(
    new Judge(versions, counterparts, judgeOverloads),
    versions[NEW].modules,
    flows,
    judgeDeclarations,
  );
  const subpath = before.subpaths[0]!;
  const origins = mapBoth(versions, ({ modules }) => modules[0]?.origin ?? "own");
  if (!focus) matchModules(walk, versions);
  else if (!matchFocus(walk, versions, focus, subpath)) return { findings: [], origins, isMissing: true };
  walk.run();
  followMentions(walk, subpath, focus);
  walk.findings.markUnexported((symbol) => counterparts.wasMet(symbol));
  return { findings: walk.findings.distinct(), origins };
}

/** Loads two versions of a package, and returns what the checker finds between them. */
export function compareVersions(job: CompareJob, files: Host): Promise<Comparison> {
  return withVersions(job, files, (versions) => compare(job, versions));
}
