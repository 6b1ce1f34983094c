import ts from "typescript";
import { cached } from "../../util/collections.js";

/** A file, or the body of a namespace or a block: a place in which names are looked up. */
export interface Scope {
  file: ts.SourceFile;
  parent?: Scope;
  /** The module or namespace whose exports are visible here. */
  owner: Named;
  /** What is declared or imported here and not exported. */
  locals: Map<string, Named>;
  /** In a block or a script, the module that it adds to. Empty for the global scope. */
  host?: string;
}

export interface Declaration {
  node: ts.Node;
  scope: Scope;
  /** The statement around a variable, before which its comment is written. */
  variables?: ts.VariableStatement;
  /** For a member, the type parameters of the declarations around it. */
  outerParameters?: string[];
}

/** A way to name something: `path` is followed from the module `from`, or with none, looked up in `scope`. */
export interface Link {
  scope: Scope;
  from?: string;
  path: string[];
}

/** The link that an import or a re-export makes, and the nodes on which it may have a comment. */
export interface Alias extends Link {
  node: ts.Node;
  statement: ts.Node;
}

/** All that one name stands for in one scope. It plays the part of the compiler's symbol. */
export interface Named {
  name: string;
  declarations: Declaration[];
  alias?: Alias;
  exports?: Map<string, Named>;
  /** Its `export *` statements. */
  stars?: Link[];
  /** Its `export =` statement. */
  assigned?: Named;
  /** Set for a member of a type. */
  member?: { isStatic: boolean; owner: string };
}

export function newNamed(name: string): Named {
  return { name, declarations: [] };
}

/** The export of `owner` that is called `name`, which is added if there is none yet. */
export function ownExport(owner: Named, name: string): Named {
  owner.exports ??= new Map();
  return cached(owner.exports, name, () => newNamed(name));
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (node as ts.HasModifiers).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

/** The names of `a.b.c`. Empty for an expression that is no such chain. */
export function pathOf(node: ts.Node): string[] {
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isQualifiedName(node)) return [...pathOf(node.left), node.right.text];
  const before = ts.isPropertyAccessExpression(node) ? pathOf(node.expression) : [];
  return before.length > 0 ? [...before, (node as ts.PropertyAccessExpression).name.text] : [];
}

export function textOf(node: ts.Node | undefined): string | undefined {
  return (node as ts.Identifier | undefined)?.text;
}

/** The three things that a name can be at once, as bits. */
export const MEANING = { type: 1, value: 2, namespace: 4, any: 7 };

function meaningOf(node: ts.Node): number {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return MEANING.type;
  if (ts.isClassDeclaration(node) || ts.isEnumMember(node)) return MEANING.type | MEANING.value;
  if (ts.isModuleDeclaration(node) || ts.isSourceFile(node)) return MEANING.namespace | MEANING.value;
  return ts.isEnumDeclaration(node) ? MEANING.any : MEANING.value;
}

export function means({ declarations }: Named, meaning: number): boolean {
  return declarations.some(({ node }) => meaningOf(node) & meaning);
}

export function declares({ declarations }: Named, test: (node: ts.Node) => boolean): boolean {
  return declarations.some(({ node }) => test(node));
}
