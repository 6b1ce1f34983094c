import type {
  AbsentImport,
  Addition,
  CatalogRow,
  Item,
  ModuleInfo,
  PackageInfo,
  Placement,
  Use,
} from "../model/item.js";
import { cached } from "../util/collections.js";
import { hashText } from "../util/hash.js";
import { FIRST_RESULT_RECORD } from "./entry-file.js";
import type { Records } from "./records.js";
import type { TermRecords } from "./terms/layout.js";

// An index is laid out so that a lookup reads one bucket of names and the items on its path, whatever the module's size.

export interface Summary {
  /** Differs each time that an index is built. */
  id: string;
  modules: ModuleInfo[];
  packages: PackageInfo[];
  itemCount: number;
  bucketCount: number;
  rowBlockCount: number;
  hasGuides: boolean;
  /** The items that a plugin or the project adds to their host. */
  added: number[];
  notes: string[];
  unparsed?: string[];
  absent?: AbsentImport[];
}

/** A row as it is stored. Its words are in the term index, under the row's number. */
export type StoredRow = Pick<CatalogRow, "address" | "kinds">;

const SUMMARY = FIRST_RESULT_RECORD;
const USES = SUMMARY + 1;
/** One record for each item, then one for each bucket of names and each block of rows, then the term index. */
const ITEMS = SUMMARY + 2;
export const ROWS_PER_BLOCK = 32;

export function nameOf(placement: Placement): string {
  return (placement.address[1].at(-1) ?? "").toLowerCase();
}

/** Reads an index a record at a time. */
export class Index {
  readonly modules: ModuleInfo[];
  readonly packages: PackageInfo[];
  private readonly summary: Summary;
  private readonly parsed = new Map<number, unknown>();
  private readonly added: Set<number>;
  private useTable?: Map<number, Use[]>;

  /** `folders` locates the packages of a shipped index, which was built elsewhere. */
  constructor(
    private readonly records: Records,
    folders?: (name: string) => string,
  ) {
    this.summary = records.json<Summary>(SUMMARY);
    this.modules = this.summary.modules;
    this.added = new Set(this.summary.added);
    this.packages = this.summary.packages.map((info) =>
      folders
        ? {
            ...info,
            get dir(): string {
              return folders(info.name);
            },
          }
        : info,
    );
  }

  get id(): string {
    return this.summary.id;
  }

  get notes(): string[] {
    return this.summary.notes;
  }

  get unparsed(): string[] {
    return this.summary.unparsed ?? [];
  }

  get hasGuides(): boolean {
    return this.summary.hasGuides;
  }

  get absent(): AbsentImport[] {
    return this.summary.absent ?? [];
  }

  item(id: number): Item {
    return this.record<Item>(ITEMS + id);
  }

  /** A list of a thousand names asks this of each, so only the few items that are added are read. */
  addedBy(id: number): Addition | undefined {
    return this.added.has(id) ? this.item(id).addedBy : undefined;
  }

  /** Every placement whose path ends in `name`, in any case. */
  named(name: string): Placement[] {
    const lower = name.toLowerCase();
    const { itemCount, bucketCount } = this.summary;
    const bucket = this.record<Placement[]>(ITEMS + itemCount + (hashText(lower) % bucketCount));
    return bucket.filter((placement) => nameOf(placement) === lower);
  }

  /** Every row of the catalog. */
  catalog(): StoredRow[] {
    return Array.from({ length: this.summary.rowBlockCount }, (_none, block) => this.rowBlock(block)).flat();
  }

  row(number: number): StoredRow {
    return this.rowBlock(Math.floor(number / ROWS_PER_BLOCK))[number % ROWS_PER_BLOCK]!;
  }

  /** The records of the term index, whose documents are the rows. */
  terms(): TermRecords {
    const { itemCount, bucketCount, rowBlockCount } = this.summary;
    return (number) => this.records.bytes(ITEMS + itemCount + bucketCount + rowBlockCount + number);
  }

  usesOf(id: number): Use[] {
    this.useTable ??= new Map(this.records.json<[number, Use[]][]>(USES));
    return this.useTable.get(id) ?? [];
  }

  private rowBlock(block: number): StoredRow[] {
    return this.record<StoredRow[]>(ITEMS + this.summary.itemCount + this.summary.bucketCount + block);
  }

  private record<T>(number: number): T {
    return cached(this.parsed, number, () => this.records.json<T>(number)) as T;
  }
}
