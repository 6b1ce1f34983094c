import { dirname, join } from "node:path";
import ts from "typescript";
import type { ExportNames, NamesJob } from "../../model/job.js";
import { cached } from "../../util/collections.js";
import { posix } from "../../util/files.js";
import { plainName } from "../symbols.js";
import { type EntryPoints, JAVASCRIPT_FILE } from "./entry-points.js";
import { ImportResolver } from "./import-resolver.js";

interface Outline {
  names: string[];
  /** Files whose names this one passes on. */
  passed: string[];
}

/** Comments are most of a declaration file, and the parser is slower to skip them than this is. */
const DOC_COMMENT = /^[ \t]*\/\*\*[^*]*\*+(?:[^/*][^*]*\*+)*\//gm;

function isExported(node: ts.Statement): boolean {
  return (
    ts.canHaveModifiers(node) && (ts.getModifiers(node) ?? []).some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)
  );
}

function nameOf(node: ts.Node): string | undefined {
  const { name } = node as ts.NamedDeclaration;
  return name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) ? name.text : undefined;
}

function boundNames(node: ts.Node): string[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(boundNames);
  const { name } = node as ts.NamedDeclaration;
  const isPattern = name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name));
  return isPattern ? [...name.elements].flatMap(boundNames) : [nameOf(node) ?? ""];
}

function exportedNames(node: ts.Statement, file: ts.SourceFile): string[] {
  if (ts.isExportAssignment(node)) return ts.isIdentifier(node.expression) ? [node.expression.text] : [];
  if (ts.isExportDeclaration(node)) {
    const clause = node.exportClause;
    if (!clause || ts.isNamespaceExport(clause)) return clause ? [clause.name.text] : [];
    return clause.elements.map(
      ({ name, propertyName }) => (name.text === "default" ? (propertyName ?? name) : name).text,
    );
  }
  if (
    ts.isModuleDeclaration(node) &&
    node.flags & ts.NodeFlags.GlobalAugmentation &&
    node.body &&
    ts.isModuleBlock(node.body)
  ) {
    return node.body.statements.flatMap(boundNames);
  }
  // A declaration file exports what it does not mark too, and declares the name of its default export.
  return file.isDeclarationFile || isExported(node) ? boundNames(node) : [];
}

/** Every name that a file declares or assigns, at any depth. */
function declaredNames(file: ts.SourceFile): string[] {
  const names: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isParameter(node) && !node.modifiers) return;
    if (ts.isBinaryExpression(node) && ts.isPropertyAccessExpression(node.left)) names.push(node.left.name.text);
    else if (ts.isCallExpression(node) && node.arguments[1] && ts.isStringLiteral(node.arguments[1]))
      names.push(node.arguments[1].text);
    else if (!ts.isPropertyAccessExpression(node) && !ts.isTypeParameterDeclaration(node))
      names.push(nameOf(node) ?? "");
    node.forEachChild(visit);
  };
  visit(file);
  return names;
}

/** Reads export names from syntax alone, at a small part of an index's cost, to tell which modules are worth one. */
class NameScanner {
  private readonly outlines = new Map<string, Outline>();
  private readonly resolver: ImportResolver;

  constructor(
    private readonly entries: EntryPoints,
    private readonly deep: boolean,
  ) {
    this.resolver = new ImportResolver(entries);
  }

  namesOf(entry: string): Set<string> {
    const files = new Set([entry]);
    const names = new Set<string>();
    for (const file of files) {
      const outline = cached(this.outlines, file, () => this.outline(file));
      for (const name of outline.names) names.add(name);
      for (const other of outline.passed) files.add(other);
    }
    return names;
  }

  private outline(path: string): Outline {
    const whole = this.entries.files.readFile(path) ?? "";
    const isJavaScript = JAVASCRIPT_FILE.test(path);
    const text = isJavaScript ? whole : whole.replace(DOC_COMMENT, "");
    const file = ts.createSourceFile(path, text, {
      languageVersion: ts.ScriptTarget.ESNext,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    });
    const follow = (specifiers: string[]): string[] =>
      specifiers.flatMap((specifier) => this.resolver.resolve(specifier, path) ?? []);
    const stars = file.statements.flatMap((node) =>
      ts.isExportDeclaration(node) && !node.exportClause && node.moduleSpecifier
        ? [(node.moduleSpecifier as ts.StringLiteral).text]
        : [],
    );
    const typedefs = isJavaScript ? (text.match(/(?<=@typedef\s+(?:\{.*\}\s*)?|@callback\s+)[\w$]+/g) ?? []) : [];
    const names = [...file.statements.flatMap((node) => exportedNames(node, file)), ...typedefs];
    const isOwnBlock = (node: ts.Statement): boolean =>
      ts.isModuleDeclaration(node) &&
      ts.isStringLiteral(node.name) &&
      (node.name.text.startsWith(".") || node.name.text.startsWith(this.entries.target.name));
    // Syntax cannot tell the exports of `export =`, CommonJS or globals, so there every declared name counts.
    const isAssigned = file.statements.some((node) => ts.isExportAssignment(node) && node.isExportEquals);
    if (!this.deep && !isAssigned && ts.isExternalModule(file) && !file.statements.some(isOwnBlock)) {
      return { names: names.map(plainName), passed: follow(stars) };
    }

    const { importedFiles, referencedFiles } = ts.preProcessFile(text, true, isJavaScript);
    const isRelay = !this.deep && text.length < 500;
    const imported = importedFiles.map(({ fileName }) => fileName).filter((name) => name.startsWith(".") || isRelay);
    return {
      names: [...new Set([...names, ...declaredNames(file)])].map(plainName),
      passed: [
        ...follow([...stars, ...imported]),
        ...referencedFiles.map(({ fileName }) => posix(join(dirname(path), fileName))),
      ],
    };
  }
}

export function readExportNames(job: NamesJob, entries: EntryPoints): ExportNames {
  const scanner = new NameScanner(entries, job.deep);
  const found = job.subpaths.flatMap((subpath) => {
    const entry = entries.find(subpath) ?? (subpath && job.target.type === "package" ? entries.find("") : undefined);
    return entry ? [[subpath, ` ${[...scanner.namesOf(entry.file)].filter(Boolean).join(" ")} `]] : [];
  });
  return Object.fromEntries(found);
}
