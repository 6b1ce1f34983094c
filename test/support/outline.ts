import ts from "typescript";
import { expect } from "vitest";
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

/** Checks that our reader finds the declarations that the compiler's parser does. */
export function compare(path, text) {
  const file = ts.createSourceFile(path, text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  const source = new Source(path, text);
  expect(byReader(source.body).join("\n"), path).toBe(byCompiler(file.statements, file).join("\n"));
  if (path.endsWith(".d.ts")) expect(source.isModule, path).toBe(ts.isExternalModule(file));
}
