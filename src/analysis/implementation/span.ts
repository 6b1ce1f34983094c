import type ts from "typescript";
import { linesOf, statementOf } from "../../items/javascript/syntax.js";

/** No person writes a longer line of code. */
export const LONGEST_LINE = 500;
/** A line is minified if it is longer than this and has several statements with no space between them. */
const LONGEST_DENSE_LINE = 160;
const FEWEST_PACKED_STATEMENTS = 5;
/** In code of this many lines, one very long line is taken for data. */
const FEWEST_LINES_OF_TABLE = 10;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|`[^`\\]*(?:\\.[^`\\]*)*`/g;
/** A digit after a brace is a count in a regular expression. */
const PACKED_STATEMENT = /[;{][^\s}\d]/g;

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

/** A line without its strings, which may hold anything, such as a minified script for a page. */
function codeIn(line: string): string {
  return line.length > LONGEST_DENSE_LINE ? line.replace(STRING, '""') : line;
}

function isPacked(code: string): boolean {
  return code.length > LONGEST_DENSE_LINE && (code.match(PACKED_STATEMENT)?.length ?? 0) >= FEWEST_PACKED_STATEMENTS;
}

/** A long string or table does not make code minified: many statements on one line do. */
export function isMinified(span: Span): boolean {
  const isShort = span.last - span.first < FEWEST_LINES_OF_TABLE;
  return linesIn(span)
    .map(codeIn)
    .some((code) => isPacked(code) || (isShort && code.length > LONGEST_LINE));
}

export function isMinifiedText(text: string): boolean {
  return text.split("\n").map(codeIn).some(isPacked);
}
