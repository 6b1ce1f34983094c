import type { TsSymbol, Type } from "../../compiler/native.js";
import type { Graph } from "../../items/checker/graph.js";
import type { Counterparts } from "./counterparts.js";
import type { References } from "./references.js";
import type { Truth } from "./truth.js";

/** Whether the types of one version fit those of the other. The rule for each kind of type asks it about the parts. */
export interface Relation {
  /** The same relation, from the other version to this one. */
  readonly back: Relation;
  readonly from: Graph;
  readonly to: Graph;
  readonly counterparts: Counterparts;
  /** The names in the declarations of the version that it leads from. */
  readonly references: References;
  readonly isFromOld: boolean;
  /** An exact relation does not let an optional member or parameter be added, or a type become `any`. */
  readonly exact: boolean;
  /** Whether the target may have optional members and parameters that the source lacks. */
  readonly allowsAdditions: boolean;
  fits(source: Type, target: Type): Truth;
  /** As `fits`, by what the two types are and not by their names. */
  fitsUnnamed(source: Type, target: Type): Truth;
  isSame(source: Type, target: Type): Truth;
  match(source: TsSymbol | undefined, target: TsSymbol | undefined): boolean;
  areDeclaredAlike(source: TsSymbol, target: TsSymbol): boolean;
  /** Undefined unless the two are one named type in its two versions. Then its type arguments decide. */
  asCounterparts(source: Type, target: Type): { fits: Truth } | undefined;
}
