import type { TsSignature, TsSymbol, Type } from "../../compiler/native.js";
import { choices } from "../../compiler/questions.js";
import type { Graph } from "../../items/checker/graph.js";
import { namedSymbol } from "../../items/checker/object-types.js";
import { cached } from "../../util/collections.js";
import { Assignability } from "./assignability.js";
import { type Both, mapBoth, NEW } from "./both.js";
import type { Counterparts } from "./counterparts.js";
import { hasGaps } from "./gaps.js";
import type { Relation } from "./relation.js";
import { isOfClass, isOptional, membersOf, soleObjectOf } from "./shapes.js";
import { namesFromCommonType } from "./subtypes.js";
import { judgeTypeChange } from "./type-change.js";
import { membersBesideUnion } from "./unions.js";
import { about, breaksReaders, breaksWriters, fatal, harmless, unknown, type Verdict } from "./verdict.js";
import type { Version } from "./versions.js";

/** How many objects and callbacks deep a reason goes to name what changed. */
const DEEPEST_REASON = 3;
/** Two objects with no member in common are described member by member only if they have this few in all. */
const FEW_MEMBERS = 4;

/** What a reason calls a type, and the members of that type. */
export interface Words {
  type: string;
  member: string;
  /** What it calls the type where that is a function. */
  callable?: string;
  /** The members that lead to the type, as `locale.` in "option locale.code removed". */
  prefix?: string;
  /** Set where the members are worth naming even if the type has a name, as with a function's options. */
  isOpened?: boolean;
}

export const OWN_TYPE: Words = { type: "type", member: "member" };

function isNamedObject(type: Type): boolean {
  return namedSymbol(type) !== undefined && type.getProperties().length > 0;
}

function wordsForMember({ member, prefix = "" }: Words, name: string): Words {
  return { type: `${member} ${prefix}${name}`, member, prefix: `${prefix}${name}.` };
}

export function addedMember(symbol: TsSymbol, noun: string): Verdict {
  if (isOptional(symbol)) return { ...harmless(`new ${noun}`), member: "added" };
  return { ...breaksWriters(`new required ${noun}`), isContract: true };
}

/** Says how the types of two versions differ. No verdict means that they are equivalent. */
export class Judge {
  readonly graphs: Both<Graph>;
  private readonly exactly: Relation;
  private readonly loosely: Relation;
  private readonly known = new Map<string, Verdict[]>();
  private depth = 0;

  constructor(
    versions: Both<Version>,
    readonly counterparts: Counterparts,
    /** It asks this judge about the parameters and results. */
    private readonly judgeOverloads: (judge: Judge, ...signatures: Both<readonly TsSignature[]>) => Verdict[],
  ) {
    this.graphs = mapBoth(versions, ({ graph }) => graph);
    this.exactly = Assignability.between(versions, counterparts, true);
    this.loosely = Assignability.between(versions, counterparts, false);
  }

  types(before: Type, after: Type, words: Words): Verdict[] {
    const key = `${before.id} ${after.id} ${words.type} ${this.depth}`;
    return cached(this.known, key, () => this.differences(before, after, words));
  }

  /** What two versions of a named type stand for, although as counterparts they count as the same elsewhere. */
  definitions(before: Type, after: Type): Verdict[] {
    const { exactly, loosely } = this;
    const exact = [exactly.fitsUnnamed(before, after), exactly.back.fitsUnnamed(after, before)];
    if (exact.every(Boolean)) return [];
    const verdict = judgeTypeChange(loosely, {
      types: [before, after],
      subject: OWN_TYPE.type,
      oldFitsNew: loosely.fitsUnnamed(before, after),
      newFitsOld: loosely.back.fitsUnnamed(after, before),
      mayBeSame: !exact.includes(false),
    });
    return [verdict];
  }

  /** A member that both versions have. */
  member(before: TsSymbol, after: TsSymbol, words: Words): Verdict[] {
    const isAsOptional = isOptional(before) === isOptional(after);
    if (isAsOptional && this.counterparts.areDeclaredAlike(before, after)) return [];
    const [old, now] = mapBoth([before, after], (symbol, side) => this.graphs[side].ask.typeOf(symbol));
    if (isAsOptional) return this.types(old, now, words);
    const subject = words === OWN_TYPE ? "" : `${words.type} `;
    const presence = isOptional(after)
      ? breaksReaders(`${subject}now optional`)
      : breaksWriters(`${subject}now required`);
    return [presence, ...this.types(old.getNonNullableType(), now.getNonNullableType(), words)];
  }

  /** The call and index signatures of two object types. */
  signatures(before: Type, after: Type): Verdict[] {
    const calls = this.judgeOverloads(this, before.getCallSignatures(), after.getCallSignatures());
    return [...calls, ...this.indexSignatures(before, after)];
  }

  private indexSignatures(before: Type, after: Type): Verdict[] {
    const [olds, news] = [before.getIndexInfos(), after.getIndexInfos()];
    const verdicts = olds.flatMap(({ keyType, valueType }) => {
      const now = news.find((info) => this.loosely.fits(keyType, info.keyType));
      if (!now) return [fatal("index signature removed")];
      return this.types(valueType, now.valueType, { type: "index signature", member: "member" });
    });
    // In source, a member with a computed name makes an index signature that nobody declared.
    const declared = news.filter(({ declaration }) => declaration);
    return declared.length > olds.length ? [...verdicts, harmless("new index signature")] : verdicts;
  }

  private differences(before: Type, after: Type, words: Words): Verdict[] {
    const isSame = this.exactly.isSame(before, after);
    if (isSame) return [];
    const objects = this.objectsToOpen(before, after, words);
    const inner = objects ? this.inside(...objects, words) : [];
    if (inner.length > 0) return inner;
    const beside = this.besideUnion(before, after, words);
    const verdict = judgeTypeChange(this.loosely, {
      types: [before, after],
      subject: words.type,
      oldFitsNew: this.loosely.fits(before, after),
      newFitsOld: this.loosely.back.fits(after, before),
      mayBeSame: isSame === undefined,
    });
    return [...beside, verdict];
  }

  /** What changed among the options beside a union. Those of a named type are reported on that type. */
  private besideUnion(before: Type, after: Type, words: Words): Verdict[] {
    const [old, now] = [before.getNonNullableType(), after.getNonNullableType()];
    if (this.depth >= DEEPEST_REASON || this.exactly.asCounterparts(old, now)) return [];
    const members = membersBesideUnion(this.graphs, [old, now]);
    if (!members) return [];
    this.depth++;
    const verdicts = this.members(members, now, words);
    this.depth--;
    return verdicts;
  }

  /** The two objects or functions that the types are, if a reason should name what differs within them. */
  private objectsToOpen(before: Type, after: Type, words: Words): Both<Type> | undefined {
    if (this.depth >= DEEPEST_REASON || choices(before).length !== choices(after).length) return undefined;
    const [old, now] = [soleObjectOf(before), soleObjectOf(after)];
    if (!old || !now || this.exactly.asCounterparts(old, now)) return undefined;
    const isOpened = words.isOpened && this.depth === 0;
    if (!isOpened && isNamedObject(old) && isNamedObject(now)) return undefined;
    return this.areUnrelated(old, now) ? undefined : [old, now];
  }

  /** Another type altogether is not described by listing all the members of both. */
  private areUnrelated(before: Type, after: Type): boolean {
    if (isOfClass(before) || isOfClass(after)) return true;
    const [olds, news] = mapBoth([before, after], (type, side) => membersOf(this.graphs[side], type));
    if (olds.size === 0 || olds.size + news.size <= FEW_MEMBERS) return false;
    return ![...olds.keys()].some((name) => news.has(name));
  }

  private inside(before: Type, after: Type, words: Words): Verdict[] {
    this.depth++;
    const calls = [
      ...this.signatures(before, after),
      ...this.judgeOverloads(this, before.getConstructSignatures(), after.getConstructSignatures()),
    ];
    const members = this.members(this.membersToCompare(before, after), after, words);
    this.depth--;
    if (words === OWN_TYPE) return [...calls, ...members];
    return [...calls.map((verdict) => about(words.callable ?? words.type, verdict)), ...members];
  }

  private membersToCompare(before: Type, after: Type): Both<Map<string, TsSymbol>> {
    const common = namesFromCommonType(this.exactly, before, after);
    return mapBoth([before, after], (type, side) => {
      const members = [...membersOf(this.graphs[side], type)];
      return new Map(members.filter(([name]) => !common.has(name)));
    });
  }

  private members([olds, news]: Both<Map<string, TsSymbol>>, after: Type, words: Words): Verdict[] {
    const ofOld = [...olds].flatMap(([name, old]) => {
      const [now, own] = [news.get(name), wordsForMember(words, name)];
      if (now) return this.member(old, now, own);
      if (hasGaps(this.graphs[NEW], after)) return unknown(`${own.type} is unresolved`);
      return { ...fatal(`${own.type} removed`), member: "removed" as const };
    });
    const added = [...news].filter(([name]) => !olds.has(name));
    return [...ofOld, ...added.map(([name, symbol]) => addedMember(symbol, wordsForMember(words, name).type))];
  }
}
