import ts from "typescript";
import { firstDefined } from "../../util/collections.js";
import { isAssignment, linesOf, statementOf } from "./syntax.js";

const COMMENT = /\/\/[^\n]*|\/\*[\s\S]*?\*\//g;
const ABOUT_FILE = /^[\s/*]*@(?:module\s*(?:\S+\s*)?(?:\*\/)?$|packageDocumentation|file(?:overview)?\b|overview\b)/im;
const LEGAL = /@license\b|@copyright\b|^[\s/*]*Copyright\b|\bCopyright (?:\(c\)|©|\d{4})/im;
/** Such a comment stands alone, although a declaration follows it. */
const DEFINITION = /^[\s/*]*@(?:typedef|callback|import|jsx\w*)\b/m;
/** Line comments that are for tools or for the authors, a bundler's file name, or a rule. */
const DIRECTIVE =
  /^\s*(?:eslint|@ts-|#(?:end)?region|biome-|prettier-|istanbul|c8 |TODO|FIXME|\S+\.[cm]?[jt]sx?$|[-=*]{3})/;

/** The node before which a declaration's comment is written. */
function commentHost(node: ts.Node): ts.Node {
  return node.parent && sharesComment(node, node.parent) ? commentHost(node.parent) : node;
}

function sharesComment(node: ts.Node, parent: ts.Node): boolean {
  if (ts.isVariableDeclarationList(parent)) return parent.declarations[0] === node;
  if (ts.isNamespaceExport(node) || ts.isNamedExports(node)) return true;
  if (ts.isNamedExports(parent)) return parent.elements.length === 1;
  return (ts.isExpression(node) || ts.isVariableDeclarationList(node)) && holdsValue(parent);
}

function holdsValue(node: ts.Node): boolean {
  return (
    ts.isVariableStatement(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isExpressionStatement(node) ||
    ts.isExportAssignment(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isParenthesizedExpression(node) ||
    isAssignment(node)
  );
}

function docCommentsBefore(node: ts.Node): string[] {
  const file = node.getSourceFile();
  const trivia = file.text.slice(node.pos, node.getStart(file));
  if (!trivia.includes("/**")) return [];
  // In `a: 1, /** of a */` with a line break after it, the comment belongs to what is before it.
  const isTrailing = (match: RegExpExecArray): boolean =>
    /[;,]/.test(file.text[node.pos - 1] ?? "") &&
    !trivia.slice(0, match.index + match[0].length).includes("\n") &&
    trivia.includes("\n");
  const comments = [...trivia.matchAll(COMMENT)].filter(
    (match) => /^\/\*\*(?![*/])/.test(match[0]) && !isTrailing(match),
  );
  return comments.map(([text]) => text);
}

/** Older JavaScript is documented in the `//` lines right above a declaration. */
function lineComments(node: ts.Node): string | undefined {
  const file = node.getSourceFile();
  const trivia = (node.pos === 0 ? "\n" : "") + file.text.slice(node.pos, node.getStart(file));
  const lines = trivia.split("\n").slice(1, -1);
  const block = lines.slice(lines.findLastIndex((line) => !line.trimStart().startsWith("//")) + 1);
  const prose = block.map((line) => line.replace(/^\s*\/+ ?/, "")).filter((line) => !DIRECTIVE.test(line));
  return asComment(prose.join("\n"));
}

function asComment(text: string): string | undefined {
  return text.trim() ? `/**\n * ${text.replaceAll("*/", "*\\/").replaceAll("\n", "\n * ")}\n */` : undefined;
}

/** The comment about a whole file, marked as such so that it cannot pass for the first declaration's. */
export function fileComment(file: ts.SourceFile): string | undefined {
  const [first] = file.statements;
  const comments = docCommentsBefore(first ?? file.endOfFileToken);
  const marked = comments.find((comment) => ABOUT_FILE.test(comment));
  if (marked) return marked;
  const free = first && ts.isImportDeclaration(first) ? comments : comments.slice(0, -1);
  const found = free.find((comment) => !LEGAL.test(comment) && !DEFINITION.test(comment));
  return found?.replace(/\s*\*+\/$/, "\n * @packageDocumentation\n */");
}

/** The `3` of `@param [depth=3]`. */
export function defaultIn(tag: ts.JSDocPropertyLikeTag): string | undefined {
  if (!tag.isBracketed) return undefined;
  const rest = tag.getSourceFile().text.slice(tag.name.end, tag.end);
  return /^\s*=((?:"[^"]*"|'[^']*'|\[[^\]]*\]|[^\]"'[])+)\]/.exec(rest)?.[1]?.trim();
}

function proseOf({ comment }: ts.JSDocTag | ts.JSDoc): string {
  return ts.getTextOfJSDocComment(comment)?.replace(/^-\s*/, "") ?? "";
}

function tagText(tag: ts.JSDocTag): string {
  const written = tag.getText().replace(/\n[ \t]*\*+ ?/g, "\n");
  return written.replace(/[\s*]+$/, "");
}

export function isDefinitionTag(node: ts.Node): node is ts.JSDocTypedefTag | ts.JSDocCallbackTag {
  return ts.isJSDocTypedefTag(node) || ts.isJSDocCallbackTag(node);
}

/** A `@typedef` or `@callback` has the rest of its comment too, unless that defines several types. */
function definitionComment(tag: ts.JSDocTypedefTag | ts.JSDocCallbackTag): string | undefined {
  const block = tag.parent;
  const tags = block.tags ?? [];
  const isAlone = tags.filter(isDefinitionTag).length === 1;
  const call = ts.isJSDocCallbackTag(tag) ? [...tag.typeExpression.parameters, tag.typeExpression.type] : [];
  const others = isAlone ? tags.filter((other) => other !== tag && !ts.isJSDocImportTag(other)) : [];
  const described = [...call, ...others].filter((other) => other !== undefined).map(tagText);
  return asComment([isAlone ? proseOf(block) : "", proseOf(tag), described.join("\n")].filter(Boolean).join("\n\n"));
}

function propertyComment(tag: ts.JSDocPropertyLikeTag): string | undefined {
  const initial = defaultIn(tag);
  return asComment([proseOf(tag), initial && `@default ${initial}`].filter(Boolean).join("\n"));
}

/** An `@overload` with no prose has that of the last comment, which is about the function as a whole. */
function overloadComment(block: ts.JSDoc): string {
  const last = ts.getJSDocCommentsAndTags(block.parent).findLast(ts.isJSDoc);
  const prose = proseOf(block) || !last ? "" : proseOf(last);
  return prose ? block.getText().replace("/**", () => asComment(prose)!.replace(/\n \*\/$/, "")) : block.getText();
}

/** The doc comment of a declaration. */
export function commentOf(node: ts.Node): string | undefined {
  if (ts.isSourceFile(node) || node.pos < 0) return undefined;
  if (ts.isJSDocSignature(node))
    return ts.isJSDocOverloadTag(node.parent) ? overloadComment(node.parent.parent) : undefined;
  if (isDefinitionTag(node)) return definitionComment(node);
  if (ts.isJSDocPropertyLikeTag(node)) return propertyComment(node);
  if (ts.findAncestor(node, ts.isJSDoc)) return undefined;
  const host = commentHost(node);
  const comment = docCommentsBefore(node).at(-1) ?? docCommentsBefore(host).at(-1) ?? lineComments(host);
  if (comment === undefined || DEFINITION.test(comment)) return undefined;
  const isHeader = host.pos === 0 && (ABOUT_FILE.test(comment) || LEGAL.test(comment));
  return isHeader && !describesCall(comment) ? undefined : comment;
}

export function describesCall(comment: string): boolean {
  return /@(?:param|returns?)\b/.test(comment);
}

export function placeMarker(node: ts.Node): string {
  const { first, last } = linesOf(statementOf(node));
  return `/*@at ${node.getSourceFile().fileName}:${first}-${last}*/ `;
}

/** What stands before a declaration: the first comment that `nodes` have, then the true place. */
export function preamble(nodes: (ts.Node | undefined)[], place: ts.Node | undefined = nodes[0]): string {
  const comment = firstDefined(nodes, (node) => node && commentOf(node));
  return (comment ? `${comment}\n` : "") + (place ? placeMarker(place) : "");
}
