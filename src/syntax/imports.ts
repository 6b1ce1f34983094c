import type { ImportDeclaration, Node } from "oxc-parser";
import { nodesIn, parse } from "./parse.js";

/** `types` is an import that names only types, and `unused` one whose names no running code mentions. */
export type ImportSyntax = "static" | "dynamic" | "require" | "types" | "unused";

export interface WrittenImport {
  specifier: string;
  /** Where the specifier starts. */
  start: number;
  syntax: ImportSyntax;
}

/** The nodes that hold types, or bind imported names, and no code that runs. */
const NOT_RUN =
  /^(?:ImportDeclaration|TS(?:Type(?!Assertion)\w+|InterfaceDeclaration|ClassImplements|DeclareFunction))$/;

function namesThatRun(nodes: Node[]): Set<string> {
  const idle = new Set(nodesIn(nodes.filter(({ type }) => NOT_RUN.test(type))));
  const running = nodes.filter((node) => !idle.has(node));
  return new Set(
    running.flatMap((node) => (node.type === "Identifier" || node.type === "JSXIdentifier" ? node.name : [])),
  );
}

function syntaxOf({ importKind, specifiers }: ImportDeclaration, running: Set<string>): ImportSyntax {
  if (importKind === "type") return "types";
  return specifiers.length === 0 || specifiers.some(({ local }) => running.has(local.name)) ? "static" : "unused";
}

function sourceOf(
  node: Node,
  running: Set<string>,
): [source: Node | null | undefined, syntax: ImportSyntax] | undefined {
  switch (node.type) {
    case "ImportDeclaration":
      return [node.source, syntaxOf(node, running)];
    case "ExportNamedDeclaration":
    case "ExportAllDeclaration":
      return [node.source, node.exportKind === "type" ? "types" : "static"];
    case "ImportExpression":
      return [node.source, "dynamic"];
    case "TSImportType":
      return [node.source, "types"];
    case "TSImportEqualsDeclaration":
      if (node.moduleReference.type !== "TSExternalModuleReference") return undefined;
      return [node.moduleReference.expression, node.importKind === "type" ? "types" : "require"];
    case "CallExpression":
      return node.callee.type === "Identifier" && node.callee.name === "require"
        ? [node.arguments[0], "require"]
        : undefined;
    default:
      return undefined;
  }
}

/** A comment such as `@type {import("next").NextConfig}`. */
const IN_COMMENT = /(?:\bimport\(|@import\s[^@"']*\bfrom\s*)(["'])([^"'\n]+)\1/g;

/** Each import of a file whose specifier is spelled out. Undefined for text with a syntax error. */
export function importsIn(file: string, text: string): WrittenImport[] | undefined {
  const parsed = parse(file, text);
  if (!parsed) return undefined;
  const nodes = nodesIn([parsed.program]);
  const running = namesThatRun(nodes);
  const inCode = nodes.flatMap((node): WrittenImport[] => {
    const [source, syntax] = sourceOf(node, running) ?? [];
    if (!syntax || source?.type !== "Literal" || typeof source.value !== "string") return [];
    return [{ specifier: source.value, start: source.start, syntax }];
  });
  const docs = parsed.comments.filter(({ type, value }) => type === "Block" && value.startsWith("*"));
  const inDocs = docs.flatMap(({ value, start }) =>
    [...value.matchAll(IN_COMMENT)].map(
      ([, , specifier]): WrittenImport => ({ specifier: specifier!, start, syntax: "types" }),
    ),
  );
  return [...inCode, ...inDocs].sort((a, b) => a.start - b.start);
}
