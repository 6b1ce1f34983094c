import type { Origin } from "./mend.js";

/** A place in a file. Lines and columns count from 1. */
export interface SourcePlace {
  file: string;
  /** Absent for the end of the file. */
  line?: number;
  column?: number;
  /** The first name on the line that is spelt so. */
  name?: string;
  /** An expression or a type to read as if it were written there. */
  code?: string;
}

/** What the index of a place tells besides its one item. */
export interface PlaceFacts {
  /** Set where there is nothing to show. */
  failure?: { message: string; remedy: string };
  /** The declared item that stands at the place, or else the one that is its type. */
  origin?: Origin;
  isOfType?: true;
  /** Lines for the page's heading, such as which overload a call takes. */
  remarks: string[];
}
