import type { ChangeKind, Described, Finding } from "../../model/change.js";
import type { Member } from "../../model/item.js";
import { groupBy, lowest, uniqueBy } from "../../util/collections.js";
import type { TsSymbol } from "../compiler/native.js";
import type { Graph } from "../describe/graph.js";
import { declarationKey } from "../describe/syntax.js";
import type { Flow } from "./flows.js";
import { rule, type Verdict } from "./verdict.js";

/** The distance of a type that no function leads to. */
const UNREACHED = 99;

/** An export or a member in one version. It is described only if there is something to report. */
export interface Thing {
  name: string;
  symbols: TsSymbol[];
  /** False for a class or a constant that is exported only as a type. */
  runs: boolean;
  /** The `export { a as b }` that gives the name. */
  alias?: TsSymbol;
  isInherited?: boolean;
  describe(): Described;
}

export function described(graph: Graph, member: Omit<Member, "kind"> & Partial<Member>): Described {
  const item = graph.item(member.id);
  return { item, member: { kind: item.kinds[0]!, ...member } };
}

/** Where in the package a comparison has come to. */
export interface Place {
  subpath: string;
  path: string[];
  flow: Flow;
  /** Set on the item that was asked about, whose inherited members are compared too. */
  isFocus?: boolean;
}

interface Recorded {
  finding: Finding;
  /** Equal for one change to one declaration, under whichever path it is met. */
  identity: string;
  isInherited: boolean;
}

/** Options and results are one step from their function, and count as part of it. */
function distanceOf(flow: Flow): number {
  return Math.max(0, Math.min(flow.out ?? UNREACHED, flow.in ?? UNREACHED) - 1);
}

export class Findings {
  private readonly recorded: Recorded[] = [];

  add(change: ChangeKind, place: Place, verdicts: Verdict[], before?: Thing, after?: Thing): void {
    if (verdicts.length === 0) return;
    const { subpath, path, flow } = place;
    const finding: Finding = {
      change,
      ...rule(verdicts, flow),
      subpath,
      path,
      distance: distanceOf(flow),
      takenBy: flow.takenBy,
      before: before?.describe(),
      after: after?.describe(),
    };
    if (change === "added" && finding.breaking === false) finding.reason = "added";
    // A callback may ignore what it is given, so there a parameter is never required.
    if (finding.breaking === false) finding.reason = finding.reason.replaceAll("new required ", "new ");
    const thing = before ?? after;
    const key = thing?.symbols[0] && declarationKey(thing.symbols[0]);
    const identity = key ? `${change} ${finding.breaking} ${thing.name} ${key}` : `${change} ${subpath} ${path}`;
    this.recorded.push({ finding, identity, isInherited: (thing?.isInherited ?? false) && !place.isFocus });
  }

  /** A change shows once: where it is declared if it is met there, and otherwise at the nearest type that has it. */
  distinct(): Finding[] {
    const findings = [...groupBy(this.recorded, ({ identity }) => identity).values()].map((same) => {
      const declared = lowest(same, ({ isInherited }) => Number(isInherited));
      const nearest = lowest(declared, ({ finding }) => finding.distance);
      const shortest = lowest(nearest, ({ finding }) => finding.path.length)[0]!.finding;
      return { ...shortest, distance: Math.min(...same.map(({ finding }) => finding.distance)) };
    });
    // A default export often holds the named ones again, under the same paths.
    return uniqueBy(
      findings,
      ({ change, subpath, path, before }) => `${change} ${subpath} ${path} ${before?.member.static}`,
    );
  }
}
