import { ast } from "../../compiler/native.js";
import type { Draft } from "../checker/graph.js";
import { valueTypesOf } from "../checker/sides.js";
import { fieldsOf } from "../checker/syntax.js";
import { tidy } from "../checker/written-text.js";
import { defaultPropsOf } from "./frameworks/jsx.js";

/** The function that an initializer is, or that it wraps, as `memo(forwardRef((props) => …))` does. */
function functionIn(node: ast.Node | undefined): ast.SignatureDeclaration | undefined {
  if (!node || ast.isFunctionLike(node)) return node as ast.SignatureDeclaration | undefined;
  return functionIn(ast.isCallExpression(node) ? node.arguments[0] : fieldsOf(node).initializer);
}

function patternDefaults(parameter: ast.Node | undefined): [string, ast.Node | undefined][] {
  const pattern = parameter && fieldsOf(parameter).name;
  const elements = pattern && ast.isObjectBindingPattern(pattern) ? pattern.elements : [];
  return elements.map(({ name, propertyName, initializer }) => [(propertyName ?? name)!.getText(), initializer]);
}

function propsDefaults(owner: Draft): [string, ast.Node | undefined][] {
  const assigned = valueTypesOf(owner).flatMap((type) => [...(defaultPropsOf(type)?.properties ?? [])]);
  return [
    ...patternDefaults(functionIn(owner.valueDeclarations()[0])?.parameters[0]),
    ...assigned
      .filter(ast.isPropertyAssignment)
      .map(({ name, initializer }): [string, ast.Node] => [name.getText(), initializer]),
  ];
}

/** Gives the members of a parameter or of props the defaults that the code of their `owner` has for them. */
export function addDefaults(part: Draft, owner: Draft): void {
  const { role, declaration } = part.subject.part!;
  const isCode = owner.declarations.some((node) => !node.getSourceFile().isDeclarationFile);
  if (!isCode) return;
  const defaults = new Map(role === "props" ? propsDefaults(owner) : patternDefaults(declaration));
  for (const member of part.item.members) {
    const value = defaults.get(member.name);
    if (value) member.default = tidy(value.getText());
  }
}
