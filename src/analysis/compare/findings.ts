import { SymbolFlags as Flags, type TsSymbol } from "../../compiler/native.js";
import { MEMBER } from "../../items/checker/member-item.js";
import { declarationKey } from "../../items/checker/syntax.js";
import type { ChangeKind, Finding, Role } from "../../model/change.js";
import { groupBy, lowest, uniqueBy } from "../../util/collections.js";
import { type Binding, symbolOf } from "./bindings.js";
import type { Flow } from "./flows.js";
import { type Ruling, rule, type Verdict } from "./verdict.js";

/** The distance of a type that no function leads to. */
const UNREACHED = 99;
/** By convention, users are not meant to touch a member such as `_parse`. */
const INTERNAL_NAME = /^_./;
const ADDED: Ruling = { breaking: false, reason: "added", firstReason: "added" };
const UNEXPORTED: Ruling = { breaking: true, reason: "no longer exported", firstReason: "no longer exported" };

/** Where in the package a comparison has come to. */
export interface ApiPosition {
  subpath: string;
  path: string[];
  flow: Flow;
  /** Set on the item that was asked about, whose inherited members are compared too. */
  isFocus?: boolean;
  /** Where one item was asked about, how many types lie between that and this. */
  depth?: number;
}

interface Recorded {
  finding: Finding;
  /** Equal for one change to one declaration, under whichever path it is met. */
  identity: string;
  isInherited: boolean;
  symbol?: TsSymbol;
}

/** Options and results are one step from their function, and count as part of it. */
function distanceOf({ flow, path, depth }: ApiPosition): number {
  if (INTERNAL_NAME.test(path.at(-1) ?? "")) return UNREACHED;
  return depth ?? Math.max(0, Math.min(flow.out ?? UNREACHED, flow.in ?? UNREACHED) - 1);
}

/** An interface with call signatures is how many packages declare their main function. */
function isPlainType(binding: Binding, { out }: Flow): boolean {
  const isType = binding.symbols.length > 0 && !symbolOf(binding, Flags.Value | Flags.Module);
  return isType && !(out === 0 && binding.describe().item.signatures.some(({ call }) => call));
}

function roleOf({ path, flow }: ApiPosition, binding: Binding | undefined): Role {
  if (!binding) return "module";
  if (isPlainType(binding, flow)) return "type";
  const isMember = binding.symbols.length === 0 || symbolOf(binding, MEMBER | Flags.EnumMember);
  if (path.length === 1 || !isMember) return "value";
  const isChieflyWritten = (flow.in ?? UNREACHED) < (flow.out ?? UNREACHED);
  return isChieflyWritten ? "option" : "member";
}

function identityOf({ change, breaking, subpath, path }: Finding, binding: Binding | undefined): string {
  const key = binding?.symbols[0] && declarationKey(binding.symbols[0]);
  return key ? `${change} ${breaking} ${binding.name} ${key}` : `${change} ${subpath} ${path}`;
}

/** Where a change is declared if it is met there, and otherwise the nearest type that has it. */
function bestOf(same: Recorded[]): Finding {
  const declared = lowest(same, ({ isInherited }) => Number(isInherited));
  const nearest = lowest(declared, ({ finding }) => finding.distance);
  const shortest = lowest(nearest, ({ finding }) => finding.path.length)[0]!.finding;
  return { ...shortest, distance: lowest(same, ({ finding }) => finding.distance)[0]!.finding.distance };
}

export class Findings {
  private readonly recorded: Recorded[] = [];

  add(change: ChangeKind, place: ApiPosition, verdicts: Verdict[], before?: Binding, after?: Binding): void {
    if (verdicts.length === 0) return;
    const { subpath, path, flow } = place;
    const binding = before ?? after;
    const ruling = rule(verdicts, flow);
    const finding: Finding = {
      change,
      ...(change === "added" && ruling.breaking === false ? ADDED : ruling),
      subpath,
      path,
      role: roleOf(place, binding),
      distance: distanceOf(place),
      takenBy: flow.takenBy,
      before: before?.describe(),
      after: after?.describe(),
    };
    const isInherited = (binding?.isInherited ?? false) && !place.isFocus;
    this.recorded.push({ finding, identity: identityOf(finding, binding), isInherited, symbol: binding?.symbols[0] });
  }

  /** Rewords the removal of each exported type that the new version still uses, but keeps to itself. */
  markUnexported(isStillUsed: (symbol: TsSymbol) => boolean): void {
    for (const { finding, symbol } of this.recorded) {
      const isRemovedType = finding.change === "removed" && finding.role === "type";
      if (isRemovedType && symbol && isStillUsed(symbol)) Object.assign(finding, UNEXPORTED);
    }
  }

  /** Each change once, however many paths lead to it. */
  distinct(): Finding[] {
    const findings = [...groupBy(this.recorded, ({ identity }) => identity).values()].map(bestOf);
    // A default export often holds the named ones again, under the same paths.
    return uniqueBy(
      findings,
      ({ change, subpath, path, before }) => `${change} ${subpath} ${path} ${before?.member.static}`,
    );
  }
}
