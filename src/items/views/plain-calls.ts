import { ast, type TsSignature, type Type, TypeFlags } from "../../compiler/native.js";
import { choices } from "../../compiler/questions.js";
import { hasMachinery } from "../../model/abridge.js";
import { isIdentifier } from "../../model/describe.js";
import { cached, firstDefined } from "../../util/collections.js";
import type { Graph } from "../checker/graph.js";
import { hasOpenKeys, objectTypesOf } from "../checker/object-types.js";
import type { Plain } from "../checker/subject.js";
import { declarationsOf } from "../checker/syntax.js";
import { withoutUndefined } from "../checker/value-type.js";

// The checker has no call that fills in a signature's default type arguments, but it does so for a call that gives it
// nothing to infer from. So each function that a path may name is called plainly, in the file of probes. Those calls
// are written before the path is known to lead anywhere, and only the ones that a page needs are ever checked.

const SAYS_NOTHING = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never;
const COMPUTED = TypeFlags.Conditional | TypeFlags.IndexedAccess;
const DEEPEST_CONSTRAINT = 3;
const MOST_COMPARED = 12;
/** These names of a path stand for no property. */
const UNWRITTEN = /^(?:prototype|returns|constructor)$/;

export const CALL_HELPERS = "declare function awaited<T>(value: T): Awaited<T>;";

/** The expressions that `names` may stand for below `head`: with one call, instance or type on the way, or all calls. */
function expressionsFor(head: string, names: string[]): string[] {
  const along = (start: string, from: number, glue = "!."): string => [start, ...names.slice(from)].join(glue);
  const detours = names.flatMap((_name, at) => {
    const owner = [head, ...names.slice(0, at)].join(".");
    const values = [`(null! as ${owner})`, `new ${owner}()`, `${owner}()`, `awaited(${owner}())`];
    return values.map((value) => along(value, at));
  });
  return [along(head, 0), ...detours, ...(names.length > 1 ? [along(head, 0, "().")] : [])];
}

/** Statements that call what `path` names, in the module that is imported as `module`. Each has the name as its label. */
export function plainCallsText(module: string, path: string[]): string[] {
  const [first, ...rest] = path.filter((name) => !UNWRITTEN.test(name));
  if (first === undefined || !path.every((name) => isIdentifier(name) && !name.startsWith("#"))) return [];
  const heads = [`${module}.${first}`, `${module}.default.${first}`, `${module}.default`];
  const callees = heads.flatMap((head) => expressionsFor(head, rest));
  const calls = callees.flatMap((callee) => [`${callee}!()`, `new (${callee})()`]);
  return [`_${rest.at(-1) ?? first}: [${calls.join(", ")}];`];
}

/** Tells the graph of the plain calls among the statements of the probes. */
export function readPlainCalls({ plainCalls }: Graph, statements: readonly ast.Node[]): void {
  for (const { label, statement } of statements.filter(ast.isLabeledStatement)) {
    const list = (statement as ast.ExpressionStatement).expression as ast.ArrayLiteralExpression;
    cached(plainCalls, label.text.slice(1), () => []).push(list);
  }
}

/** A signature of the item called `name`, under its default type arguments. */
export function plainSignature(graph: Graph, name: string, signature: TsSignature): TsSignature | undefined {
  const { declaration, isConstruct } = signature;
  graph.wantsPlainCall = true;
  const calls = (graph.plainCalls.get(name) ?? []).flatMap(({ elements }) => [...elements]);
  return firstDefined(calls.filter(isConstruct ? ast.isNewExpression : ast.isCallExpression), (call) => {
    const resolved = graph.checker.getResolvedSignature(call);
    // Where no overload fits and none is generic, the checker blends them all into a signature that has no target.
    const found = resolved?.target === undefined ? undefined : resolved.declaration;
    return found && found.path === declaration?.path && found.index === declaration.index ? resolved : undefined;
  });
}

/** Whether a type's members wait for type arguments. What the caller writes may be all that a constraint allows. */
function waitsForArguments(type: Type, isInput: boolean, depth = 0): boolean {
  if (type.isUnionType() || type.isIntersectionType())
    return type.getTypes().some((each) => waitsForArguments(each, isInput, depth));
  if (hasOpenKeys(type)) return true;
  if (!type.isTypeParameter()) return (type.flags & COMPUTED) !== 0;
  if (!isInput && type.getDefault()) return true;
  const constraint = depth < DEEPEST_CONSTRAINT ? type.getConstraint() : undefined;
  return constraint !== undefined && waitsForArguments(constraint, isInput, depth + 1);
}

/** `T extends string ? A : B`, with nothing assumed of `T`, is whatever the argument makes it. A plain call would say `B`. */
function hingesOnArgument(type: Type): boolean {
  if (type.isUnionType() || type.isIntersectionType()) return type.getTypes().some(hingesOnArgument);
  const checked = type.isConditionalType() ? type.getCheckType() : undefined;
  const symbol = checked?.isTypeParameter() ? checked.getSymbol() : undefined;
  const node = symbol && declarationsOf([symbol]).find(ast.isTypeParameterDeclaration);
  return node !== undefined && !node.defaultType && !node.constraint;
}

/** Options that each infer a type argument are `{}` in a plain call, which hides what they may be. */
function isMostlyEmpty(graph: Graph, type: Type): boolean {
  const members = graph.ask.typesOf(objectTypesOf(graph, type).flatMap((each) => [...each.getProperties()]));
  const sample = members.length > MOST_COMPARED ? [] : members;
  return sample.filter((each) => withoutUndefined(graph.text.printed(each)) === "{}").length > members.length / 3;
}

/** The default of a type parameter that has no constraint, where that is an object. It is all that is known of it. */
export function defaultObjectOf(graph: Graph, type: Type): Type | undefined {
  const assumed = type.isTypeParameter() && !type.getConstraint() ? type.getDefault() : undefined;
  return assumed && objectTypesOf(graph, assumed).length > 0 ? assumed : undefined;
}

function namesIn(graph: Graph, type: Type): string[] {
  return objectTypesOf(graph, type).flatMap((each) => each.getProperties().map(({ name }) => name));
}

/** A type as it is declared where that can be read, and else as it is in a plain call. */
export function settled(graph: Graph, type: Type, plain: Plain<Type> | undefined, isInput: boolean): Type {
  if (!plain || hingesOnArgument(type) || !(type.flags & (TypeFlags.StructuredType | TypeFlags.Instantiable)))
    return type;
  if (!waitsForArguments(type, isInput) && !hasMachinery(graph.text.printed(type))) return type;
  const defaulted = plain();
  const says = defaulted && choices(defaulted).some(({ flags }) => !(flags & (SAYS_NOTHING | TypeFlags.Undefined)));
  if (!says) return type;
  if (isInput && isMostlyEmpty(graph, defaulted)) return type;
  // A default such as `{}` says what is assumed where nothing is passed, and not what may be.
  const kept = new Set(isInput ? namesIn(graph, defaulted) : []);
  return !isInput || namesIn(graph, type).every((name) => kept.has(name)) ? defaulted : type;
}
