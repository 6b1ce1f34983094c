import type ts from "typescript";
import type { Import } from "./imports.js";
import type { Reader } from "./properties.js";
import type { Value } from "./values.js";

/** What the parts that write declarations need of the file that they write into. */
export interface Writer {
  readonly reader: Reader;
  readonly checker: ts.TypeChecker;
  /** The value's name in the file, which declares or imports it from then on. `hint` serves if it has none. */
  nameOf(value: Value, hint?: string): string;
  /** The name of a type that is declared anywhere, or undefined where no import can reach it. */
  nameOfSymbol(symbol: ts.Symbol): string | undefined;
  nameOfImport(imported: Import, hint: string): string;
  /** A specifier, quoted, that leads from the file to where it led from its own. */
  specifierText(specifier: ts.StringLiteralLike): string;
  /** The text of a type that the compiler inferred. */
  typeText(type: ts.Type): string;
}
