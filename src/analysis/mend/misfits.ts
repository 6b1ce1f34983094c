import { ast, SymbolFlags, type TsSignature, type TsSymbol, type Type, TypeFlags } from "../../compiler/native.js";
import { choices } from "../../compiler/questions.js";
import type { Graph } from "../../items/checker/graph.js";
import { isList, possibleTypes } from "../../items/checker/object-types.js";
import { fieldsOf, mentionsAny } from "../../items/checker/syntax.js";
import { lowest } from "../../util/collections.js";
import type { Call } from "../places/calls.js";

// The compiler tells only of the last overload, and of one choice in a union. So what is written is held against each,
// and the one with the least to mend is taken for the one that was meant.

/** One way in which what is written does not fit what is wanted. `node` is where. */
export type Misfit = { node: ast.Node } & (
  | { kind: "unknown"; name: string; holders: Type[] }
  | { kind: "missing"; members: TsSymbol[] }
  | { kind: "value"; wanted: Type; member?: TsSymbol; isNear: boolean }
  | { kind: "count" }
  /** A member that only a type parameter which is not filled in may take, as `component` decides the other props. */
  | { kind: "doubt" }
);

const COSTS = { unknown: 2, doubt: 2, missing: 2, memberValue: 1.5, nearValue: 1, argument: 8, count: 12 };
const ANYTHING = TypeFlags.Any | TypeFlags.Unknown;

export function costOf(misfits: Misfit[]): number {
  const cost = (misfit: Misfit): number => {
    if (misfit.kind === "value" && misfit.isNear) return COSTS.nearValue;
    if (misfit.kind === "value") return misfit.member ? COSTS.memberValue : COSTS.argument;
    return COSTS[misfit.kind] * (misfit.kind === "missing" ? misfit.members.length : 1);
  };
  return misfits.reduce((sum, misfit) => sum + cost(misfit), 0);
}

function writtenMembers(literal: ast.ObjectLiteralExpression | ast.JsxAttributes): Map<string, ast.Node> {
  const named = [...literal.properties].flatMap((node): [string, ast.Node][] => {
    const { name } = fieldsOf(node);
    return name && (ast.isIdentifier(name) || ast.isStringLiteral(name)) ? [[name.text, node]] : [];
  });
  return new Map(named);
}

function valueIn(member: ast.Node): ast.Node | undefined {
  const value = ast.isShorthandPropertyAssignment(member) ? member.name : fieldsOf(member).initializer;
  return value && ast.isJsxExpression(value) ? value.expression : value;
}

/** Holds expressions against types. `open` names the type parameters that are not filled in, and so take anything. */
export class Fitting {
  constructor(
    private readonly graph: Graph,
    private readonly open: string[] = [],
  ) {}

  /** `member` is the one that the expression is the value of. */
  misfits(node: ast.Node, wanted: Type, member?: TsSymbol): Misfit[] {
    const types = choices(wanted).flatMap((choice) => possibleTypes(this.graph, choice));
    if (wanted.flags & ANYTHING || types.some(({ flags }) => flags & ANYTHING)) return [];
    // A wrong string is nearer to a choice of strings than to anything else.
    const isNear = ast.isStringLiteral(node) && types.some((type) => type.isStringLiteralType());
    const wrong: Misfit[] = [{ kind: "value", node, wanted, member, isNear }];
    if (ast.isObjectLiteralExpression(node) || ast.isJsxAttributes(node)) {
      const objects = types.filter((type) => this.takesLiteral(type));
      if (objects.length > 0)
        return lowest(
          objects.map((each) => this.inObject(node, each, objects)),
          costOf,
        )[0]!;
      return types.length === 0 && this.isOpen(wanted) ? [] : wrong;
    }
    const elements = types.flatMap((type) => (isList(type) && !type.isTupleType() && type.getNumberIndexType()) || []);
    if (ast.isArrayLiteralExpression(node) && elements.length > 0) {
      const written = node.elements.filter((each) => !ast.isSpreadElement(each));
      return lowest(
        elements.map((type) => written.flatMap((each) => this.misfits(each, type, member))),
        costOf,
      )[0]!;
    }
    return this.mayFit(node, wanted, types) ? [] : wrong;
  }

  private isOpen(type: Type): boolean {
    return this.open.length > 0 && mentionsAny(this.graph.text.printed(type), this.open);
  }

  /** `types` are what `wanted` may be. */
  private mayFit(node: ast.Node, wanted: Type, types: Type[]): boolean {
    const { checker, ask } = this.graph;
    // A callback takes its types from the overload that the compiler tried, so only its being a function counts.
    if (ast.isFunctionLike(node) && types.some((type) => type.getCallSignatures().length > 0)) return true;
    // The checker has no type for the string of an attribute.
    const given = ast.isStringLiteral(node) ? checker.getStringLiteralType(node.text) : ask.typesAt([node])[0]!;
    if (checker.isTypeAssignableTo(given, wanted)) return true;
    const isWithinBounds = types.length === 0 || types.some((type) => checker.isTypeAssignableTo(given, type));
    return this.isOpen(wanted) && (isWithinBounds || !(given.flags & TypeFlags.Primitive));
  }

  private takesLiteral(type: Type): boolean {
    const isObject = type.flags & (TypeFlags.Object | TypeFlags.Intersection | TypeFlags.NonPrimitive);
    return isObject !== 0 && !isList(type) && type.getCallSignatures().length === 0;
  }

  private inObject(literal: ast.ObjectLiteralExpression | ast.JsxAttributes, type: Type, holders: Type[]): Misfit[] {
    const { ask, checker } = this.graph;
    const written = writtenMembers(literal);
    const members = type.getProperties();
    const isElement = ast.isJsxAttributes(literal);
    const takesAny = members.length === 0 || checker.getIndexInfosOfType(type).length > 0;
    const found = [...written].flatMap(([name, node]): Misfit[] => {
      const member = ask.propertyOf(type, name);
      const value = valueIn(node);
      if (member) return value ? this.misfits(value, ask.typeOf(member), member) : [];
      if (takesAny && this.open.length > 0) return [{ kind: "doubt", node }];
      // JSX takes `key`, `ref` and any attribute with a dash, and a union takes the members of all of its choices.
      const isTaken =
        takesAny || (isElement && /-|^(?:key|ref)$/.test(name)) || holders.some((other) => ask.propertyOf(other, name));
      return isTaken ? [] : [{ kind: "unknown", node, name, holders }];
    });
    const hasSpread = written.size < literal.properties.length;
    const given = new Set(
      hasSpread
        ? ask
            .typesAt([literal])[0]!
            .getProperties()
            .map(({ name }) => name)
        : written.keys(),
    );
    if (ast.isJsxAttributes(literal) && ast.isJsxOpeningElement(literal.parent)) given.add("children");
    const missing = members.filter(({ name, flags }) => !(flags & SymbolFlags.Optional) && !given.has(name));
    return missing.length > 0 ? [...found, { kind: "missing", node: literal, members: missing }] : found;
  }
}

/** How the arguments of a call do not fit one signature. */
export function misfitsOfCall(graph: Graph, { node, args }: Call, signature: TsSignature): Misfit[] {
  const parameters = signature.getParameters();
  const isOptional = (parameter: TsSymbol): boolean => {
    const declaration = parameter.declarations[0]?.resolve();
    if (!declaration || !ast.isParameterDeclaration(declaration)) return true;
    return declaration.dotDotDotToken !== undefined || graph.checker.isOptionalParameter(declaration);
  };
  const least = parameters.findLastIndex((parameter) => !isOptional(parameter)) + 1;
  const most = signature.hasRestParameter ? Number.POSITIVE_INFINITY : parameters.length;
  const spread = args.findIndex((each) => ast.isSpreadElement(each));
  const isCounted = spread < 0 && (ast.isCallExpression(node) || ast.isNewExpression(node));
  const count: Misfit[] = isCounted && (args.length < least || args.length > most) ? [{ kind: "count", node }] : [];
  const names = signature.getTypeParameters().map((parameter) => graph.text.printed(parameter));
  const fitting = new Fitting(graph, names);
  const held = args.slice(0, Math.min(most, spread < 0 ? args.length : spread));
  return [...count, ...held.flatMap((each, at) => fitting.misfits(each, signature.getTypeParameterAtPosition(at)))];
}
