import { ast } from "../../compiler/native.js";
import type { Problem } from "../../model/change.js";
import { markedNode } from "../mend/mend.js";
import { asCall } from "../places/calls.js";
import type { Reading } from "../places/reading.js";
import type { Diagnostic } from "./diagnostics.js";

/** A parameter or a destructured name has no type, as all do in a callback whose call failed. */
const IMPLICIT_ANY = [7006, 7031];
/** One edit mends all of these that have the same message: a missing module, name, member or build. */
const ABOUT_A_NAME = [2304, 2305, 2307, 2339, 2353, 2551, 2561, 2580, 2591, 2614, 2724, 6305, 7016, 7026];

export interface Reported {
  diagnostic: Diagnostic;
  problem: Problem;
}

function startOf(node: ast.Node): ast.Node {
  return ast.isPropertyAccessExpression(node) || ast.isCallExpression(node) ? startOf(node.expression) : node;
}

/** The error that left a callback's parameter without a type: in a call around it, or in the import of what is called. */
function causeOfAny(
  { program, graph }: Reading,
  { fileName, pos, end }: Diagnostic,
  inFile: Reported[],
): Reported | undefined {
  const file = program.getSourceFile(fileName!);
  const parameter = file && ast.findAncestor(markedNode(file, { pos, end }), ast.isParameterDeclaration);
  const passed =
    parameter && ast.findAncestor(parameter.parent, (node) => ast.isStatement(node) || asCall(node) !== undefined);
  const call = passed && asCall(passed);
  if (!call) return undefined;
  const [declared] = graph.ask.symbolsAt([startOf(call.callee)])[0]?.declarations ?? [];
  const imported =
    declared?.path === file.path ? ast.findAncestor(declared.resolve(), ast.isImportDeclaration) : undefined;
  const isIn = (node: ast.Node | undefined, at: number): boolean =>
    node !== undefined && node.pos <= at && at < node.end;
  return inFile.find(
    ({ diagnostic: { code, pos: at, reportsDeprecated } }) =>
      !reportsDeprecated &&
      !IMPLICIT_ANY.includes(code) &&
      !isIn(parameter.parent, at) &&
      (isIn(call.node, at) || isIn(imported, at)),
  );
}

/** Equal for problems that one cause gives. `inFile` are those of the same file. */
export function causeOf(reading: Reading, { diagnostic, problem }: Reported, inFile: Reported[]): string {
  const { code, message, file, line, column } = problem;
  const earlier = IMPLICIT_ANY.includes(code) && causeOfAny(reading, diagnostic, inFile);
  if (earlier) return causeOf(reading, earlier, inFile);
  const [tag] = diagnostic.reportsDeprecated ? (diagnostic.relatedInformation ?? []) : [];
  if (tag) return `${tag.fileName} ${tag.pos}`;
  // `./db` is another module in each folder.
  const folder = /'\.\.?\//.test(message) ? file.replace(/[^/]*$/, "") : "";
  return ABOUT_A_NAME.includes(code) ? `${code} ${message} ${folder}` : `${file}:${line}:${column} ${code} ${message}`;
}
