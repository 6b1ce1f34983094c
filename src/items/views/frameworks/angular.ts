import { ast } from "../../../compiler/native.js";
import type { Labelled } from "../../../model/item.js";
import type { Graph } from "../../checker/graph.js";
import { declarationsOf, fieldsOf, heritageOf, isClassLike, writtenTypeOf } from "../../checker/syntax.js";

// Angular's compiler records how a template uses a class in the type of a static member:
// `static ɵdir: ɵɵDirectiveDeclaration<Class, Selector, ExportAs, Inputs, Outputs, …>`, or `ɵɵPipeDeclaration<Class, Name>`.

const RECORD = /^ɵ(?:dir|cmp|pipe)$/;

function recordOf(node: ast.ClassLikeDeclaration): { isPipe: boolean; fields: readonly ast.Node[] } | undefined {
  const member = node.members.find((each) => RECORD.test(fieldsOf(each).name?.getText() ?? ""));
  const type = writtenTypeOf(member);
  if (!type || !ast.isTypeReferenceNode(type)) return undefined;
  return { isPipe: fieldsOf(member!).name!.getText() === "ɵpipe", fields: type.typeArguments ?? [] };
}

function stringsIn(node: ast.Node | undefined): string[] {
  return [...(node?.getText() ?? "").matchAll(/"((?:\\.|[^"\\])*)"/g)].map(([, text]) =>
    text!.replace(/\\n|\s+/g, " "),
  );
}

/** Each binding as a template writes it, with the class's member where that has another name. */
function bindingsIn(map: ast.Node | undefined, brackets: string): string[] {
  const entries = map && ast.isTypeLiteralNode(map) ? map.members : [];
  return entries.map((entry) => {
    const text = entry.getText();
    const [member = "", ...rest] = stringsIn(entry);
    const name = /"alias": "([^"]*)"/.exec(text)?.[1] ?? (text.includes('"alias"') ? member : (rest[0] ?? member));
    const notes = `${name === member ? "" : ` is ${member}`}${text.includes('"required": true') ? " (required)" : ""}`;
    return `${brackets[0]}${name}${brackets[1]}${notes}`;
  });
}

/** A class and its bases, whose inputs and outputs it inherits. */
function lineageOf(graph: Graph, node: ast.ClassLikeDeclaration): ast.ClassLikeDeclaration[] {
  const base = heritageOf(node).find(({ token }) => token === ast.SyntaxKind.ExtendsKeyword)?.types[0];
  const symbol = base && graph.ask.typesAt([base])[0]!.getSymbol();
  const above = symbol && !graph.isPlatform(symbol) ? declarationsOf([symbol]).find(isClassLike) : undefined;
  return [node, ...(above ? lineageOf(graph, above) : [])];
}

export function templateNotes(graph: Graph, node: ast.ClassLikeDeclaration): Labelled[] {
  const record = recordOf(node);
  if (!record) return [];
  const [, selector, exportAs] = record.fields;
  if (record.isPipe) return [{ label: "pipe", text: stringsIn(selector).join() }];
  const records = lineageOf(graph, node).flatMap((each) => recordOf(each) ?? []);
  const lists = {
    selector: stringsIn(selector),
    exportAs: stringsIn(exportAs),
    inputs: records.flatMap(({ fields }) => bindingsIn(fields[3], "[]")),
    outputs: records.flatMap(({ fields }) => bindingsIn(fields[4], "()")),
  };
  return Object.entries(lists).map(([label, list]) => ({ label, text: [...new Set(list)].join(", ") }));
}

/** The members that only Angular's compiler reads. */
export function isAngularPlumbing(name: string): boolean {
  return /^(?:ɵ|ngAcceptInputType_)/.test(name);
}
