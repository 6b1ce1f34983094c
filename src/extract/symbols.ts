import ts from "typescript";
import type { Item } from "../model/item.js";
import { rawCommentOf } from "./comments/comment-source.js";
import { JAVASCRIPT_FILE } from "./entries/entry-points.js";
import { initializerOf, referencedSymbol } from "./javascript/assignments.js";
import { declaredSymbol } from "./javascript/internals.js";

const { SymbolFlags: Flags } = ts;
const NAMEABLE = Flags.Function | Flags.Class | Flags.ValueModule | Flags.Enum;
const LONGEST_CHAIN = 8;

export function inJavaScript(node: ts.Node): boolean {
  return JAVASCRIPT_FILE.test(node.getSourceFile().fileName);
}

export function declarationsOf(symbols: ts.Symbol[]): ts.Declaration[] {
  return [...new Set(symbols.flatMap((symbol) => symbol.declarations ?? []))];
}

/** The name that users see: without the `$1` by which a bundler tells two declarations apart. */
export function plainName(name: string): string {
  return name.replace(/(?<=.)\$\d+$/, "");
}

/** Follows imports and re-exports. Undefined where they lead to a package that is not installed. */
export function resolveAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol | undefined {
  const aliased = symbol.flags & Flags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  if (checker.isUnknownSymbol(aliased)) return undefined;
  // `import * as x` of a callable module makes a copy of its symbol, which would pass for another item.
  const [declaration] = aliased.flags & NAMEABLE && aliased.flags & Flags.Transient ? (aliased.declarations ?? []) : [];
  const original = declaration && declaredSymbol(checker, declaration);
  return original?.name === aliased.name ? original : checker.getExportSymbolOfSymbol(aliased);
}

/**
 * Like `resolveAlias`, and also through `a.b = b`, which is how JavaScript re-exports at run time.
 * An assignment with a comment of its own is an item of its own, unless `pastComments` is set.
 */
export function resolveSymbol(checker: ts.TypeChecker, symbol: ts.Symbol, pastComments = false): ts.Symbol | undefined {
  let current = resolveAlias(checker, symbol);
  for (let step = 0; current && step < LONGEST_CHAIN; step++) {
    const declaration = current.declarations?.findLast((node) => initializerOf(node) !== undefined);
    if (!declaration || current.flags & (NAMEABLE | Flags.Type) || (!pastComments && rawCommentOf(declaration))) break;
    const referenced = referencedSymbol(checker, initializerOf(declaration)!);
    const next = referenced && resolveAlias(checker, referenced);
    if (!next?.declarations?.length || !(next.flags & (NAMEABLE | Flags.Variable | Flags.Property))) break;
    if (!(next.flags & NAMEABLE) && !inJavaScript(declaration)) break;
    if (next.declarations.some((node) => ts.isParameter(node) || node.getSourceFile().hasNoDefaultLib)) break;
    current = next;
  }
  return current;
}

/** The name in the declaration, which for a default export differs from the symbol's. */
export function declaredName(symbol: ts.Symbol): string | undefined {
  for (const declaration of symbol.declarations ?? []) {
    const value = initializerOf(declaration);
    const named = value && (ts.isFunctionExpression(value) || ts.isClassExpression(value)) && value.name;
    const own = ts.isSourceFile(declaration) ? undefined : ts.getNameOfDeclaration(declaration);
    const name = /^(?:default|export=)$/.test(symbol.name) && named ? named : own;
    if (name && ts.isIdentifier(name) && name.text !== "exports" && name.text !== "default")
      return plainName(name.text);
  }
  return undefined;
}

/** A property's name as written: `[Symbol.iterator]` where the compiler has `__@iterator@12`. */
export function propertyName(symbol: ts.Symbol): string {
  if (!String(symbol.escapedName).startsWith("__@")) return symbol.name;
  const name = ts.getNameOfDeclaration(symbol.declarations?.[0]);
  const written = name?.getText().replace(/\s/g, "") ?? "";
  return /^\[[\w$.]+\]$/.test(written) ? written : `[${symbol.name.split("@")[1]}]`;
}

type Visibility = Item["visibility"];

const INTERNAL = /^[\s/*]*@(?:internal|private)\b|\s@internal\s*\*\/$/m;
/** A member is asked about once for each type that inherits it. */
const visibilities = new WeakMap<ts.Node, Visibility>();

function visibilityOf(declaration: ts.Declaration): Visibility {
  const modifiers = ts.getCombinedModifierFlags(declaration);
  const name = ts.getNameOfDeclaration(declaration);
  if (modifiers & ts.ModifierFlags.Private || (name && ts.isPrivateIdentifier(name))) return "private";
  if (modifiers & ts.ModifierFlags.Protected) return "protected";
  const comment = ts.isSourceFile(declaration) ? "" : (rawCommentOf(declaration) ?? "");
  return /@(?:internal|private)/.test(comment) && INTERNAL.test(comment) ? "internal" : undefined;
}

/** An item is hidden only if all of its declarations are. */
export function commonVisibility(declarations: readonly ts.Declaration[] = []): Visibility {
  let common: Visibility;
  for (const declaration of declarations) {
    if (!visibilities.has(declaration)) visibilities.set(declaration, visibilityOf(declaration));
    common = visibilities.get(declaration);
    if (!common) break;
  }
  return common;
}
