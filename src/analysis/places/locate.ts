import { ast } from "../../compiler/native.js";
import { fieldsOf } from "../../items/checker/syntax.js";
import { command } from "../../model/command.js";
import { clip } from "../../model/describe.js";
import { failure, type TsgroxError } from "../../model/errors.js";
import type { SourcePlace } from "../../model/place.js";
import { asCall } from "./calls.js";

const NAMES_WIDTH = 200;

/** One line of a file. `label` is how the user names the file. */
export class Line {
  readonly start: number;
  readonly end: number;

  constructor(
    readonly file: ast.SourceFile,
    readonly label: string,
    readonly number: number,
  ) {
    const [start = file.text.length, end = file.text.length] = file.getLineStarts().slice(number - 1, number + 1);
    [this.start, this.end] = [start, end];
  }

  /** The nodes that start on it, in the order in which they are written. */
  nodes(): ast.Node[] {
    const found: ast.Node[] = [];
    const visit = (node: ast.Node): void => {
      if (node.end <= this.start || node.getStart() >= this.end) return;
      if (node.getStart() >= this.start) found.push(node);
      node.forEachChild(visit);
    };
    this.file.forEachChild(visit);
    return found;
  }

  names(): ast.Node[] {
    const isKey = (node: ast.Node): boolean => ast.isStringLiteral(node) && fieldsOf(node.parent).name === node;
    return this.nodes().filter(
      (node) =>
        node.end > node.pos && (ast.isMemberName(node) || node.kind === ast.SyntaxKind.ThisKeyword || isKey(node)),
    );
  }

  columnOf(node: ast.Node): number {
    return node.getStart() - this.start + 1;
  }

  failure(cause: string): TsgroxError {
    const names = [...new Set(this.names().map(nameOf))];
    const place = `${this.label}:${this.number}`;
    const remedy =
      names.length > 0
        ? `Its names are ${clip(names.join(", "), NAMES_WIDTH)}. Ask as in: ${command(`${place}:${names[0]}`)}`
        : "It has no names: pick another line.";
    return failure(`${place} ${cause}`, remedy);
  }
}

export function isDeclaredName(node: ast.Node): boolean {
  const { parent } = node;
  return fieldsOf(parent).name === node && !ast.isPropertyAccessExpression(parent) && !ast.isMetaProperty(parent);
}

export function nameOf(node: ast.Node): string {
  return ast.isStringLiteral(node) ? node.text : node.getText();
}

/** The names that a line declares. Parameters and the keys of objects count only where it has no others. */
export function declaredOn(line: Line): ast.Node[] {
  const declared = line.names().filter(isDeclaredName);
  const isLesser = ({ parent }: ast.Node): boolean =>
    ast.isTypeParameterDeclaration(parent) ||
    ast.isObjectLiteralExpression(parent.parent) ||
    ast.isTypeLiteralNode(parent.parent) ||
    ast.isJsxAttribute(parent) ||
    ast.isParameterDeclaration(ast.findAncestor(parent, (above) => !/Binding/.test(ast.SyntaxKind[above.kind]))!);
  const main = declared.filter((name) => !isLesser(name));
  return main.length > 0 ? main : declared;
}

/** The name at a column, else the expression or type that a sign there belongs to. A call's bracket stands for the call. */
function atColumn(line: Line, column: number): ast.Node {
  const position = line.start + column - 1;
  const length = line.file.text.slice(line.start, line.end).trimEnd().length;
  if (column > length) throw line.failure(`has no column ${column}: it ends at ${length}`);
  const token = ast.getTouchingToken(line.file, position);
  const isOnToken = token.getStart() <= position && position < token.end;
  const isMeant = (node: ast.Node): boolean => ast.isMemberName(node) || ast.isExpression(node) || ast.isTypeNode(node);
  const node = isOnToken ? [token, token.parent].find((each) => each && isMeant(each)) : undefined;
  if (!node) throw line.failure(`has no name, expression or type at column ${column}`);
  const callee = node === token ? undefined : asCall(node)?.callee;
  const meant = callee ?? node;
  return ast.isPropertyAccessExpression(meant) ? meant.name : meant;
}

/** What a place points at, and then the others that it might have meant. */
export function nodesAt(line: Line, { column, name }: SourcePlace): ast.Node[] {
  if (column !== undefined) return [atColumn(line, column)];
  const found = name === undefined ? declaredOn(line) : line.names().filter((node) => nameOf(node) === name);
  if (found.length > 0) return found;
  const exported = name === undefined ? line.nodes().find(ast.isExportAssignment) : undefined;
  if (exported) return [exported.expression];
  throw line.failure(name === undefined ? "declares nothing" : `has no name ${name}`);
}
