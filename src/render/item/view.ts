import type { KindFilter } from "../../model/options.js";
/** What the sections of one item's page have in common. */
export interface View {
  budget: number;
  isUncut: boolean;
  /** What `-k` asks for. */
  kind?: KindFilter;
  /** The command that shows `query` with `flags`, from the same view of the package. */
  command(query: string, ...flags: string[]): string;
}
