import type { Session } from "../../lookup/session.js";
import type { Entry } from "../../model/answer.js";
import type { GuideFiles, GuideSection } from "../../model/guide.js";
import type { Item } from "../../model/item.js";
import type { GuidesJob } from "../../model/job.js";
import { loneEntry } from "../../model/lone-entry.js";
import type { Package } from "../../project/package.js";
import { FIRST_RESULT_RECORD } from "../../store/entry-file.js";
import type { Records } from "../../store/records.js";
import { TermIndex } from "../../store/terms/term-index.js";
import { runAt } from "../../util/collections.js";
import type { Field } from "../search/field.js";

/** The Markdown files of one package, read a file at a time. */
export class Guides {
  readonly files: string[];
  private readonly starts: number[];

  constructor(
    readonly owner: Package,
    private readonly records: Records,
  ) {
    ({ files: this.files, starts: this.starts } = records.json<GuideFiles>(FIRST_RESULT_RECORD));
  }

  sections(file: string): GuideSection[] {
    return this.records.json(FIRST_RESULT_RECORD + 1 + this.files.indexOf(file));
  }

  pathOf(file: string, anchor = ""): string {
    return `${this.owner.prefix.replace(/\/$/, "")}/${file}${anchor && `#${anchor}`}`;
  }

  /** A section in the shape of an item, which is what every view takes. */
  entry(file: string, { title, anchor, text, first, last }: GuideSection): Entry {
    const { name, version, target } = this.owner;
    const item: Item = {
      name: title,
      kinds: ["guide"],
      signatures: [{ text: title, kind: "guide" }],
      docs: [{ prose: text }],
      members: [],
      locations: [{ package: 0, file, first, last }],
    };
    return loneEntry({
      name: title,
      path: this.pathOf(file, anchor),
      item,
      member: { name: title, id: 0, kind: "guide" },
      package: { name, version, origin: target.dir ? "own" : "types" },
      exported: false,
    });
  }

  /** The sections to search: all, or those of one file. */
  field(only?: string): Field {
    const termsStart = FIRST_RESULT_RECORD + 1 + this.files.length;
    const fileNumber = (document: number): number => runAt(this.starts, document);
    return {
      terms: new TermIndex((number) => this.records.bytes(termsStart + number)),
      hasGuides: true,
      covers: only === undefined ? undefined : (document) => this.files[fileNumber(document)] === only,
      entryAt: (document) => {
        const number = fileNumber(document);
        const file = this.files[number]!;
        return this.entry(file, this.sections(file)[document - this.starts[number]!]!);
      },
    };
  }
}

/** Undefined for the built-ins, which have no guides. */
export async function guidesOf(session: Session, owner: Package): Promise<Guides | undefined> {
  const { type, dir = owner.target.typesDir, local, confine } = owner.target;
  if (!dir || (type !== "package" && type !== "files")) return undefined;
  const job: GuidesJob = { type: "guides", target: { dir, local, confine } };
  return new Guides(owner, await session.store.entry(job, `the guides of ${owner.name}`));
}
