import type { Entry } from "../../model/answer.js";
import type { TermIndex } from "../../store/terms/term-index.js";

/** Documents to search: the rows of a catalog, some members, or the sections of a package's guides. */
export interface Field {
  terms: TermIndex;
  hasGuides: boolean;
  /** Set where only some of the documents are asked for. */
  covers?(document: number): boolean;
  entryAt(document: number): Entry | undefined;
}
