import type { API } from "../../compiler/native.js";
import { ast, type Program } from "../../compiler/native.js";
import { fieldsOf } from "../../items/checker/syntax.js";
import { failure } from "../../model/errors.js";
import { lowest } from "../../util/collections.js";
import { JAVASCRIPT_FILE } from "../../util/file-kinds.js";
import type { Marked } from "../mend/mend.js";
import type { Line } from "./locate.js";

// Code is asked about by writing it into a copy of the file in memory. `Post` may be a type or a value, and a line has
// a scope at its start, in its callbacks and at its end. A new text costs a new checker, so all are written at once.

/** These come of where and how the code is put in: unused, unreachable, or awaited outside an async function. */
const OF_THE_WRAPPING = [1308, 1309, 1375, 1378, 2695, 6133, 7027];
const UNKNOWN_NAME = [2304, 2448, 2454, 2503, 2552, 2585, 2693, 2702, 2708, 2713, 2749];

type Form = "expression" | "type";

/** Where code can be put: between `before` and `after`, at `position`. `closing` goes at the end of what it wraps. */
interface Slot {
  position: number;
  before: string;
  after: string;
  closing?: { position: number; text: string };
}

/** Where the code stands in the new text. */
interface Copy {
  form: Form;
  start: number;
  end: number;
}

export interface Rewritten {
  text: string;
  copies: Copy[];
}

function slotAround(node: ast.Node): Slot {
  return { position: node.getStart(), before: "(", after: ", ", closing: { position: node.end, text: ")" } };
}

function slotBefore(position: number): Slot {
  return { position, before: "\n;", after: ";" };
}

/** Whether an expression is a branch, is guarded by what stands before it, or is a callback's whole body. */
function hasOwnNarrowing(node: ast.Node): boolean {
  const { parent } = node;
  if (ast.isConditionalExpression(parent)) return parent.whenTrue === node || parent.whenFalse === node;
  return (
    (ast.isBinaryExpression(parent) && parent.right === node) || (ast.isArrowFunction(parent) && parent.body === node)
  );
}

/** The nearest slot at or around a node that has its scope, and what is known there of each name. */
function slotAt(node: ast.Node): Slot {
  const { parent } = node;
  if (!parent) return slotBefore(node.end);
  const isBraced = ast.isBlock(parent) || ast.isModuleBlock(parent);
  const isListed = isBraced || ast.isSourceFile(parent) || ast.isCaseClause(parent) || ast.isDefaultClause(parent);
  const isEnd = node.kind === ast.SyntaxKind.EndOfFile || (isBraced && node.kind === ast.SyntaxKind.CloseBraceToken);
  if (isEnd || (isListed && ast.isStatement(node))) return slotBefore(node.getStart());
  if (ast.isBlock(node)) return slotBefore(node.getStart() + 1);
  if (ast.isStatement(node))
    return { ...slotBefore(node.getStart()), before: "{", closing: { position: node.end, text: "}" } };
  return hasOwnNarrowing(node) ? slotAround(node) : slotAt(parent);
}

function slotsOn(line: Line): Slot[] {
  const { file } = line;
  const from = (position: number): Slot => slotAt(ast.getTokenAtPosition(file, Math.min(position, file.text.length)));
  const bodies = line.nodes().flatMap((node) => (ast.isFunctionLike(node) && fieldsOf(node).body) || []);
  return [from(line.start), ...bodies.map(slotAt), from(line.end)];
}

function wrapping(form: Form, file: string): [string, string] {
  if (form === "expression") return ["(", "\n)"];
  return JAVASCRIPT_FILE.test(file) ? ["(/** @type {", "} */ (/** @type {any} */ (0)))"] : ["(0 as any as (", "\n))"];
}

/** The forms in which the code parses, the likelier first. */
function formsOf(api: API, code: string, fileName: string): Form[] {
  const problemOf = (form: Form): string | undefined => {
    const name = form === "type" || /\.[cm]?ts$/.test(fileName) ? "code.ts" : "code.tsx";
    const [before, after] = wrapping(form, name);
    return api.transpileModule(`export {}; ${before}${code}${after}`, { fileName: name, reportDiagnostics: true })
      .diagnostics?.[0]?.text;
  };
  const order: Form[] = /^typeof\s/.test(code) ? ["type", "expression"] : ["expression", "type"];
  const problems = order.map(problemOf);
  const forms = order.filter((_form, at) => problems[at] === undefined);
  if (forms.length > 0) return forms;
  throw failure(
    `"${code}" does not parse as an expression or a type: ${problems[0]}`,
    "Give one of them, in quotes for the shell.",
  );
}

/** The file's text with `code` written on a line, or else at its end. */
export function rewritten(api: API, file: ast.SourceFile, line: Line | undefined, code: string): Rewritten {
  const forms = formsOf(api, code, file.fileName);
  const slots = line ? slotsOn(line) : [slotBefore(file.text.length)];
  const pieces = slots.flatMap(({ position, before, after, closing }, slot) => [
    ...forms.map((form, at) => ({
      position,
      copy: { form, slot },
      head: (at === 0 ? before : ", ") + wrapping(form, file.fileName)[0],
      tail: wrapping(form, file.fileName)[1] + (at === forms.length - 1 ? after : ""),
    })),
    ...(closing ? [{ position: closing.position, copy: undefined, head: closing.text, tail: "" }] : []),
  ]);
  const copies: (Copy & { slot: number })[] = [];
  let text = "";
  let done = 0;
  for (const { position, copy, head, tail } of pieces.sort(
    (a, b) => a.position - b.position || Number(!!a.copy) - Number(!!b.copy),
  )) {
    text += file.text.slice(done, position) + head;
    done = position;
    if (copy) copies.push({ ...copy, start: text.length, end: text.length + code.length });
    text += (copy ? code : "") + tail;
  }
  return { text: text + file.text.slice(done), copies: copies.sort((a, b) => a.slot - b.slot) };
}

/** Of the copies, the first that the compiler has least against, and what that is. */
export function bestCopy(
  program: Program,
  fileName: string,
  { copies }: Rewritten,
): { node: ast.Node; errors: (Marked & { text: string })[] } {
  const file = program.getSourceFile(fileName)!;
  const diagnostics = program.getSemanticDiagnostics(fileName).filter(({ code }) => !OF_THE_WRAPPING.includes(code));
  const judged = copies.map((copy) => ({
    ...copy,
    errors: diagnostics.filter(({ pos }) => copy.start <= pos && pos < copy.end),
  }));
  const weight = ({ errors }: (typeof judged)[number]): number =>
    errors.reduce((sum, { code }) => sum + (UNKNOWN_NAME.includes(code) ? 10 : 1), 0);
  const { start, end, errors } = lowest(judged, weight)[0]!;
  const isWhole = (node: ast.Node): boolean =>
    node.getStart() === start && node.end === end && (ast.isExpression(node) || ast.isTypeNode(node));
  const around = ast.findAncestor(
    ast.getTokenAtPosition(file, start),
    (node) => isWhole(node) && !isWhole(node.parent),
  );
  if (!around)
    throw failure(
      `"${file.text.slice(start, end)}" is not one expression or type`,
      "Ask about one at a time, with no comment.",
    );
  return { node: around, errors };
}
