import ts from "typescript";
import { type Kind, NAME } from "../../model/item.js";
import { HOISTED_BASE } from "../describe/written-text.js";
import { commentOf } from "./comments.js";
import { callsIn, operandsOf, type Shapes, typeOf } from "./shapes.js";
import type { Sketch } from "./sketch.js";
import { type Declaration, hasModifier, MEANING, pathOf, type Scope } from "./symbols.js";

type Of<T extends ts.Node> = Declaration & { node: T };

function those<T extends ts.Node>({ declarations }: Sketch, test: (node: ts.Node) => node is T): Of<T>[] {
  return declarations.filter((declaration): declaration is Of<T> => test(declaration.node));
}

function prefixOf(node: ts.Node): string {
  const abstract = hasModifier(node, ts.SyntaxKind.AbstractKeyword) ? "abstract " : "";
  return hasModifier(node, ts.SyntaxKind.ReadonlyKeyword) ? `${abstract}readonly ` : abstract;
}

/** A catalog shows one overload. The others add their comments, and the types that they mention. */
function addCalls(sketch: Sketch, kind: Kind, head: string, calls: Declaration[], holder?: Declaration): void {
  const lead = calls.find((call) => !commentOf(call)?.includes("@deprecated")) ?? calls[0]!;
  if (holder) sketch.addCommentOf(holder);
  const text = head + sketch.types.call(lead.node as ts.SignatureDeclaration, lead.scope);
  sketch.addSignature(kind, text, holder ? [lead, holder, ...calls] : [lead, ...calls], true);
  for (const other of calls.filter((call) => call !== lead)) {
    sketch.addWordsOf(other);
    sketch.types.scan(other.node, other.scope);
  }
}

function callsOf(type: ts.TypeNode | undefined, scope: Scope): Declaration[] {
  return type ? callsIn(type).map((node) => ({ node, scope })) : [];
}

function baseText(sketch: Sketch, shapes: Shapes, base: ts.ExpressionWithTypeArguments, scope: Scope): string {
  const isHoisted = HOISTED_BASE.test(pathOf(base.expression).at(-1) ?? "");
  const [hoisted] = isHoisted ? (shapes.named(base, scope, MEANING.value)[0]?.declarations ?? []) : [];
  const type = hoisted && typeOf(hoisted.node);
  return type ? sketch.types.text(type, hoisted.scope) : sketch.types.text(base, scope);
}

/** `<T> extends A implements B` */
function headingOf(
  sketch: Sketch,
  shapes: Shapes,
  declaration: Of<ts.ClassDeclaration | ts.InterfaceDeclaration>,
): string {
  const { node, scope } = declaration;
  const clauses = (node.heritageClauses ?? []).map(({ token, types }: ts.HeritageClause) => {
    const bases = types.map((base) => baseText(sketch, shapes, base, scope));
    return ` ${ts.tokenToString(token)} ${bases.join(", ")}`;
  });
  return sketch.types.typeParametersOf(node, scope) + clauses.join("");
}

function addClass(sketch: Sketch, shapes: Shapes): Kind[] {
  const [first] = those(sketch, ts.isClassDeclaration);
  if (!first) return [];
  sketch.addSignature("class", `${prefixOf(first.node)}class ${NAME}${headingOf(sketch, shapes, first)}`, [first]);
  return ["class"];
}

function addFunction(sketch: Sketch): Kind[] {
  const overloads = those(sketch, ts.isFunctionDeclaration);
  if (overloads.length === 0) return [];
  addCalls(sketch, "function", `function ${NAME}`, overloads);
  return ["function"];
}

function addEnum(sketch: Sketch): Kind[] {
  const blocks = those(sketch, ts.isEnumDeclaration);
  for (const block of blocks) {
    const keyword = hasModifier(block.node, ts.SyntaxKind.ConstKeyword) ? "const enum" : "enum";
    sketch.addSignature("enum", `${keyword} ${NAME}`, [block]);
  }
  return blocks.length > 0 ? ["enum"] : [];
}

/** An interface that is reopened to add members needs no second heading. */
function addInterface(sketch: Sketch, shapes: Shapes): Kind[] {
  const all = those(sketch, ts.isInterfaceDeclaration);
  const originals = all.filter(({ scope }) => !scope.host);
  const withBases = all.filter(({ node }) => node.heritageClauses);
  const main = originals.find((each) => withBases.includes(each)) ?? originals[0] ?? all[0];
  const isBesideClass = sketch.item.signatures[0]?.kind === "class";
  const headed = !main || isBesideClass ? withBases : [...new Set([main, ...withBases])];
  for (const each of headed)
    sketch.addSignature("interface", `interface ${NAME}${headingOf(sketch, shapes, each)}`, [each]);
  for (const each of all.filter((other) => !headed.includes(other))) sketch.addCommentOf(each);
  return all.length > 0 ? ["interface"] : [];
}

function addAlias(sketch: Sketch): Kind[] {
  const [first] = those(sketch, ts.isTypeAliasDeclaration);
  if (!first) return [];
  const { node, scope } = first;
  const { types } = sketch;
  sketch.addSignature(
    "type",
    `type ${NAME}${types.typeParametersOf(node, scope)} = ${types.heading(node.type, scope)}`,
    [first],
  );
  return ["type"];
}

/** `: Type`, or ` = value` for a constant that is a literal. */
function annotationOf({ types }: Sketch, { node, scope }: Declaration): string {
  const type = typeOf(node);
  if (type) return `: ${types.heading(type, scope)}`;
  const { initializer } = node as ts.VariableDeclaration;
  if (!initializer) return "";
  return ` = ${ts.isStringLiteral(initializer) ? JSON.stringify(initializer.text) : types.text(initializer, scope)}`;
}

function addEnumMember(sketch: Sketch): Kind[] {
  const [first] = those(sketch, ts.isEnumMember);
  if (!first) return [];
  sketch.addSignature("const", NAME + annotationOf(sketch, first), [first]);
  return ["const"];
}

function keywordOf({ variables }: Declaration): string {
  const { flags } = variables!.declarationList;
  if (flags & ts.NodeFlags.Const) return "const";
  return flags & ts.NodeFlags.Let ? "let" : "var";
}

function addVariable(sketch: Sketch, shapes: Shapes): Kind[] {
  const [first] = those(sketch, ts.isVariableDeclaration);
  if (!first) return [];
  const { node, scope } = first;
  const calls = callsOf(node.type, scope);
  if (calls.length > 0) addCalls(sketch, "function", `function ${NAME}`, calls, first);
  else sketch.addSignature("const", `${keywordOf(first)} ${NAME}${annotationOf(sketch, first)}`, [first]);
  return calls.length > 0 || shapes.isCalled(node.type, scope) ? ["function", "const"] : ["const"];
}

function addNamespace(sketch: Sketch, reexport: Declaration | undefined): Kind[] {
  const blocks = sketch.declarations.filter(({ node }) => ts.isModuleDeclaration(node) || ts.isSourceFile(node));
  if (blocks.length === 0) return [];
  if (sketch.item.signatures.length === 0)
    sketch.addSignature("namespace", `namespace ${NAME}`, reexport ? [reexport, ...blocks] : blocks);
  for (const block of blocks) if (sketch.item.docs.length === 0) sketch.addCommentOf(block);
  return ["namespace"];
}

/** Gives a declaration its lines, and returns its kinds. A value that is called leads those of a type of its name. */
export function describeDeclared(sketch: Sketch, shapes: Shapes, reexport: Declaration | undefined): Kind[] {
  const others = [
    ...addClass(sketch, shapes),
    ...addFunction(sketch),
    ...addEnum(sketch),
    ...addInterface(sketch, shapes),
    ...addAlias(sketch),
    ...addEnumMember(sketch),
  ];
  const ofVariable = addVariable(sketch, shapes);
  const ofNamespace = addNamespace(sketch, reexport);
  if (ofVariable[0] !== "function") return [...others, ...ofVariable, ...ofNamespace];
  sketch.item.signatures.sort((a, b) => Number(!ofVariable.includes(a.kind)) - Number(!ofVariable.includes(b.kind)));
  return [...new Set([...ofVariable, ...others, ...ofNamespace])];
}

function isMethod({ node }: Declaration): boolean {
  return ts.isMethodSignature(node) || ts.isMethodDeclaration(node);
}

/** Gives a member of a type its line, and returns its kinds. */
export function describeMember(sketch: Sketch): Kind[] {
  const { declarations, item, types } = sketch;
  const first = declarations[0]!;
  if (ts.isConstructorDeclaration(first.node) || ts.isConstructSignatureDeclaration(first.node)) {
    addCalls(
      sketch,
      "method",
      ts.isConstructorDeclaration(first.node) ? "constructor" : "new ",
      declarations.filter(({ node }) => ts.isFunctionLike(node)),
    );
    return ["method"];
  }
  item.optional = declarations.some(({ node }) => (node as ts.TypeElement).questionToken) || undefined;
  const head = item.optional ? `${NAME}?` : NAME;
  if (declarations.every(isMethod)) {
    addCalls(sketch, "method", prefixOf(first.node) + head, declarations);
    return ["method"];
  }
  const typed = declarations.filter(({ node }) => typeOf(node));
  const [main = first] = typed;
  const type = typeOf(main.node);
  if (type && ts.isTypeLiteralNode(type) && callsIn(type).length > 0) {
    addCalls(sketch, "method", head, callsOf(type, main.scope), main);
    return ["method", "property"];
  }
  // In a union, each variant declares the member for itself.
  const texts = new Set(typed.map(({ node, scope }) => types.heading(typeOf(node)!, scope)));
  const annotation = type ? `: ${[...texts].join(" | ")}` : annotationOf(sketch, first);
  sketch.addSignature("property", prefixOf(first.node) + head + annotation, declarations);
  return operandsOf(type).some(ts.isFunctionTypeNode) ? ["property", "method"] : ["property"];
}
