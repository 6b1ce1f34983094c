import { cached } from "../../util/collections.js";
import { SymbolFlags, type TsSymbol, type Type, TypeFlags } from "../compiler/native.js";
import { choices, presentChoices } from "../compiler/questions.js";
import type { Graph } from "../describe/graph.js";
import { namedSymbol } from "../describe/object-types.js";
import type { Counterparts } from "./counterparts.js";
import { hasGaps } from "./gaps.js";
import { judgeOverloads } from "./judge-calls.js";
import { Relation } from "./relation.js";
import { isOptional, membersOf, soleObjectOf } from "./shapes.js";
import { not, type Truth } from "./truth.js";
import { fatal, harmless, unknown, type Verdict } from "./verdict.js";
import type { Both, Version } from "./versions.js";

/** How many objects and callbacks deep a reason goes to name what changed. */
const DEEPEST_REASON = 3;
const MOST_NAMED_CHOICES = 3;
const MOST_OF_STRANGERS = 4;

/** What a reason calls a type, and the members of that type. */
export interface Words {
  type: string;
  member: string;
  /** What it calls the type where that is a function. */
  callable?: string;
}

export const OWN_TYPE: Words = { type: "type", member: "member" };

function isNamedObject(type: Type): boolean {
  return namedSymbol(type) !== undefined && type.getProperties().length > 0;
}

export function addedMember(symbol: TsSymbol, noun: string): Verdict {
  if (isOptional(symbol)) return harmless(`new ${noun}`);
  return { reason: `new required ${noun}`, out: false, in: true, isContract: true };
}

/** Says how the types of two versions differ. No verdict means that they are equivalent. */
export class Judge {
  readonly graphs: Both<Graph>;
  readonly exactly: Relation;
  private readonly loosely: Relation;
  private readonly known = new Map<string, Verdict[]>();
  private depth = 0;

  constructor(
    versions: Both<Version>,
    readonly counterparts: Counterparts,
  ) {
    this.graphs = [versions[0].graph, versions[1].graph];
    this.exactly = Relation.between(versions, counterparts, true);
    this.loosely = Relation.between(versions, counterparts, false);
  }

  types(before: Type, after: Type, words: Words): Verdict[] {
    const key = `${before.id} ${after.id} ${words.type} ${this.depth}`;
    return cached(this.known, key, () => this.differences(before, after, words));
  }

  private differences(before: Type, after: Type, words: Words): Verdict[] {
    const isSame = this.exactly.isSame(before, after);
    if (isSame) return [];
    const inner = this.inside(before, after, words);
    if (inner.length > 0) return inner;
    const fits: Both<Truth> = [this.loosely.fits(before, after), this.loosely.back.fits(after, before)];
    return [this.shift([before, after], words.type, fits, isSame === undefined)];
  }

  /** What two versions of a named type stand for, although as counterparts they count as the same elsewhere. */
  definitions(before: Type, after: Type): Verdict[] {
    const [exactly, loosely] = [this.exactly, this.loosely].map(
      (relation): Both<Truth> => [relation.fitsUnnamed(before, after), relation.back.fitsUnnamed(after, before)],
    );
    if (exactly!.every(Boolean)) return [];
    return [this.shift([before, after], OWN_TYPE.type, loosely!, !exactly!.includes(false))];
  }

  /** A member that both versions have. */
  member(before: TsSymbol, after: TsSymbol, words: Words): Verdict[] {
    if (isOptional(before) === isOptional(after) && this.counterparts.areDeclaredAlike(before, after)) return [];
    const types: Both<Type> = [this.graphs[0].ask.typeOf(before), this.graphs[1].ask.typeOf(after)];
    if (isOptional(before) === isOptional(after)) return this.types(...types, words);
    const subject = words === OWN_TYPE ? "" : `${words.type} `;
    const presence: Verdict = isOptional(after)
      ? { reason: `${subject}now optional`, out: true, in: false }
      : { reason: `${subject}now required`, out: false, in: true };
    return [presence, ...this.types(types[0].getNonNullableType(), types[1].getNonNullableType(), words)];
  }

  /** The call and index signatures of two object types. */
  signatures(before: Type, after: Type): Verdict[] {
    const [olds, news] = [before.getIndexInfos(), after.getIndexInfos()];
    const indexes = olds.flatMap(({ keyType, valueType }) => {
      const now = news.find((info) => this.loosely.fits(keyType, info.keyType));
      if (!now) return [fatal("index signature removed")];
      return this.types(valueType, now.valueType, { type: "index signature", member: "member" });
    });
    // In source, a member with a computed name makes an index signature that nobody declared.
    const added =
      news.filter(({ declaration }) => declaration).length > olds.length ? [harmless("new index signature")] : [];
    return [...judgeOverloads(this, before.getCallSignatures(), after.getCallSignatures()), ...indexes, ...added];
  }

  /** The differences within two objects or functions that have no entry of their own. */
  private inside(before: Type, after: Type, words: Words): Verdict[] {
    const [old, now] = [soleObjectOf(before), soleObjectOf(after)];
    const isAsNullable = choices(before).length === choices(after).length;
    if (!old || !now || !isAsNullable || this.depth >= DEEPEST_REASON || this.exactly.asCounterparts(old, now))
      return [];
    // The members of a named type are worth naming only where they are a function's options.
    const isOptions = words.member === "option" && this.depth === 0;
    if ((!isOptions && [old, now].every(isNamedObject)) || this.areStrangers(old, now)) return [];
    this.depth++;
    const calls = [
      ...this.signatures(old, now),
      ...judgeOverloads(this, old.getConstructSignatures(), now.getConstructSignatures()),
    ];
    const members = this.members(old, now, words.member);
    this.depth--;
    const named = (verdict: Verdict): Verdict =>
      words === OWN_TYPE ? verdict : { ...verdict, reason: `${words.callable ?? words.type}: ${verdict.reason}` };
    return [...calls.map(named), ...members];
  }

  /** Another type altogether is not described by listing all the members of both. */
  private areStrangers(before: Type, after: Type): boolean {
    if ([before, after].some((type) => (type.getSymbol()?.flags ?? 0) & SymbolFlags.Class)) return true;
    const [olds, news] = [membersOf(this.graphs[0], before), membersOf(this.graphs[1], after)];
    return (
      olds.size + news.size > MOST_OF_STRANGERS && olds.size > 0 && ![...olds.keys()].some((name) => news.has(name))
    );
  }

  private members(before: Type, after: Type, noun: string): Verdict[] {
    const [olds, news] = [membersOf(this.graphs[0], before), membersOf(this.graphs[1], after)];
    const kept = [...olds].flatMap(([name, old]) => {
      const now = news.get(name);
      if (now) return this.member(old, now, { type: `${noun} ${name}`, member: noun });
      return hasGaps(this.graphs[1], after)
        ? [unknown(`${noun} ${name} is unresolved`)]
        : [fatal(`${noun} ${name} removed`)];
    });
    const added = [...news].filter(([name]) => !olds.has(name));
    return [...kept, ...added.map(([name, symbol]) => addedMember(symbol, `${noun} ${name}`))];
  }

  private doubt(before: Type, after: Type, subject: string): Verdict {
    const isUnresolved = [before, after].some((type, side) =>
      presentChoices(type).some((choice) => hasGaps(this.graphs[side]!, choice)),
    );
    return unknown(isUnresolved ? `${subject} is unresolved` : `${subject} may differ`);
  }

  /** `mayBeSame` is set where the checker found no difference, but could not rule one out. */
  private shift([before, after]: Both<Type>, subject: string, fits: Both<Truth>, mayBeSame: boolean): Verdict {
    const [takesOld, passesForOld] = fits;
    if (!fits.includes(false) && (mayBeSame || fits.includes(undefined))) return this.doubt(before, after, subject);
    const effects = { in: not(takesOld), out: not(passesForOld) };
    if (before.flags & TypeFlags.Any) return { ...effects, reason: `${subject} no longer any` };
    if (takesOld && passesForOld) return harmless(`${subject} ${after.flags & TypeFlags.Any ? "now any" : "extended"}`);
    if (takesOld)
      return { ...effects, reason: `${subject} widened${this.extra(this.loosely.back, after, before, "by")}` };
    if (passesForOld)
      return { ...effects, reason: `${subject} narrowed${this.extra(this.loosely, before, after, "without")}` };
    return { ...effects, reason: `${subject} changed` };
  }

  /** Names the literal values that only the wider of two unions has. */
  private extra(relation: Relation, wide: Type, narrow: Type, word: string): string {
    const extras = choices(wide).filter((choice) => !relation.fits(choice, narrow));
    if (
      extras.length === 0 ||
      extras.length > MOST_NAMED_CHOICES ||
      !extras.every(({ flags }) => flags & TypeFlags.Unit)
    )
      return "";
    return ` (${word} ${extras.map((choice) => relation.from.text.printed(choice)).join(" | ")})`;
  }
}
