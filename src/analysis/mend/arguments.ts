import { ast, type TsSignature, type Type } from "../../compiler/native.js";
import { resolvedCall } from "../../items/checker/call-text.js";
import { Draft, type Graph } from "../../items/checker/graph.js";
import { furtherOf } from "../../items/views/further.js";
import { spellValue } from "../../items/views/literals.js";
import type { Described } from "../../model/change.js";
import type { Mend, Origin } from "../../model/mend.js";
import { printCall } from "../../model/type-syntax.js";
import { lowest } from "../../util/collections.js";
import { asCall, type Call, callOf, isElement, overloadsOf, symbolBehind } from "../places/calls.js";
import type { Reading } from "../places/reading.js";
import { described, mendLack, NOTHING } from "./lacking.js";
import { costOf, Fitting, type Misfit, misfitsOfCall } from "./misfits.js";

const MOST_MISSING = 8;

/** Whether a node is only a piece of the object, list or attributes around it. */
function isPiece({ parent }: ast.Node): boolean {
  return (
    ast.isObjectLiteralExpression(parent) ||
    ast.isArrayLiteralExpression(parent) ||
    ast.isPropertyAssignment(parent) ||
    ast.isShorthandPropertyAssignment(parent) ||
    ast.isJsxAttribute(parent) ||
    ast.isJsxAttributes(parent) ||
    (ast.isJsxExpression(parent) && ast.isJsxAttribute(parent.parent))
  );
}

function wholeAround(node: ast.Node): ast.Node {
  return node.parent && isPiece(node) ? wholeAround(node.parent) : node;
}

/** A type under a name, as a page shows a parameter. */
export function describedType(graph: Graph, name: string, type: Type): Described {
  const part = { type, text: `${name}: ${graph.text.printed(type)}`, taken: new Set<string>() };
  const id = graph.idOf(part, { name, symbols: [], part });
  spellValue(graph.drafts[id]!);
  return { item: graph.item(id), member: { name, id, kind: "property" } };
}

/** A signature as a page has it: in its author's words, as far as they hold, and without type parameters. */
function signatureLine(graph: Graph, signature: TsSignature): string {
  const draft = new Draft(graph, -1, { name: "", symbols: [] }, false);
  return printCall({ ...resolvedCall(draft, signature).call, typeParameters: [] });
}

/** With what a page has below a required option: the ways to get an instance, or the names of an object's members. */
function explained(graph: Graph, { item, member }: Described): Described {
  const { fields = [], others, ...further } = furtherOf(graph.drafts[member.id]!, "required") ?? {};
  const names = [...fields.map(({ name }) => name), ...(others ? [others] : [])].join(", ");
  return { item, member: { ...member, further: { ...further, others: (!further.makers && names) || undefined } } };
}

/** The compiler's message names the type that is wanted. A line for it must add its values, or how to get one. */
function saysMore({ item, member }: Described): boolean {
  return Boolean(item.computed ?? member.further?.makers ?? member.further?.others);
}

function mendMisfit(
  reading: Reading,
  misfit: Misfit,
  about: Origin | undefined,
  noun: "option" | "prop" | "member",
): Mend {
  const { graph } = reading;
  switch (misfit.kind) {
    case "unknown": {
      const members = misfit.holders.flatMap((type) => type.getProperties());
      const mend = mendLack(reading, { name: misfit.name, noun, members, about, use: misfit.node });
      const holder = misfit.node.parent.parent;
      return ast.isPropertyAssignment(holder)
        ? { ...mend, finding: `${mend.finding} in ${holder.name.getText()}` }
        : mend;
    }
    case "missing": {
      const fits = misfit.members.slice(0, MOST_MISSING).map((member) => explained(graph, described(graph, [member])));
      return { ...NOTHING, about, finding: `needs ${misfit.members.map(({ name }) => name).join(", ")}`, fits };
    }
    case "value": {
      const fit = misfit.member ? described(graph, [misfit.member]) : describedType(graph, "wanted", misfit.wanted);
      return { ...NOTHING, about, fits: [explained(graph, fit)] };
    }
    case "count":
    case "doubt":
      return { ...NOTHING, about };
  }
}

/** The misfit that the compiler points at, else the first. */
function pointedAt(misfits: Misfit[], node: ast.Node): Misfit | undefined {
  const isThere = (misfit: Misfit): boolean =>
    [node, node.parent].some((each) => each === misfit.node || each === misfit.node.parent);
  const sure = misfits.filter(({ kind }) => kind !== "doubt");
  return sure.find(isThere) ?? sure[0];
}

/** The compiler tells of one unknown member at a time. */
function alsoUnknown(misfits: Misfit[], told: Misfit): string {
  const names = misfits.flatMap((each) => (each.kind === "unknown" && each !== told ? each.name : []));
  return told.kind === "unknown" && names.length > 0 ? ` (nor ${names.join(", ")})` : "";
}

/** The position of the overload with the least to mend, and what that is. */
function closestOverload(graph: Graph, call: Call, all: TsSignature[]): { at: number; misfits: Misfit[] } | undefined {
  const resolved = isElement(call) ? undefined : graph.checker.getResolvedSignature(call.node);
  // Of the overloads, the compiler fills in the type arguments of one. The others are held as they are declared.
  const filledIn = (each: TsSignature): TsSignature =>
    resolved && (all.length === 1 || (resolved.target !== undefined && resolved.getTarget() === each))
      ? resolved
      : each;
  const tried = all.map((each, at) => ({ at, misfits: misfitsOfCall(graph, call, filledIn(each)) }));
  return lowest(tried, ({ misfits }) => costOf(misfits))[0];
}

function mendCall(reading: Reading, call: Call, node: ast.Node): Mend {
  const { graph, origins } = reading;
  const about = origins.of(symbolBehind(graph, call.callee), call.callee);
  const all = overloadsOf(graph, call);
  // The props of a tag, of a class and of a plain function are what the checker expects of the attributes.
  const hasOneForm = isElement(call) && (all.length <= 1 || all[0]!.isConstruct);
  const props = hasOneForm ? graph.checker.getContextualType(call.args[0] as ast.Expression) : undefined;
  const closest = props ? undefined : closestOverload(graph, call, all);
  const misfits = props ? new Fitting(graph).misfits(call.args[0]!, props) : (closest?.misfits ?? []);
  const misfit = pointedAt(misfits, node);
  const mend = misfit ? mendMisfit(reading, misfit, about, isElement(call) ? "prop" : "option") : { ...NOTHING, about };
  mend.finding &&= mend.finding + alsoUnknown(misfits, misfit!);
  const isOfWholeArgument = !misfit || misfit.kind === "count" || (misfit.kind === "value" && !misfit.member);
  if (!closest || (all.length === 1 && !isOfWholeArgument)) return mend;
  const text = signatureLine(graph, all[closest.at]!);
  const fits = isOfWholeArgument ? mend.fits.filter(saysMore) : mend.fits;
  return { ...mend, fits, overload: { number: closest.at + 1, of: all.length, text } };
}

/** What is wanted where an argument, a prop or a member of a literal does not fit. `node` is what the compiler marks. */
export function mendArgument(reading: Reading, node: ast.Node, isOfCall: boolean): Mend | undefined {
  const whole = wholeAround(node);
  const around = whole.parent && asCall(whole.parent);
  const call = around?.args.includes(whole) ? around : (callOf(node) ?? (isOfCall ? asCall(node) : undefined));
  return call ? mendCall(reading, call, node) : mendValue(reading, whole, node);
}

/** `whole` is assigned, returned or asserted to be something. */
function mendValue(reading: Reading, whole: ast.Node, node: ast.Node): Mend | undefined {
  const { graph, origins } = reading;
  const declared =
    ast.isVariableDeclaration(node.parent) && node.parent.name === node ? node.parent.initializer : undefined;
  const written = declared ?? (ast.isReturnStatement(whole) ? whole.expression : whole);
  const wanted = written && ast.isExpression(written) ? graph.checker.getContextualType(written) : undefined;
  const misfit = wanted && pointedAt(new Fitting(graph).misfits(written!, wanted), node);
  if (!misfit) return undefined;
  const mend = mendMisfit(
    reading,
    misfit,
    origins.of(wanted.getAliasSymbol() ?? wanted.getSymbol(), node.parent),
    "member",
  );
  const isInMessage = misfit.kind === "value" && !misfit.member && !saysMore(mend.fits[0]!);
  return isInMessage ? { ...mend, fits: [] } : mend;
}
