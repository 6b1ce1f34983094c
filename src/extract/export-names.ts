import { dirname, join } from "node:path";
import ts from "typescript";
import type { ExportNames, NamesJob } from "../model/job.js";
import { cached } from "../util/collections.js";
import { posix } from "../util/files.js";
import { type EntryPoints, JAVASCRIPT_FILE } from "./entry-points.js";
import { ImportResolver } from "./import-resolver.js";
import { parseFile } from "./program.js";
import { plainName } from "./symbols.js";

interface Outline {
  names: string[];
  /** Files whose exports this one passes on. */
  stars: string[];
}

const DECLARED_NAME = /[\p{ID_Start}$_][\p{ID_Continue}$]*(?=\??\s*[(<:=,}]|\s+(?:\{|extends\b|implements\b))/gu;
const COMMENT = /\/\*[\s\S]*?\*\/|^\s*\/\/.*$/gm;

function boundNames(name: ts.Node): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  const { elements = [] } = name as Partial<ts.BindingPattern>;
  return [...elements].flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

function namesIn(statement: ts.Statement): string[] {
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.exportClause;
    if (!clause || ts.isNamespaceExport(clause)) return clause ? [clause.name.text] : [];
    return clause.elements.flatMap(({ name, propertyName }) => [
      name.text,
      name.text === "default" ? (propertyName?.text ?? "") : "",
    ]);
  }
  if (ts.isExportAssignment(statement)) return ts.isIdentifier(statement.expression) ? [statement.expression.text] : [];
  // A declaration file exports what it does not mark, too.
  const isExported =
    statement.getSourceFile().isDeclarationFile ||
    /^export\b/.test(statement.getText().replace(/^@[\s\S]*?\n(?=export)/, ""));
  if (!isExported) return [];
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  const { name } = statement as { name?: ts.Node };
  return name ? boundNames(name) : [];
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

  namesOf(entry: string): string[] {
    const files = new Set([entry]);
    const names: string[][] = [];
    for (const file of files) {
      const outline = cached(this.outlines, file, () => this.outline(file));
      names.push(outline.names);
      for (const star of outline.stars) files.add(star);
    }
    return names.flat();
  }

  private outline(path: string): Outline {
    const text = this.entries.files.readFile(path) ?? "";
    const file = parseFile(path, text);
    const follow = (specifiers: string[]): string[] =>
      specifiers.flatMap((specifier) => this.resolver.resolve(specifier, path) ?? []);
    // Syntax cannot tell the exports of `export =`, CommonJS or globals, so there every declared name counts.
    const opaque =
      this.deep ||
      !ts.isExternalModule(file) ||
      file.statements.some(
        (node) =>
          (ts.isExportAssignment(node) && node.isExportEquals) ||
          (ts.isModuleDeclaration(node) && !/namespace/.test(node.getText().slice(0, 30))),
      );
    const stars = file.statements.flatMap((node) =>
      ts.isExportDeclaration(node) && !node.exportClause && node.moduleSpecifier
        ? [(node.moduleSpecifier as ts.StringLiteral).text]
        : [],
    );
    const names = file.statements.flatMap(namesIn);
    if (!opaque) return { names, stars: follow(stars) };

    const { importedFiles, referencedFiles } = ts.preProcessFile(text, true, JAVASCRIPT_FILE.test(path));
    const passedOn = importedFiles
      .map(({ fileName }) => fileName)
      .filter((name) => name.startsWith(".") || (!this.deep && text.length < 500));
    return {
      names: [...names, ...(text.replace(COMMENT, "").match(DECLARED_NAME) ?? [])],
      stars: [
        ...follow([...stars, ...passedOn]),
        ...referencedFiles.map(({ fileName }) => posix(join(dirname(path), fileName))),
      ],
    };
  }
}

export function readExportNames(job: NamesJob, entries: EntryPoints): ExportNames {
  const scanner = new NameScanner(entries, job.deep);
  const found = job.subpaths.flatMap((subpath) => {
    const entry = entries.find(subpath) ?? (subpath && job.target.type === "package" ? entries.find("") : undefined);
    const names = new Set(entry ? scanner.namesOf(entry.file).map((name) => plainName(name)) : []);
    return entry ? [[subpath, ` ${[...names].join(" ")} `]] : [];
  });
  return Object.fromEntries(found);
}
