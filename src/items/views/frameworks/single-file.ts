import { ast } from "../../../compiler/native.js";
import { componentBehind } from "../../../util/file-kinds.js";

/** Whether a declaration is the one that stands in for a .vue, .svelte or .astro file as a whole. */
export function isStandIn(node: ast.Node | undefined): boolean {
  if (!node || !ast.isVariableDeclaration(node)) return false;
  const { fileName } = node.getSourceFile();
  return componentBehind(fileName) !== fileName && node.parent.parent.getFullText().includes("/*@at ");
}

function isCallOf(node: ast.Node | undefined, name: string): node is ast.CallExpression {
  return node !== undefined && ast.isCallExpression(node) && node.expression.getText() === name;
}

/** The type argument of Vue's `defineProps`, or the type that Svelte's `$props()` is given. */
function propsOfCall(node: ast.Node): ast.Node | undefined {
  if (isCallOf(node, "defineProps")) return node.typeArguments?.[0] ?? node;
  if (ast.isVariableDeclaration(node) && isCallOf(node.initializer, "$props"))
    return node.type ?? node.initializer.typeArguments?.[0];
  return ast.isFunctionLike(node) ? undefined : node.forEachChild(propsOfCall);
}

/** The node that has the type of a single-file component's props, where its script declares one. */
export function declaredProps(standIn: ast.Node): ast.Node | undefined {
  const file = standIn.getSourceFile();
  const name = componentBehind(file.fileName).endsWith(".astro") ? "Props" : "$$Props";
  const isType = (node: ast.Node): node is ast.InterfaceDeclaration =>
    ast.isInterfaceDeclaration(node) || ast.isTypeAliasDeclaration(node);
  return propsOfCall(file) ?? file.statements.filter(isType).find((node) => node.name.text === name)?.name;
}
