import ts from "typescript";
import { isAssignment } from "../../items/javascript/syntax.js";

/** What gives a name its meaning in a scope. */
export type Binding = ts.VariableDeclaration | ts.FunctionDeclaration | ts.ClassDeclaration | ts.ParameterDeclaration;

const tables = new WeakMap<ts.Node, Map<string, Binding>>();

function declaredBy(statement: ts.Statement): readonly Binding[] {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
  return ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement) ? [statement] : [];
}

function declaredIn(scope: ts.Node): readonly Binding[] {
  if (ts.isFunctionLike(scope)) return scope.parameters;
  const hasStatements = ts.isBlock(scope) || ts.isSourceFile(scope) || ts.isModuleBlock(scope);
  return hasStatements ? scope.statements.flatMap(declaredBy) : [];
}

/** `{ a, b: [c] }` declares `a` and `c`. */
function namesIn(name: ts.BindingName | undefined): string[] {
  if (!name || ts.isIdentifier(name)) return name ? [name.text] : [];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesIn(element.name) : []));
}

function tableOf(scope: ts.Node): Map<string, Binding> {
  if (!tables.has(scope)) {
    const named = declaredIn(scope).flatMap((node) => namesIn(node.name).map((name) => [name, node] as const));
    tables.set(scope, new Map(named));
  }
  return tables.get(scope)!;
}

/** The nearest declaration of a name, by syntax alone. An import or a global has none. */
export function bindingOf(name: ts.Identifier): Binding | undefined {
  for (let above = name.parent; above; above = above.parent) {
    const binding = tableOf(above).get(name.text);
    if (binding) return binding;
  }
  return undefined;
}

/** Whether a variable is picked from an object, as CommonJS does to import it. */
export function isDestructured(binding: Binding): boolean {
  return ts.isVariableDeclaration(binding) && !ts.isIdentifier(binding.name);
}

/** The value that a variable starts with. */
export function initialValueOf(name: ts.Identifier): ts.Expression | undefined {
  const binding = bindingOf(name);
  return binding && ts.isVariableDeclaration(binding) && !isDestructured(binding) ? binding.initializer : undefined;
}

/** The one statement beside `var a;` that gives `a` its value. */
export function soleAssignmentTo(binding: Binding): ts.BinaryExpression | undefined {
  if (!ts.isVariableDeclaration(binding) || binding.initializer) return undefined;
  const name = binding.name.getText();
  const { statements } = binding.parent.parent.parent as ts.BlockLike;
  const [only, other] = statements
    .flatMap((statement) => (ts.isExpressionStatement(statement) ? statement.expression : []))
    .filter(isAssignment)
    .filter(({ left }) => ts.isIdentifier(left) && left.text === name);
  return other ? undefined : only;
}

export function functionAround(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node.parent, ts.isFunctionLike);
}
