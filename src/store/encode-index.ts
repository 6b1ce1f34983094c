import type { CatalogRow, IndexData, Placement } from "../model/item.js";
import { hashText } from "../util/hash.js";
import { nameOf, ROWS_PER_BLOCK, type StoredRow, type Summary } from "./index-format.js";
import { documentOf, encodeTerms } from "./terms/encode.js";

const PLACEMENTS_PER_BUCKET = 8;

function rowBlocks(catalog: CatalogRow[]): StoredRow[][] {
  const rows = catalog.map(({ address, kinds }) => ({ address, kinds }));
  const length = Math.ceil(rows.length / ROWS_PER_BLOCK);
  return Array.from({ length }, (_none, block) => rows.slice(block * ROWS_PER_BLOCK, (block + 1) * ROWS_PER_BLOCK));
}

/** The records of an index, in the order in which `Index` expects them. */
export function encodeIndex(index: IndexData): (string | Uint8Array)[] {
  const { modules, packages, items, placements, catalog, uses, notes = [] } = index;
  const bucketCount = Math.ceil((placements.length + 1) / PLACEMENTS_PER_BUCKET);
  const buckets = Array.from({ length: bucketCount }, (): Placement[] => []);
  for (const placement of placements) buckets[hashText(nameOf(placement)) % bucketCount]!.push(placement);
  const blocks = rowBlocks(catalog);
  const summary: Summary = {
    id: `${Date.now()}-${Math.random().toString(36).slice(2)}`,
    modules,
    packages,
    itemCount: items.length,
    bucketCount,
    rowBlockCount: blocks.length,
    hasGuides: catalog.some(({ kinds }) => kinds.includes("guide")),
    added: [...items.keys()].filter((id) => items[id]!.addedBy),
    notes,
    unparsed: index.unparsed,
    absent: index.absent,
  };
  const records = [summary, [...uses], ...items, ...buckets, ...blocks].map((record) => JSON.stringify(record));
  return [...records, ...encodeTerms(catalog.map(documentOf))];
}
