import type { Host } from "../../compiler/host.js";
import { ast, type Program } from "../../compiler/native.js";
import { loadProgram } from "../../compiler/program.js";
import { fieldsOf, plainName } from "../../items/checker/syntax.js";
import { projectRecipe } from "../../items/modules/program-facts.js";
import type { ReferencesJob } from "../../model/job.js";
import type { Reference } from "../../model/mend.js";
import { uniqueBy } from "../../util/collections.js";
import { componentBehind, DECLARATION_FILE } from "../../util/file-kinds.js";
import { isDeclaredName } from "./locate.js";
import { scopesOf } from "./programs.js";

type Item = ReferencesJob["item"];

function declaredNameOf(node: ast.Node): ast.Node | undefined {
  if (ast.isConstructorDeclaration(node))
    return node.getChildren().find(({ kind }) => kind === ast.SyntaxKind.ConstructorKeyword);
  const { name } = fieldsOf(node);
  return name && isDeclaredName(name) ? name : undefined;
}

/** The outermost declaration of an item that starts on a line, by its name. One that has none goes by `default`. */
function nameAt(file: ast.SourceFile, line: number, { names }: Item): ast.Node | undefined {
  const [from = 0, to = file.text.length] = file.getLineStarts().slice(line - 1, line + 1);
  const nodes: ast.Node[] = [file];
  for (const node of nodes) {
    const name = declaredNameOf(node);
    if (name && node.getStart() >= from && names.includes(plainName(name.getText()).replace(/^["']|["']$/g, "")))
      return name;
    node.forEachChild((child) => void (child.end > from && child.getStart() < to && nodes.push(child)));
  }
  return (
    nodes
      .flatMap((node) => (node === file || node.getStart() < from ? [] : node.getChildren()))
      .find(isDefaultKeyword) ?? nodes.flatMap((node) => node.getModifiers() ?? []).find(isDefaultKeyword)
  );
}

function isDefaultKeyword({ kind }: ast.Node): boolean {
  return kind === ast.SyntaxKind.DefaultKeyword;
}

function referenceAt(node: ast.Node, files: Host): Reference[] {
  const source = node.getSourceFile();
  const file = componentBehind(source.fileName);
  const { line, character } = source.getLineAndCharacterOfPosition(node.getStart());
  const written = files.readFile(file) ?? "";
  // What stands below a component's own text is ours.
  if (node.getStart() >= written.length) return [];
  const [from, to] = source.getLineStarts().slice(line, line + 2);
  const isImport = ast.findAncestor(node, ast.isImportDeclaration) !== undefined;
  return [{ file, line: line + 1, column: character + 1, text: written.slice(from, to).trim(), isImport }];
}

/** The specifiers in `own` files that lead to a module. */
function importsOf(program: Program, own: string[], declared: Set<string>): ast.Node[] {
  const specifiers = own.flatMap((file) => program.getSourceFile(file)!.imports.filter(({ pos }) => pos >= 0));
  const modules = program.getProject().checker.getSymbolAtLocation(specifiers);
  const isItem = (handle: { path: string; resolve(): ast.Node | undefined }): boolean => {
    const node = [...declared].some((key) => key.startsWith(`${componentBehind(handle.path)}:`)) && handle.resolve();
    if (!node) return false;
    const line = ast.isSourceFile(node) ? 0 : node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line;
    return ast.isSourceFile(node) || declared.has(`${handle.path}:${line + 1}`);
  };
  return specifiers.filter((_node, at) => modules[at]?.declarations.some(isItem));
}

/** Undefined where the program has the item's file, and the item cannot be told in it. */
function nodesNaming(program: Program, fileNames: Set<string>, own: string[], item: Item): ast.Node[] | undefined {
  const isComponent = item.declarations.some(({ file }) =>
    own.some((each) => each !== file && componentBehind(each) === file),
  );
  if (item.isModule)
    return importsOf(program, own, new Set(item.declarations.map(({ file, first }) => `${file}:${first}`)));
  const starts = item.declarations.flatMap(({ file, first }) => {
    // Files that `require` a package get the twin of the declarations that the others import.
    const twins = ["ts", "mts", "cts"].map((ending) => file.replace(DECLARATION_FILE, `.d.${ending}`));
    const loaded = [...new Set(twins)].filter((each) => fileNames.has(each));
    const names = loaded.length > 0 ? loaded : own.filter((each) => componentBehind(each) === file);
    return names.map((name) => {
      const source = program.getSourceFile(name)!;
      const ofComponent = isComponent ? source.statements.findLast(ast.isExportAssignment)?.expression : undefined;
      return nameAt(source, first, item) ?? ofComponent;
    });
  });
  const names = starts.filter((node) => node !== undefined);
  if (names.length === 0) return starts.length === 0 ? [] : undefined;
  const { languageService, checker } = program.getProject();
  const symbols = checker.getSymbolAtLocation(names);
  const isOwn = new Set(own);
  return uniqueBy(names, (node) => symbols[names.indexOf(node)] ?? node)
    .flatMap((node) => languageService.getReferencedSymbolsForNode(node, node.getStart()))
    .flatMap(({ references }) => references.filter(({ path }) => isOwn.has(path)))
    .flatMap((handle) => handle.resolve() ?? [])
    .filter((node) => !names.includes(node));
}

/** Where the project's files name an item, by the compiler's references. Null where that cannot be told. */
export function findReferences(job: ReferencesJob, files: Host): Reference[] | null {
  const found: Reference[] = [];
  for (const { config, dir, additions } of scopesOf(job, files)) {
    const loaded = loadProgram(files.compiler, projectRecipe(config, { ...job.target, dir }, files), { additions });
    loaded.ask({ additions });
    const nodes = nodesNaming(loaded.program, loaded.fileNames, loaded.localFiles(), job.item);
    files.adopt(loaded.files.stamps);
    if (!nodes) return null;
    found.push(...nodes.flatMap((node) => referenceAt(node, files)));
  }
  return uniqueBy(found, ({ file, line, column }) => `${file}:${line}:${column}`);
}
