import type { CatalogRow, IndexData, Item, ModuleInfo, PackageInfo, Placement, Use } from "../model/item.js";
import { cached } from "../util/collections.js";
import { hashText } from "../util/hash.js";
import { FIRST_RESULT_RECORD } from "./entry-file.js";
import type { Records } from "./records.js";

interface Summary {
  modules: ModuleInfo[];
  packages: PackageInfo[];
  itemCount: number;
  bucketCount: number;
  notes: string[];
}

const SUMMARY = FIRST_RESULT_RECORD;
/** One line for each row, led by its last two names in lower case. */
const CATALOG = SUMMARY + 1;
const USES = SUMMARY + 2;
/** One record for each item, then one for each bucket of names. */
const ITEMS = SUMMARY + 3;
const NEWLINE = 10;
const PLACEMENTS_PER_BUCKET = 8;

function nameOf(placement: Placement): string {
  return (placement.address[1].at(-1) ?? "").toLowerCase();
}

export function encodeIndex({ modules, packages, items, placements, catalog, uses, notes = [] }: IndexData): string[] {
  const bucketCount = Math.ceil((placements.length + 1) / PLACEMENTS_PER_BUCKET);
  const buckets = Array.from({ length: bucketCount }, (): Placement[] => []);
  for (const placement of placements) buckets[hashText(nameOf(placement)) % bucketCount]!.push(placement);
  const summary: Summary = { modules, packages, itemCount: items.length, bucketCount, notes };
  const rows = catalog.map((row) => `${JSON.stringify([row.address[1].slice(-2).join(" ").toLowerCase(), row])}\n`);
  const rest = [[...uses], ...items, ...buckets].map((record) => JSON.stringify(record));
  return [JSON.stringify(summary), rows.join(""), ...rest];
}

/** Reads an index a record at a time. */
export class Index {
  readonly modules: ModuleInfo[];
  readonly packages: PackageInfo[];
  private readonly summary: Summary;
  private readonly parsed = new Map<number, unknown>();
  private useTable?: Map<number, Use[]>;

  /** `folders` locates the packages of a shipped index, which was built elsewhere. */
  constructor(
    private readonly records: Records,
    folders?: (name: string) => string,
  ) {
    this.summary = records.json<Summary>(SUMMARY);
    this.modules = this.summary.modules;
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

  get notes(): string[] {
    return this.summary.notes;
  }

  item(id: number): Item {
    return this.record<Item>(ITEMS + id);
  }

  /** Every placement whose path ends in `name`, in any case. */
  named(name: string): Placement[] {
    const lower = name.toLowerCase();
    const { itemCount, bucketCount } = this.summary;
    const bucket = this.record<Placement[]>(ITEMS + itemCount + (hashText(lower) % bucketCount));
    return bucket.filter((placement) => nameOf(placement) === lower);
  }

  /** The rows whose name, owner or text holds any of the lower-case `words`. The others are never parsed. */
  catalog(words: string[] = ["["]): CatalogRow[] {
    const bytes = this.records.bytes(CATALOG);
    const lines = new Map<number, number>();
    for (const word of words) {
      const needle = Buffer.from(JSON.stringify(word).slice(1, -1));
      for (let at = bytes.indexOf(needle); at >= 0; ) {
        const end = bytes.indexOf(NEWLINE, at);
        lines.set(bytes.lastIndexOf(NEWLINE, at) + 1, end);
        at = bytes.indexOf(needle, end + 1);
      }
    }
    return [...lines]
      .sort(([a], [b]) => a - b)
      .map(([start, end]) => JSON.parse(bytes.toString("utf8", start, end))[1]);
  }

  usesOf(id: number): Use[] {
    this.useTable ??= new Map(this.records.json<[number, Use[]][]>(USES));
    return this.useTable.get(id) ?? [];
  }

  private record<T>(number: number): T {
    return cached(this.parsed, number, () => this.records.json<T>(number)) as T;
  }
}
