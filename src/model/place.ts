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

/** `src/db.ts:26`, with `:14` or `:tx` after it or not, and `src/db.ts(26,14)`. */
export const PLACE_QUERY = /\.(?:[cm]?[jt]sx?|vue|svelte|astro)(?::\d|\(\d+, ?\d+\))/;
