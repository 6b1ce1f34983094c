import type { Entry } from "../model/answer.js";
import { summaryOf } from "../model/describe.js";
import type { Further, Role } from "../model/item.js";
import type { MemberResult, PartResult, Summary, VariantResult, ViewFields, WriteResult } from "../model/result.js";
import { docTextWithoutExamples } from "./doc-text.js";
import { guideSummary } from "./guide.js";
import { labelOf, spelledOf } from "./item/where.js";
import { defaultOf, leadSignature, partType, unresolvedOf } from "./lines.js";

const PARAMETERS: Role[] = ["options", "parameter", "overload"];

export function summary(entry: Entry): Summary {
  const { name, path, kind, package: label } = entry;
  const signature = kind === "module" ? `module ${path}` : leadSignature(entry);
  const about = kind === "guide" ? guideSummary(entry) : summaryOf(entry.item);
  return {
    name,
    path,
    kind,
    package: label.name,
    version: label.version,
    signature,
    summary: about,
    ...(label.isFetched && { installed: false }),
  };
}

export function inheritedFrom({ member, item }: Entry): string | null {
  return member.inherited ? (item.owner ?? "") : null;
}

/** A field with no value is left out, so that the library gives what the command prints. */
export function defined<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}

export function asMember(entry: Entry): MemberResult {
  const { member, item } = entry;
  return {
    ...summary(entry),
    static: member.static ?? false,
    inheritedFrom: inheritedFrom(entry),
    ...defined({
      optional: item.optional,
      default: defaultOf(entry),
      computed: item.computed,
      addedBy: item.addedBy,
      only: member.only,
      platform: member.platform,
      deprecated: member.obsolete,
      decorators: item.decorators,
      write: writeOf(entry, member.further),
    }),
  };
}

function writeOf(entry: Entry, further: Further | undefined): WriteResult | undefined {
  if (!further) return undefined;
  const { type, makers, receives, fields, others } = further;
  return defined({
    type,
    from: makers,
    receives: receives?.map(({ label, text }) => ({ name: label, members: text })),
    members: fields?.map((field) => asMember(entry.child(field))),
    others,
  });
}

function variantsOf(entry: Entry): VariantResult[] | undefined {
  return entry.item.variants?.map(({ label, type, doc, members }) =>
    defined({
      label,
      type,
      doc: docTextWithoutExamples(doc),
      members: members.map((each) => asMember(entry.child(each))),
    }),
  );
}

function asPart(part: Entry): PartResult {
  const { item, member, path } = part;
  return defined({
    name: item.name,
    path,
    type: partType(part),
    members: part.members().map(asMember),
    element: partsWith(part, "element")[0],
    optional: item.optional,
    overload: member.overload,
    withDefaults: item.withDefaults,
    computed: item.computed,
    otherwise: item.otherChoices,
    variants: variantsOf(part),
    write: writeOf(part, member.further),
    receives: item.isCallback && partsWith(part, ...PARAMETERS),
    returns: item.isCallback && partsWith(part, "result")[0],
  });
}

/** The literal values and callbacks behind the names in the parameters' types, and what a Vue component emits. */
function spelledIn(entry: Entry): ViewFields["spelled"] {
  const parameters = entry.parts().filter(({ member }) => PARAMETERS.includes(member.role!));
  const spelled = parameters.filter((part) => spelledOf(part, true));
  const emits = (entry.item.notes ?? []).filter(({ label }) => label === "emits");
  return [
    ...spelled.map((part) => ({ name: labelOf(part, spelled), type: spelledOf(part, true)! })),
    ...emits.map(({ label, text }) => ({ name: label, type: text })),
  ];
}

function unlessEmpty<T>(values: T[]): T[] | undefined {
  return values.length > 0 ? values : undefined;
}

function partsWith(entry: Entry, ...roles: Role[]): PartResult[] {
  return entry
    .parts()
    .filter(({ member }) => roles.includes(member.role!))
    .map(asPart);
}

export function viewFields(entry: Entry): Partial<ViewFields> {
  const { item, member, usage } = entry;
  return defined({
    props: partsWith(entry, "props")[0],
    events: partsWith(entry, "events")[0],
    slots: partsWith(entry, "slots")[0],
    options: unlessEmpty(partsWith(entry, "options")),
    parameters: unlessEmpty(partsWith(entry, "parameter", "overload")),
    result: partsWith(entry, "result")[0],
    element: partsWith(entry, "element")[0],
    callback: item.isCallback,
    variants: variantsOf(entry),
    discriminant: item.discriminant,
    only: member.only,
    computed: item.computed,
    spelled: unlessEmpty(spelledIn(entry)),
    write: writeOf(entry, item.further),
    values: item.values?.map(({ label, text }) => ({ value: label, doc: text })),
    notes: item.notes,
    decorators: item.decorators,
    item: item.place?.item,
    remarks: item.place?.remarks.length ? item.place.remarks : undefined,
    addedBy: item.addedBy,
    usage,
    unresolved: unlessEmpty(unresolvedOf(entry)),
    incomplete: item.gaps ? true : undefined,
  });
}
