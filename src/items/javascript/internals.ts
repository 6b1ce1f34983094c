import ts from "typescript";

// Every use of TypeScript 6's unpublished API is in this file. The pin on TypeScript keeps them stable,
// and test/items/javascript.test.ts fails on each if an upgrade changes it.

interface InternalChecker {
  resolveExternalModuleSymbol(module: ts.Symbol): ts.Symbol;
  getMergedSymbol(symbol: ts.Symbol): ts.Symbol;
  typeToString(type: ts.Type, at: undefined, flags: number, writer: undefined, limit: number): string;
}

/** Past this many characters the checker abbreviates a type. Unbounded, some take minutes to print. */
const PRINT_LIMIT = 800;
const PRINT_FLAGS = ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope | ts.TypeFormatFlags.AllowUniqueESSymbolType;

/** Makes module resolution pass over declaration files, as "go to source definition" does. */
export const JAVASCRIPT_ONLY: ts.CompilerOptions = { noDtsResolution: true };

function internal(checker: ts.TypeChecker): InternalChecker {
  return checker as unknown as InternalChecker;
}

/** The symbol that a node declares, before instantiation. Works on CommonJS files, unlike `getSymbolAtLocation`. */
export function declaredSymbol(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const { symbol } = node as { symbol?: ts.Symbol };
  return symbol && internal(checker).getMergedSymbol(symbol);
}

/** The value of `export =` or `module.exports =`, else the module itself. */
export function assignedExport(checker: ts.TypeChecker, module: ts.Symbol): ts.Symbol {
  return internal(checker).resolveExternalModuleSymbol(module);
}

export function printType(checker: ts.TypeChecker, type: ts.Type): string {
  return internal(checker).typeToString(type, undefined, PRINT_FLAGS, undefined, PRINT_LIMIT);
}

/** Whether type arguments were put into the signature, so that its declaration no longer tells all. */
export function isInstantiated(signature: ts.Signature): boolean {
  return (signature as { mapper?: unknown }).mapper !== undefined;
}

/** Every specifier that a file imports or requires. */
export function specifiersIn(file: ts.SourceFile): ts.StringLiteralLike[] {
  return ((file as { imports?: ts.StringLiteralLike[] }).imports ?? []).filter(({ pos }) => pos >= 0);
}

/** Whether text is one whole type. */
export function isTypeSyntax(text: string): boolean {
  if (/^[A-Z]\w*$|^(?:string|number|boolean)$/.test(text)) return true;
  const file = ts.createSourceFile("type.d.ts", `type T = ${text};`, ts.ScriptTarget.ESNext);
  return file.statements.length === 1 && (file as { parseDiagnostics?: unknown[] }).parseDiagnostics?.length === 0;
}
