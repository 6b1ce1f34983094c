import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { Source } from "../../src/items/outline/reader/source.js";

/** The name and the end of each declaration and member, at any depth of namespaces and blocks. */
function byReader({ declarations }) {
  return declarations.flatMap((node) => [
    node.name ?? "",
    ...(node.members ?? []).map(({ name = "", end }) => `${name} ${end}`),
    ...(node.body ? byReader(node.body) : []),
  ]);
}

function memberName(member, file) {
  if (ts.isConstructorDeclaration(member) || ts.isConstructSignatureDeclaration(member)) return "constructor";
  const { name } = member;
  if (!name || !ts.isComputedPropertyName(name)) return name?.text ?? "";
  return ts.isStringLiteral(name.expression) ? name.expression.text : name.getText(file).replace(/\s/g, "");
}

function byCompiler(statements, file) {
  return statements.flatMap((node) => {
    if (ts.isVariableStatement(node)) return node.declarationList.declarations.map(({ name }) => name.text);
    const isTransfer =
      ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node) || ts.isNamespaceExportDeclaration(node);
    if (!ts.isDeclarationStatement(node) || isTransfer || ts.isExportDeclaration(node) || ts.isExportAssignment(node))
      return [];
    const members = (node.members ?? []).filter((member) => !ts.isSemicolonClassElement(member));
    return [
      node.flags & ts.NodeFlags.GlobalAugmentation ? "" : (node.name?.text ?? ""),
      ...members.map((member) => `${memberName(member, file)} ${member.end}`),
      ...(ts.isModuleDeclaration(node) && node.body ? byCompiler(node.body.statements ?? [node.body], file) : []),
    ];
  });
}

function compare(path, text) {
  const file = ts.createSourceFile(path, text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  const source = new Source(path, text);
  expect(byReader(source.body).join("\n"), path).toBe(byCompiler(file.statements, file).join("\n"));
  if (path.endsWith(".d.ts")) expect(source.isModule, path).toBe(ts.isExternalModule(file));
}

describe("the reader of declaration files agrees with TypeScript's parser on", () => {
  test.each([
    [
      "members parted by line breaks alone",
      "interface A {\n a: B\n [c]: D\n (e: 1): F\n <G>(h: G): void\n is: 1\n extends: 2\n}",
    ],
    [
      "members called as modifiers are",
      "declare class A { readonly; static(): void; get?: 1; static readonly set: 2; get new(): 3 }",
    ],
    [
      "conditional and inferred types",
      "interface A { b: C extends (infer D extends E)[] ? (f: D) => G extends H ? 1 : 2 : new () => I; j: 1 }",
    ],
    [
      "brackets in strings, templates and comments",
      // biome-ignore lint/suspicious/noTemplateCurlyInString: the template is that of a type.
      'interface A { b(c: ")", /* ) */ d: `)${E<"}">}//`): void; f: G<() => H>; i: 1 }',
    ],
    ["enums that shift bits", "declare enum A { B = 1 << 2, C = (B >> 1) | 4, 'd-e' = -1e-7 }"],
    ["predicates and negative literals", "interface A { b(c: unknown): asserts c is -1; d(): this is E; f: -2n }"],
    [
      "every form of import and export",
      'import type, { type as as, type g } from "a"; import b = require("b"); import c = b.d; export * as e from "e" with { type: "json" }; export default class {} export as namespace F;',
    ],
    [
      "nested namespaces and blocks",
      'declare namespace a.b { const c: 1, d: 2 } declare module "e"; declare module "f" { global { var g: 1 } }',
    ],
  ])("%s", (_name, text) => compare("case.d.ts", text));

  test.each([process.env.TSGROX_TEST_CORPUS, process.env.TSGROX_TEST_APP])("every declaration file in %s", (dir) => {
    const files = readdirSync(dir, { recursive: true }).filter((file) => /\.d\.[cm]?ts$/.test(file));
    expect(files.length).toBeGreaterThan(1000);
    for (const file of files) compare(file, readFileSync(join(dir, file), "utf8").replace(/^\uFEFF/, ""));
  });
});
