import { type Kind, NAME } from "../../model/item.js";
import { MOST_MEMBERS_OF_FUNCTION } from "../checker/value.js";
import { HOISTED_BASE } from "../checker/written-text.js";
import type { Callability } from "./callability.js";
import { commentOf } from "./comments.js";
import type { Node, TypeSyntax } from "./reader/nodes.js";
import { type Shapes, typeOf } from "./shapes.js";
import type { Sketch } from "./sketch.js";
import { type Declaration, ofForm, type Scope } from "./symbols.js";
import { callText, headingOf, textOf, typeParametersText } from "./written-types.js";

function prefixOf({ modifiers }: Node): string {
  const abstract = modifiers.includes("abstract") ? "abstract " : "";
  return modifiers.includes("readonly") ? `${abstract}readonly ` : abstract;
}

/** A catalog shows one overload. The others add their comments, and the types that they mention. */
function addCalls(sketch: Sketch, kind: Kind, head: string, calls: Declaration[], holder?: Declaration): void {
  const isCurrent = (call: Declaration): boolean => !commentOf(call)?.includes("@deprecated");
  const lead = (calls.length > 1 && calls.find(isCurrent)) || calls[0]!;
  if (holder) sketch.addCommentOf(holder);
  sketch.addSignature(
    kind,
    head + callText(lead.node, lead.scope),
    holder ? [lead, holder, ...calls] : [lead, ...calls],
    true,
  );
  for (const call of calls) {
    if (call !== lead) sketch.addWordsOf(call);
    sketch.addMentionsIn(call.scope, call.node.typeParameters, call.node.parameters, call.node.type);
  }
}

/** The calls of a type that is nothing but a function or an object literal. */
function callsOf(type: TypeSyntax | undefined, scope: Scope): Declaration[] {
  const [operand, other] = type?.operands ?? [];
  if (operand?.form === "function" && !other) return [{ node: operand.call, scope }];
  const members = operand?.form === "object" && !other ? operand.members : [];
  return members.flatMap((node) => (node.form === "call signature" ? { node, scope } : []));
}

function baseText(sketch: Sketch, shapes: Shapes, base: TypeSyntax, scope: Scope): string {
  const [reference] = base.operands;
  const isHoisted = reference?.form === "reference" && HOISTED_BASE.test(reference.path.at(-1) ?? "");
  const [hoisted] = isHoisted ? (shapes.named({ ...reference, isQuery: true }, scope)[0]?.declarations ?? []) : [];
  const written = hoisted?.node.type ? { type: hoisted.node.type, scope: hoisted.scope } : { type: base, scope };
  sketch.addMentionsIn(written.scope, written.type);
  return textOf(written.type, written.scope);
}

/** `<T> extends A implements B` */
function parametersAndBases(sketch: Sketch, shapes: Shapes, { node, scope }: Declaration): string {
  sketch.addMentionsIn(scope, node.typeParameters);
  const clauses = (node.heritage ?? []).map(
    ({ keyword, types }) => ` ${keyword} ${types.map((base) => baseText(sketch, shapes, base, scope)).join(", ")}`,
  );
  return typeParametersText(node, scope) + clauses.join("");
}

function addClass(sketch: Sketch, shapes: Shapes): Kind[] {
  const [first] = ofForm(sketch.declarations, "class");
  if (!first) return [];
  sketch.addSignature("class", `${prefixOf(first.node)}class ${NAME}${parametersAndBases(sketch, shapes, first)}`, [
    first,
  ]);
  return ["class"];
}

function addFunction(sketch: Sketch): Kind[] {
  const overloads = ofForm(sketch.declarations, "function");
  if (overloads.length === 0) return [];
  addCalls(sketch, "function", `function ${NAME}`, overloads);
  return ["function"];
}

function addEnum(sketch: Sketch): Kind[] {
  const blocks = ofForm(sketch.declarations, "enum");
  for (const block of blocks) {
    const keyword = block.node.modifiers.includes("const") ? "const enum" : "enum";
    sketch.addSignature("enum", `${keyword} ${NAME}`, [block]);
  }
  return blocks.length > 0 ? ["enum"] : [];
}

/** An interface that is reopened to add members needs no second heading. */
function addInterface(sketch: Sketch, shapes: Shapes): Kind[] {
  const all = ofForm(sketch.declarations, "interface");
  if (all.length === 0) return [];
  const originals = all.filter(({ scope }) => !scope.host);
  const withBases = all.filter(({ node }) => node.heritage);
  const main = originals.find(({ node }) => node.heritage) ?? originals[0] ?? all[0]!;
  const isBesideClass = sketch.item.signatures[0]?.kind === "class";
  const headed = isBesideClass ? withBases : [...new Set([main, ...withBases])];
  for (const each of headed)
    sketch.addSignature("interface", `interface ${NAME}${parametersAndBases(sketch, shapes, each)}`, [each]);
  for (const each of all.filter((other) => !headed.includes(other))) sketch.addCommentOf(each);
  return ["interface"];
}

/** A type whose own members are left out, since they are listed below it. */
function shortType(sketch: Sketch, type: TypeSyntax, scope: Scope): string {
  const text = headingOf(type, scope);
  if (!/^\{ … \}$/.test(text)) sketch.addMentionsIn(scope, type);
  return text;
}

function addAlias(sketch: Sketch, shapes: Shapes): Kind[] {
  const [first] = ofForm(sketch.declarations, "alias");
  if (!first) return [];
  const head = `type ${NAME}${parametersAndBases(sketch, shapes, first)}`;
  sketch.addSignature("type", `${head} = ${shortType(sketch, first.node.type!, first.scope)}`, [first]);
  return ["type"];
}

/** `: Type`, or ` = value` for a constant that is a literal. */
function annotationOf(sketch: Sketch, { node, scope }: Declaration): string {
  if (node.type) return `: ${shortType(sketch, node.type, scope)}`;
  return node.initializer ? ` = ${textOf(node.initializer, scope).replace(/^'([^'"\\]*)'$/, '"$1"')}` : "";
}

function addEnumMember(sketch: Sketch): Kind[] {
  const [first] = ofForm(sketch.declarations, "enum member");
  if (!first) return [];
  sketch.addSignature("const", NAME + annotationOf(sketch, first), [first]);
  return ["const"];
}

function addVariable(sketch: Sketch, callability: Callability): Kind[] {
  const [first] = ofForm(sketch.declarations, "variable");
  if (!first) return [];
  const { node, scope } = first;
  const calls = callsOf(node.type, scope);
  if (calls.length > 0) addCalls(sketch, "function", `function ${NAME}`, calls, first);
  else sketch.addSignature("const", `${node.modifiers.at(-1)} ${NAME}${annotationOf(sketch, first)}`, [first]);
  const { isCalled, isConstructed, isUnsure, size } = callability.of(node.type, scope);
  const mayBeLarge = isCalled && calls.length === 0 && size > MOST_MEMBERS_OF_FUNCTION;
  if (isUnsure || mayBeLarge) sketch.item.isUnsure = true;
  if (!isCalled) return isConstructed ? ["const", "class"] : ["const"];
  return isConstructed ? ["const", "function"] : ["function", "const"];
}

/** `export * as name` may have a comment, which speaks for the module under that name. */
function addNamespace(sketch: Sketch, onReexport: string | undefined): Kind[] {
  const blocks = sketch.declarations.filter(({ node }) => node.body);
  if (blocks.length === 0) return [];
  const { signatures, docs } = sketch.item;
  if (signatures.length === 0)
    signatures.push({ text: `namespace ${NAME}`, kind: "namespace", doc: sketch.addComment(onReexport) });
  for (const block of blocks) if (docs.length === 0) sketch.addCommentOf(block);
  if (signatures[0]!.kind === "namespace" && docs.length > 0) signatures[0]!.doc = 0;
  return ["namespace"];
}

/** Gives a declaration its lines, and returns its kinds. A value that is called leads those of a type of its name. */
export function describeDeclared(
  sketch: Sketch,
  shapes: Shapes,
  callability: Callability,
  onReexport: string | undefined,
): Kind[] {
  const others = [
    ...addClass(sketch, shapes),
    ...addFunction(sketch),
    ...addEnum(sketch),
    ...addInterface(sketch, shapes),
    ...addAlias(sketch, shapes),
    ...addEnumMember(sketch),
  ];
  const ofVariable = addVariable(sketch, callability);
  const ofNamespace = addNamespace(sketch, onReexport);
  if (ofVariable[0] !== "function") return [...others, ...ofVariable, ...ofNamespace];
  sketch.item.signatures.sort((a, b) => Number(!ofVariable.includes(a.kind)) - Number(!ofVariable.includes(b.kind)));
  return [...new Set([...ofVariable, ...others, ...ofNamespace])];
}

function addProperty(sketch: Sketch, callability: Callability, head: string): Kind[] {
  const { declarations } = sketch;
  const typed = declarations.filter(({ node }) => typeOf(node));
  const [main = declarations[0]!] = typed;
  const operands = typeOf(main.node)?.operands ?? [];
  const calls = operands[0]?.form === "object" ? callsOf(main.node.type, main.scope) : [];
  if (calls.length > 0) {
    addCalls(sketch, "method", head, calls, main);
    return ["method", "property"];
  }
  // In a union, each variant declares the member for itself.
  const types =
    typed.length > 1 ? new Set(typed.map(({ node, scope }) => shortType(sketch, node.type!, scope))) : undefined;
  const annotation = types ? `: ${[...types].join(" | ")}` : annotationOf(sketch, main);
  sketch.addSignature("property", prefixOf(declarations[0]!.node) + head + annotation, declarations);
  const { isCalled, isUnsure } = callability.of(typeOf(main.node), main.scope);
  if (isUnsure && !isCalled) sketch.item.isUnsure = true;
  return isCalled ? ["property", "method"] : ["property"];
}

/** Gives a member of a type its line, and returns its kinds. */
export function describeMember(sketch: Sketch, callability: Callability): Kind[] {
  const { declarations, item } = sketch;
  const { node } = declarations[0]!;
  if (node.form === "constructor" || node.form === "construct signature") {
    addCalls(sketch, "method", node.form === "constructor" ? "constructor" : "new ", ofForm(declarations, node.form));
    return ["method"];
  }
  item.optional = declarations.some((each) => each.node.optional) || undefined;
  const head = item.optional ? `${NAME}?` : NAME;
  if (declarations.some((each) => each.node.form !== "method")) return addProperty(sketch, callability, head);
  addCalls(sketch, "method", prefixOf(node) + head, declarations);
  return ["method"];
}
