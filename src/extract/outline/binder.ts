import ts from "typescript";
import { cached } from "../../util/collections.js";
import {
  type Alias,
  type Declaration,
  hasModifier,
  type Named,
  newNamed,
  ownExport,
  pathOf,
  type Scope,
  textOf,
} from "./symbols.js";

/** Gives the export that a declaration of this name is merged into. */
export type Slots = (name: string) => Named;

/** Whether this is a `declare global` or a `declare module "name"`, which declares nothing where it stands. */
export function isBlock(node: ts.Node): node is ts.ModuleDeclaration {
  if (!ts.isModuleDeclaration(node)) return false;
  return ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}

export function statementsOf({ body }: ts.ModuleDeclaration): readonly ts.Node[] {
  if (!body) return [];
  return ts.isModuleBlock(body) ? body.statements : [body];
}

/** Files the declarations, imports and exports of one scope under their names. */
class Binder {
  /** A declaration file exports even what it does not mark, unless it has a list of exports. */
  private readonly exportsAll: boolean;

  constructor(
    private readonly scope: Scope,
    statements: readonly ts.Node[],
    private readonly slots: Slots,
  ) {
    this.exportsAll = !statements.some((node) => ts.isExportDeclaration(node) || ts.isExportAssignment(node));
  }

  bind(statement: ts.Node): void {
    if (ts.isImportDeclaration(statement)) this.bindImport(statement);
    else if (ts.isImportEqualsDeclaration(statement)) this.bindImportEquals(statement);
    else if (ts.isExportDeclaration(statement)) this.bindExport(statement);
    else if (ts.isExportAssignment(statement)) this.bindAssignment(statement);
    else if (ts.isVariableStatement(statement)) this.bindVariables(statement);
    else if (!isBlock(statement) && !ts.isNamespaceExportDeclaration(statement)) this.bindDeclaration(statement);
  }

  private local(name: string): Named {
    return cached(this.scope.locals, name, () => newNamed(name));
  }

  private declare(name: string | undefined, statement: ts.Node, declaration: Declaration): Named | undefined {
    const named = this.slotOf(name, statement);
    named?.declarations.push(declaration);
    return named;
  }

  private slotOf(name: string | undefined, statement: ts.Node): Named | undefined {
    if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) {
      const named = this.slots("default");
      if (name) this.scope.locals.set(name, Object.assign(named, { name }));
      return named;
    }
    if (name === undefined) return undefined;
    return this.exportsAll || hasModifier(statement, ts.SyntaxKind.ExportKeyword) ? this.slots(name) : this.local(name);
  }

  private bindDeclaration(node: ts.Node): void {
    const { scope } = this;
    const named = this.declare(textOf((node as ts.DeclarationStatement).name), node, { node, scope });
    if (!named) return;
    if (ts.isModuleDeclaration(node))
      bind({ ...scope, parent: scope, owner: named, locals: new Map() }, statementsOf(node));
    if (!ts.isEnumDeclaration(node)) return;
    for (const member of node.members)
      ownExport(named, textOf(member.name) ?? "").declarations.push({ node: member, scope });
  }

  private bindVariables(statement: ts.VariableStatement): void {
    for (const node of statement.declarationList.declarations)
      this.declare(textOf(node.name), statement, { node, scope: this.scope, variables: statement });
  }

  private alias(statement: ts.Node, node: ts.Node, from: string | undefined, path: string[]): Alias {
    return { scope: this.scope, statement, node, from, path };
  }

  private bindImport(statement: ts.ImportDeclaration): void {
    const { name, namedBindings } = statement.importClause ?? {};
    const add = (local: ts.Identifier, path: string[]): void => {
      this.local(local.text).alias = this.alias(statement, local, textOf(statement.moduleSpecifier), path);
    };
    if (name) add(name, ["default"]);
    if (!namedBindings) return;
    if (ts.isNamespaceImport(namedBindings)) add(namedBindings.name, []);
    else for (const each of namedBindings.elements) add(each.name, [(each.propertyName ?? each.name).text]);
  }

  private bindImportEquals(node: ts.ImportEqualsDeclaration): void {
    const { name, moduleReference } = node;
    const from = ts.isExternalModuleReference(moduleReference) ? textOf(moduleReference.expression) : undefined;
    const alias = this.alias(node, node, from, pathOf(moduleReference));
    this.local(name.text).alias = alias;
    if (hasModifier(node, ts.SyntaxKind.ExportKeyword)) this.slots(name.text).alias = alias;
  }

  private bindExport(statement: ts.ExportDeclaration): void {
    const { scope } = this;
    const { exportClause } = statement;
    const from = textOf(statement.moduleSpecifier);
    if (!exportClause) {
      scope.owner.stars ??= [];
      scope.owner.stars.push({ scope, from, path: [] });
    } else if (ts.isNamespaceExport(exportClause)) {
      ownExport(scope.owner, exportClause.name.text).alias = this.alias(statement, statement, from, []);
    } else {
      for (const each of exportClause.elements) {
        const path = [(each.propertyName ?? each.name).text];
        ownExport(scope.owner, each.name.text).alias = this.alias(statement, each, from, path);
      }
    }
  }

  private bindAssignment(node: ts.ExportAssignment): void {
    const alias = this.alias(node, node, undefined, pathOf(node.expression));
    if (node.isExportEquals) this.scope.owner.assigned = { ...newNamed("default"), alias };
    else ownExport(this.scope.owner, "default").alias = alias;
  }
}

/** Fills a scope, and its owner's exports, from its statements. Blocks are left to the caller. */
export function bind(
  scope: Scope,
  statements: readonly ts.Node[],
  slots: Slots = (name) => ownExport(scope.owner, name),
): void {
  const binder = new Binder(scope, statements, slots);
  for (const statement of statements) binder.bind(statement);
}
