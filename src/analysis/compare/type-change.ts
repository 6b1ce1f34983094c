import { type Type, TypeFlags } from "../../compiler/native.js";
import { choices, presentChoices } from "../../compiler/questions.js";
import type { Graph } from "../../items/checker/graph.js";
import { type Both, NEW, OLD } from "./both.js";
import { hasGaps } from "./gaps.js";
import type { Relation } from "./relation.js";
import { not, type Truth } from "./truth.js";
import { harmless, unknown, type Verdict } from "./verdict.js";

const MOST_NAMED_VALUES = 3;

/** Two types that were not found to be the same, and what the checker says of them. */
export interface TypeChange {
  types: Both<Type>;
  /** What a reason calls them. */
  subject: string;
  /** Whether the old type's values are all values of the new one. */
  oldFitsNew: Truth;
  newFitsOld: Truth;
  /** Set where the checker found no difference, but could not rule one out. */
  mayBeSame: boolean;
}

function isUnresolved(graph: Graph, type: Type): boolean {
  return presentChoices(type).some((choice) => hasGaps(graph, choice));
}

/** The values that `source` has and `target` lacks, if they are a few literals. */
function valuesOnlyIn(relation: Relation, source: Type, target: Type): string[] {
  const extras = choices(source).filter((choice) => !relation.fits(choice, target));
  const areLiterals = extras.every(({ flags }) => flags & TypeFlags.Unit);
  if (extras.length > MOST_NAMED_VALUES || !areLiterals) return [];
  return extras.map((choice) => relation.from.text.printed(choice));
}

function aside(word: string, values: string[]): string {
  return values.length > 0 ? ` (${word} ${values.join(" | ").replace("false | true", "boolean")})` : "";
}

function wordsFor(relation: Relation, { types: [before, after], oldFitsNew, newFitsOld }: TypeChange): string {
  if (before.flags & TypeFlags.Any) return "no longer any";
  const gained = valuesOnlyIn(relation.back, after, before);
  const lost = valuesOnlyIn(relation, before, after);
  if (oldFitsNew) return `widened${aside("by", gained)}`;
  if (newFitsOld) return `narrowed${aside("without", lost)}`;
  return lost.length === 1 && gained.length === 1 ? `changed (${lost} to ${gained})` : "changed";
}

/** The verdict on two types as wholes. `relation` leads from the old version to the new. */
export function judgeTypeChange(relation: Relation, change: TypeChange): Verdict {
  const { types, subject, oldFitsNew, newFitsOld, mayBeSame } = change;
  const answers = [oldFitsNew, newFitsOld];
  if (!answers.includes(false) && (mayBeSame || answers.includes(undefined))) {
    const isMissing = isUnresolved(relation.from, types[OLD]) || isUnresolved(relation.to, types[NEW]);
    return unknown(`${subject} ${isMissing ? "is unresolved" : "may differ"}`);
  }
  if (oldFitsNew && newFitsOld)
    return harmless(`${subject} ${types[NEW].flags & TypeFlags.Any ? "now any" : "extended"}`);
  return { reason: `${subject} ${wordsFor(relation, change)}`, in: not(oldFitsNew), out: not(newFitsOld) };
}
