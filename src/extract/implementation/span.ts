import type ts from "typescript";
import { linesOf, statementOf } from "../packages.js";

/** No person writes a longer line of code. */
export const LONGEST_LINE = 500;
const LONGEST_DENSE_LINE = 160;

/** Whole lines of a file, counted from one. */
export interface Span {
  file: ts.SourceFile;
  first: number;
  last: number;
}

export function spanOf(node: ts.Node): Span {
  return { file: node.getSourceFile(), ...linesOf(statementOf(node)) };
}

export function linesIn({ file, first, last }: Span): string[] {
  const starts = file.getLineStarts();
  return file.text
    .slice(starts[first - 1], starts[last] ?? file.text.length)
    .replace(/\n$/, "")
    .split("\n");
}

/** A long string or table does not make code minified: many statements on one line do. */
export function isMinified(span: Span): boolean {
  return linesIn(span).some((line) => {
    if (line.length <= LONGEST_DENSE_LINE) return false;
    const isPacked = (line.match(/[;{][^\s}]/g)?.length ?? 0) >= 5;
    return isPacked || (line.length > LONGEST_LINE && span.last - span.first < 10);
  });
}
