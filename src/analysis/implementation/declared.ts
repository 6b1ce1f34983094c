import { join } from "node:path";
import ts from "typescript";
import { linesOf } from "../../items/javascript/syntax.js";
import type { SourceRequest } from "../../model/source.js";
import type { Sources } from "./sources.js";
import { linesIn, type Span } from "./span.js";

/** The first declaration, with the overloads and the body that follow it. */
export function declaredSpan(sources: Sources, { packageDir, locations: [main, ...others] }: SourceRequest): Span {
  const file = sources.file(join(packageDir, main!.file));
  if (!file) throw new Error(`${main!.file} cannot be read`);
  const span = { file, first: main!.first, last: main!.last };
  for (const other of others.filter((each) => each.file === main!.file && each.first > span.last)) {
    const between = linesIn({ file, first: span.last + 1, last: other.first - 1 }).join("\n");
    if (between.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "").trim() === "") span.last = other.last;
  }
  return span;
}

/** The namespace block around a line, which owns what is declared there as a class owns its methods. */
export function namespaceAt(node: ts.Node, line: number): string | undefined {
  return node.forEachChild((child) => {
    if (!ts.isModuleDeclaration(child) && !ts.isModuleBlock(child)) return undefined;
    const { first, last } = linesOf(child);
    if (line < first || line > last) return undefined;
    const own = ts.isModuleDeclaration(child) && ts.isIdentifier(child.name) ? child.name.text : undefined;
    return namespaceAt(child, line) ?? own;
  });
}

function interfaceAt(node: ts.Node, name: string, line: number): ts.InterfaceDeclaration | undefined {
  return node.forEachChild((child) => {
    if (ts.isModuleDeclaration(child) || ts.isModuleBlock(child)) return interfaceAt(child, name, line);
    if (!ts.isInterfaceDeclaration(child) || child.name.text !== name) return undefined;
    const { first, last } = linesOf(child);
    return first <= line && line <= last ? child : undefined;
  });
}

/**
 * Whether a member is declared in an interface that `new` makes something else of, and so is static.
 * An interface whose `new` gives that same interface mixes both sides.
 */
export function isOfConstructor({ file, first }: Span, owner: string): boolean {
  const face = interfaceAt(file, owner, first);
  const results = face?.members.filter(ts.isConstructSignatureDeclaration).map(({ type }) => type?.getText() ?? "");
  return results?.some((result) => !["this", owner].includes(result.replace(/<[\s\S]*/, ""))) ?? false;
}
