import { DECLARATION_FILE } from "../../../util/file-kinds.js";
import type { Body } from "./nodes.js";
import { UnreadableSyntax } from "./scanner.js";
import { StatementReader } from "./statements.js";

// A catalog needs the names, members and comments of a file, and only the text of the rest. Both compilers' parsers
// build a node for each part of each type, which takes them three times as long.

/** Where the statements start that are read of source, in which all else is code. */
const IMPORT_OR_BLOCK = /^[ \t]*(?=import\s+[\w${*]|declare\s+(?:global|module)\b)/gm;

function importsAndBlocksIn(text: string): Body {
  const body: Body = { declarations: [], transfers: [] };
  for (const { index } of text.matchAll(IMPORT_OR_BLOCK)) new StatementReader(text, index).readStatement(body);
  return body;
}

function statementsIn(text: string): Body {
  const reader = new StatementReader(text, text.startsWith("#!") ? text.indexOf("\n") : 0);
  const body = reader.readBody();
  if (reader.token !== "") throw new UnreadableSyntax();
  return body;
}

/** A file, as far as a catalog reads it. */
export class Source {
  readonly isDeclarationFile: boolean;
  readonly body: Body;
  /** Whether any comment in it may hide a declaration. Most files have none, and then none need be looked at. */
  readonly marksInternal: boolean;

  constructor(
    readonly fileName: string,
    readonly text: string,
  ) {
    this.isDeclarationFile = DECLARATION_FILE.test(fileName);
    this.body = this.isDeclarationFile ? statementsIn(text) : importsAndBlocksIn(text);
    this.marksInternal = text.includes("@internal") || text.includes("@private");
  }

  get isModule(): boolean {
    const { declarations, transfers } = this.body;
    if (!this.fileName.endsWith(".d.ts")) return true;
    const isOwnAlias = ({ form, from, name }: (typeof transfers)[number]): boolean =>
      form === "import" && from === undefined && name !== "";
    return !transfers.every(isOwnAlias) || declarations.some(({ modifiers }) => modifiers.includes("export"));
  }
}
