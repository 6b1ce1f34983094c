import { ast, SymbolFlags, type TsSymbol, TypeFlags } from "../../compiler/native.js";
import type { Gap } from "../../model/item.js";
import { isLibFile } from "../../store/tracked-files.js";
import { uniqueBy } from "../../util/collections.js";
import { inNodeModules } from "../../util/files.js";
import type { Draft, Graph } from "./graph.js";
import { declarationsOf, fieldsOf, heritageOf, plainName, referenceIn, splitName, typeParametersIn } from "./syntax.js";

/** The names that the checker knows although nothing declares them. */
const INTRINSIC = /^(?:undefined|globalThis|arguments|const|this)$/;
const MOST_DECLARATIONS = 300;
const LONGEST_ALIAS_CHAIN = 16;

/** The `a` of the `a.b.c` that ends in `name`. */
function firstNameOf(name: ast.Node): ast.Node {
  const { parent } = name;
  const isQualified = parent && parent !== name && splitName(parent)[1] === name;
  let first = isQualified ? parent : name;
  for (let qualifier = splitName(first)[0]; qualifier; qualifier = splitName(first)[0]) first = qualifier;
  return first;
}

/** The module that the last import or re-export on a name's way says it comes from. */
function sourceOf({ checker, ask }: Graph, name: ast.Node): string | undefined {
  const first = firstNameOf(name);
  const importType = ast.findAncestor(first.parent, (above) => !ast.isQualifiedName(above));
  if (importType && ast.isImportTypeNode(importType)) return importType.argument.getText().slice(1, -1);

  const meaning = SymbolFlags.Type | SymbolFlags.Value | SymbolFlags.Namespace | SymbolFlags.Alias;
  let symbol = checker.resolveName(first.getText(), meaning, first) ?? ask.symbolsAt([first])[0];
  let from: string | undefined;
  for (let step = 0; symbol && symbol.flags & SymbolFlags.Alias && step < LONGEST_ALIAS_CHAIN; step++) {
    const statement = ast.findAncestor(declarationsOf([symbol])[0], ast.isStatement);
    from = /(?:from|require\()\s*["']([^"']+)["']/.exec(statement?.getText() ?? "")?.[1] ?? from;
    symbol = checker.getImmediateAliasedSymbol(symbol);
  }
  return from;
}

function resolveNames(graph: Graph, names: ast.Node[]): { targets: (TsSymbol | undefined)[]; gaps: Gap[] } {
  const targets = graph.ask.resolveAll(graph.ask.symbolsAt(names));
  const undeclared = names.filter((name, at) => !targets[at] && !INTRINSIC.test(name.getText()));
  // A key of a mapped type, such as the `div` of Radix's `typeof Primitive.div`, has no declaration and is known.
  const types = graph.ask.typesAt(undeclared);
  const missing = undeclared.filter((_name, at) => types[at]!.flags & TypeFlags.Any);
  const gaps = uniqueBy(missing, (name) => name.getText()).map((name) => ({
    name: name.getText(),
    from: sourceOf(graph, name),
  }));
  return { targets, gaps };
}

/** The references that decide which members a type has: not those inside its object literals and function types. */
function structuralReferences(node: ast.Node | undefined): ast.Node[] {
  if (!node || ast.isTypeLiteralNode(node) || ast.isFunctionOrConstructorTypeNode(node)) return [];
  if (referenceIn(node)) return [node];
  if (ast.isMappedTypeNode(node)) return structuralReferences(node.typeParameter.constraint);
  if (ast.isConditionalTypeNode(node)) return [node.trueType, node.falseType].flatMap(structuralReferences);
  const found: ast.Node[] = [];
  node.forEachChild((child) => void found.push(...structuralReferences(child)));
  return found;
}

function basesOf(declaration: ast.Node): ast.Node[] {
  if (ast.isTypeParameterDeclaration(declaration)) return structuralReferences(declaration.constraint);
  const clauses = heritageOf(declaration).filter(({ token }) => token === ast.SyntaxKind.ExtendsKeyword);
  const type =
    ast.isSourceFile(declaration) || ast.isFunctionLike(declaration) ? undefined : fieldsOf(declaration).type;
  return [...clauses.flatMap((clause): ast.Node[] => [...clause.types]), ...structuralReferences(type)];
}

/**
 * Walks what an item's members are built from: its bases, and the aliases on the way to them. Each name on the way is
 * one that a plugin may add to, and one that leads nowhere means that the members are not all known.
 * Returns the declarations on the way.
 */
export function walkFoundations(draft: Draft, symbols: TsSymbol[]): ast.Node[] {
  const { graph, subject } = draft;
  const seen = new Set<TsSymbol>();
  const walked: ast.Node[] = [];
  const enter = (symbol: TsSymbol): ast.Node[] => {
    graph.interest.names.add(plainName(symbol.name));
    if (seen.has(symbol) || seen.size > MOST_DECLARATIONS) return [];
    seen.add(symbol);
    const handles = symbol.declarations.filter(
      ({ path, kind }) =>
        kind !== ast.SyntaxKind.SourceFile && (!isLibFile(path) || graph.job.target.type === "globals"),
    );
    const declarations = handles.map((handle) => handle.resolve()!);
    walked.push(...declarations);
    return declarations.flatMap(basesOf);
  };
  const gaps: Gap[] = [];
  let references = [...structuralReferences(subject.part?.node), ...[...subject.symbols, ...symbols].flatMap(enter)];
  while (references.length > 0) {
    const named = references.filter((node) => ast.isIdentifier(splitName(referenceIn(node)!)[1]));
    const found = resolveNames(
      graph,
      named.map((node) => splitName(referenceIn(node)!)[1]),
    );
    gaps.push(...found.gaps);
    references = named.flatMap((node, at) => {
      const target = found.targets[at];
      if (!target) return [];
      // An alias such as `Omit`, or a holder such as `Promise`, passes on the members of its arguments.
      const passesOn = target.flags & SymbolFlags.TypeAlias || graph.isBuiltIn(target);
      const passed = passesOn
        ? ((node as ast.TypeReferenceNode).typeArguments ?? []).flatMap(structuralReferences)
        : [];
      return [...enter(target), ...passed];
    });
  }
  if (gaps.length > 0) draft.item.gaps = uniqueBy(gaps, ({ name }) => name);
  return walked;
}

/** The identifiers that an inferred type may come from: all that a value's own code names. */
function namesInCode(node: ast.Node): ast.Node[] {
  if (ast.isIdentifier(node)) return [node];
  if (ast.isPropertyAccessExpression(node)) return namesInCode(node.expression);
  const found: ast.Node[] = [];
  node.forEachChild((child) => {
    if (child !== fieldsOf(node).name || ast.isShorthandPropertyAssignment(node)) found.push(...namesInCode(child));
  });
  return found;
}

/** The imports that lead nowhere in some source, or in the source that it takes values from, however many files away. */
function failedImportsBehind(graph: Graph, declarations: ast.Node[]): Gap[] {
  const isCode = (node: ast.Node): boolean => !ast.isSourceFile(node) && !node.getSourceFile().isDeclarationFile;
  const seen = new Set<TsSymbol>();
  for (let code = declarations.filter(isCode); code.length > 0 && seen.size < MOST_DECLARATIONS; ) {
    const { targets, gaps } = resolveNames(graph, code.flatMap(namesInCode));
    const imported = gaps.filter(({ from }) => from);
    if (imported.length > 0) return imported;
    const fresh = targets.filter(
      (target): target is TsSymbol => target !== undefined && !seen.has(target) && Boolean(seen.add(target)),
    );
    const handles = fresh.flatMap((symbol) => symbol.declarations).filter(({ path }) => !inNodeModules(path));
    code = handles.map((handle) => handle.resolve()!).filter(isCode);
  }
  return [];
}

/** Notes the names in an item's signatures that lead nowhere, and those that made an inferred type `any`. */
export function noteUnresolved(draft: Draft): void {
  const { graph, item } = draft;
  const written = Object.values(draft.references).flatMap((references) => references.map(({ node }) => node));
  const named = written.filter((node) => !typeParametersIn(node.parent).includes(node.getText()));
  const hasFailed = draft.inferred.some(([, type]) => /\bunresolved\b/.test(graph.text.printed(type)));
  const imported = hasFailed ? failedImportsBehind(graph, draft.declarations) : [];
  const gaps = uniqueBy([...resolveNames(graph, named).gaps, ...imported], ({ name }) => name);
  if (gaps.length > 0) item.unresolved = gaps;
  if (imported.length > 0 && draft.inferred.some(([, type]) => type.isErrorType())) item.gaps ??= imported;
}
