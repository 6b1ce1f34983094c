import { basename } from "node:path";
import ts from "typescript";
import { initializerOf } from "../../items/javascript/assignments.js";
import { isAssignment, plainName } from "../../items/javascript/syntax.js";
import { stemOf } from "../../project/source-entry.js";
import { bareName, type Definition } from "./definitions.js";
import { namesOfWholeExport } from "./owners.js";
import { bindingOf, functionAround } from "./scopes.js";

// Types often have another name for a class or an object than its code has. These functions judge whether both mean one thing.

/** A shorter name, such as a minifier's, would be a part of too many others. */
const SHORTEST_TELLING_NAME = 3;
/** The functions of such a type are the caller's own. Code with their names only passes them on, or is a default. */
const FILLED_BY_CALLER = /(?:Options|Opts|Config|Settings|Props|Extension|Plugin)(?![a-z])/;
/** Words that leave a name's meaning as it is: `AxiosInstance` is an `axios`, but `AxiosResponse` is not. */
const NEUTRAL_WORD = /^(?:Static|Constructor|Instance|Interface|Func|Fn|Factory|Builder|Api|API|With)/;
/** A constant such as `EMPTY_OBSERVER` is one special value of its type, and not the type's code. */
const SPECIAL_VALUE = /^[A-Z]+(?:_[A-Z]+)+$/;

/** The name of a node's file, without its folder and ending. */
export function stemAt(node: ts.Node): string {
  return stemOf(basename(node.getSourceFile().fileName));
}

/** Whether a type is named for a class, as `FastifyReply` and `ReplyStatic` are, and `ReplyOptions` is not. */
function namesClass(type: string, name: string): boolean {
  const stem = type.replace(/(?:Static|Constructor|Instance|Interface)$/, "");
  return bareName(stem) === bareName(name) || (/^[A-Z]/.test(name) && stem.endsWith(plainName(name)));
}

/** Whether one name holds the other, as the type `Response` holds the object `res`. */
function areAlike(type: string, other: string): boolean {
  const [declared, defined] = [bareName(type), bareName(other)];
  if (declared === "" || other.length < SHORTEST_TELLING_NAME) return false;
  if (declared.endsWith(defined) || defined.includes(declared)) return true;
  const at = type.toLowerCase().indexOf(defined);
  const rest = type.slice(at + defined.length);
  return at >= 0 && (!/^[A-Z]/.test(rest) || NEUTRAL_WORD.test(rest));
}

/** The `Builder` of `query-builder.js` is a `QueryBuilder`, and no `ViewBuilder`. */
function isOfOtherKind(type: string, name: string, node: ts.Node): boolean {
  const stem = stemAt(node).replace(/[-_]/g, "").toLowerCase();
  return stem.endsWith(bareName(name)) && !bareName(type).includes(stem) && bareName(type) !== bareName(name);
}

/** In `{ rules: { schema: { validate } } }` the name `schema` is a mere key. */
function isNested({ parent }: ts.Node): boolean {
  return ts.isObjectLiteralExpression(parent) && ts.isPropertyAssignment(parent.parent);
}

/** The `a` of `a.b = …`. */
function assignedObject(node: ts.Node): ts.Identifier | undefined {
  const object = isAssignment(node) && ts.isPropertyAccessExpression(node.left) ? node.left.expression : undefined;
  return object && ts.isIdentifier(object) ? object : undefined;
}

/** Whether an assignment may never run: it stands under an `if`, or in another function than the object that it changes. */
function isPatch(node: ts.Node): boolean {
  const object = assignedObject(node);
  if (!object) return false;
  const scope = functionAround(node);
  const binding = bindingOf(object);
  if (binding && functionAround(binding) !== scope) return true;
  return ts.findAncestor(node, (above) => (above === scope ? "quit" : ts.isIfStatement(above))) !== undefined;
}

/** Whether a node is `a: { get() { … } }` in a call of `Object.defineProperties`. */
function isDescribed(node: ts.Node): boolean {
  const call = ts.isPropertyAssignment(node) ? node.parent.parent : undefined;
  return call !== undefined && ts.isCallExpression(call) && call.expression.getText().endsWith("defineProperties");
}

/** A choice such as `a || b` only passes a function on, and an object or a list is none. */
function makesFunction({ node, callable, forwards, picks }: Definition): boolean {
  if (callable || forwards || picks || ts.isCallExpression(node) || isDescribed(node)) return true;
  const value = initializerOf(node);
  return value !== undefined && ts.isCallExpression(value);
}

/** Whether a definition whose owner is not named exactly as a type can be the code of that type's method. */
export function mayImplement(type: string, definition: Definition): boolean {
  if (definition.owner?.side !== "object") return true;
  return !FILLED_BY_CALLER.test(type) && !isPatch(definition.node) && makesFunction(definition);
}

/** Whether the class or object that has a definition is named like a type. */
export function isNamedLike(type: string, definition: Definition): boolean {
  const { owner, node } = definition;
  if (owner?.name === undefined || !mayImplement(type, definition)) return false;
  if (owner.side !== "object") return namesClass(type, owner.name) && !isOfOtherKind(type, owner.name, node);
  return areAlike(type, owner.name) && !SPECIAL_VALUE.test(owner.name) && !isNested(node);
}

/** Whether a definition's file is named like a type. That name stands for what the file exports, and for no helper in it. */
export function isFiledLike(type: string, definition: Definition): boolean {
  const { owner, node } = definition;
  if (owner?.name === undefined || owner.certain || !mayImplement(type, definition)) return false;
  const stem = stemAt(node);
  const fits = owner.side === "object" ? areAlike(type, stem) : bareName(type) === bareName(stem);
  return fits && namesOfWholeExport(node.getSourceFile()).includes(owner.name);
}

/** Whether a definition is assigned to what its file exports, or to the exports that a wrapper function is handed. */
export function isOnExports({ node }: Definition): boolean {
  const object = assignedObject(node);
  if (!object) return false;
  const binding = bindingOf(object);
  if (binding && ts.isParameter(binding))
    return functionAround(binding.parent) === undefined && ts.isFunctionExpression(binding.parent);
  return namesOfWholeExport(node.getSourceFile()).includes(object.text);
}

/** Whether a definition surely gives some object a function, as a factory does before the object is exported. */
export function isAssignedFunction({ node, owner, callable }: Definition): boolean {
  return callable && owner?.side === "object" && assignedObject(node) !== undefined && !isPatch(node);
}
