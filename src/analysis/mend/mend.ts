import { relative } from "node:path";
import { ast, SymbolFlags, type Type } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import { isCompilerGone } from "../../compiler/transport.js";
import type { Mend } from "../../model/mend.js";
import { posix } from "../../util/files.js";
import { callOf, symbolBehind, withReceiver } from "../places/calls.js";
import type { Reading } from "../places/reading.js";
import { describedType, mendArgument } from "./arguments.js";
import { mendLack, NOTHING } from "./lacking.js";

/** As much of a compiler's diagnostic as tells what it is about. It may come from another version of TypeScript. */
export interface Marked {
  fileName?: string;
  pos: number;
  end: number;
  code: number;
  reportsDeprecated?: boolean;
  relatedInformation?: Marked[];
}

type Mender = (reading: Reading, node: ast.Node, marked: Marked) => Mend | undefined;

/** The smallest node that covers what is marked. */
export function markedNode(file: ast.SourceFile, { pos, end }: Pick<Marked, "pos" | "end">): ast.Node {
  const token = ast.getTouchingPropertyName(file, pos);
  return ast.findAncestor(token, (node) => node.end >= end && !ast.isKeywordKind(node.kind)) ?? token;
}

function missingExport(reading: Reading, node: ast.Node): Mend | undefined {
  const { graph, origins } = reading;
  const statement = ast.findAncestor(node, (above) => ast.isImportDeclaration(above) || ast.isExportDeclaration(above));
  const specifier = (statement as ast.ImportDeclaration | undefined)?.moduleSpecifier as ast.StringLiteral | undefined;
  const holder = specifier ?? (ast.isQualifiedName(node.parent) ? node.parent.left : undefined);
  const module = holder && symbolBehind(graph, holder);
  if (!module) return undefined;
  const about = specifier ? origins.ofModule(specifier.text, node) : origins.of(module, holder);
  const members = graph.checker.getExportsOfModule(module);
  return mendLack(reading, { name: node.getText(), noun: "export", members, about, use: node });
}

function missingMember(reading: Reading, node: ast.Node): Mend | undefined {
  const { graph, origins } = reading;
  const { parent } = node;
  const pattern = ast.isBindingElement(parent) ? parent.parent : undefined;
  const holder = ast.isPropertyAccessExpression(parent) ? parent.expression : pattern;
  if (!holder) return undefined;
  const name = node.getText();
  const type = graph.ask.typesAt([holder])[0]!;
  const types = presentChoices(type).map((each) => graph.checker.getApparentType(each));
  const named = [type, ...(types.length === 1 ? types : [])].flatMap(
    (each) => each.getAliasSymbol() ?? each.getSymbol() ?? [],
  );
  const isModule = ((named[0]?.flags ?? 0) & SymbolFlags.ValueModule) !== 0;
  // `Omit` and `Readonly` say nothing of what they are applied to.
  const owner = named.find((symbol) => !(symbol.flags & SymbolFlags.TypeAlias && graph.isBuiltIn(symbol)));
  const about = origins.of(owner, isModule ? holder : node.getSourceFile());
  const having = types.filter((each) => graph.ask.propertyOf(each, name));
  if (having.length > 0) {
    const fits = having.slice(0, 1).map((each: Type) => describedType(graph, "narrow it to", each));
    return { ...NOTHING, about, finding: `has ${name} in only ${having.length} of its ${types.length} variants`, fits };
  }
  const awaited = graph.checker.getAwaitedType(type);
  if (awaited && awaited !== type && graph.ask.propertyOf(awaited.getNonNullableType(), name))
    return { ...NOTHING, about, finding: `has no member ${name} until it is awaited` };
  const members = types.flatMap((each) => each.getProperties());
  return mendLack(reading, { name, noun: isModule ? "export" : "member", members, about, use: node });
}

function mayBeAbsent({ graph }: Reading, node: ast.Node): Mend {
  const name = ast.isPropertyAccessExpression(node) ? node.name.text : node.getText();
  return {
    ...NOTHING,
    fits: [describedType(graph, ast.isCallExpression(node) ? "it" : name, graph.ask.typesAt([node])[0]!)],
  };
}

function deprecated({ graph, origins, program }: Reading, node: ast.Node, { relatedInformation }: Marked): Mend {
  const use = callOf(node)?.callee ?? withReceiver(node);
  const [tag] = relatedInformation ?? [];
  const file = tag?.fileName ? program.getSourceFile(tag.fileName) : undefined;
  const declaration = file && ast.findAncestor(ast.getTokenAtPosition(file, tag!.pos), ast.isJSDoc)?.parent;
  const isProperty = ast.isPropertyAssignment(node.parent) && declaration;
  const about = origins.of(isProperty ? graph.checker.getSymbolOfNode(declaration) : symbolBehind(graph, use), use);
  const text = declaration && graph.docs.of(declaration, true)?.deprecated?.replace(/\s+/g, " ");
  if (!text) return { ...NOTHING, about };
  const { name, dir } = origins.packageOf(file.fileName);
  const source = `${name}/${posix(relative(dir, file.fileName))}:${file.getLineAndCharacterOfPosition(tag!.pos).line + 1}`;
  return { ...NOTHING, about, quotes: [{ text, source }] };
}

/** Which of the compiler's codes each way of mending serves. */
const MENDERS: [codes: number[], mender: Mender][] = [
  [[2305, 2614, 2694, 2724], missingExport],
  [[2339, 2551, 2568], missingMember],
  [[2554, 2555, 2575, 2769], (reading, node) => mendArgument(reading, node, true)],
  [
    [1360, 2322, 2345, 2353, 2375, 2379, 2559, 2561, 2739, 2740, 2741, 2820],
    (reading, node) => mendArgument(reading, node, false),
  ],
  [[2531, 2532, 2533, 18047, 18048, 18049], mayBeAbsent],
];

/** What it takes to mend a diagnostic of the program, where there is more to say than the compiler does. */
export function mendOf(reading: Reading, marked: Marked): Mend | undefined {
  const mender = marked.reportsDeprecated ? deprecated : MENDERS.find(([codes]) => codes.includes(marked.code))?.[1];
  const file = mender && marked.fileName ? reading.program.getSourceFile(marked.fileName) : undefined;
  try {
    return file && mender!(reading, markedNode(file, marked), marked);
  } catch (error) {
    if (isCompilerGone(error)) throw error;
    // The error itself still stands where the checker fails on a question about it.
    return undefined;
  }
}
