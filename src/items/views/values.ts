import { ast, SymbolFlags, type Type, TypeFlags } from "../../compiler/native.js";
import type { Labelled } from "../../model/item.js";
import type { Draft, Graph } from "../checker/graph.js";
import { possibleTypes } from "../checker/object-types.js";
import { valueTypesOf } from "../checker/sides.js";
import { declarationsOf, splitName, writtenTypeOf } from "../checker/syntax.js";
import { choiceComment } from "../comments/comment-source.js";
import { bodyOf } from "../comments/comments.js";

// What authors say about single values, in places that the checker's types know nothing of.

const DEEPEST_ALIAS = 3;
const MOST_COMMENTED = 24;

/** A written type and those that it is a union of, followed through aliases. */
function writtenChoices(graph: Graph, node: ast.Node | undefined, depth = 0): ast.Node[] {
  if (!node) return [];
  if (ast.isUnionTypeNode(node)) return [node, ...node.types.flatMap((each) => writtenChoices(graph, each, depth))];
  if (ast.isParenthesizedTypeNode(node)) return writtenChoices(graph, node.type, depth);
  if (!ast.isTypeReferenceNode(node) || depth === DEEPEST_ALIAS) return [node];
  const symbol = graph.ask.resolve(graph.ask.symbolsAt([splitName(node.typeName)[1]])[0]);
  const isAlias = symbol && symbol.flags & SymbolFlags.TypeAlias && !graph.isBuiltIn(symbol);
  const alias = isAlias ? declarationsOf([symbol]).find(ast.isTypeAliasDeclaration) : undefined;
  return writtenChoices(graph, alias?.type, depth + 1);
}

/** The constants behind the values of `typeof Front | typeof Back`, or of `(typeof Side)[keyof typeof Side]`. */
export function constantNames(graph: Graph, written: ast.Node | undefined): Map<Type, string> {
  const pairs = writtenChoices(graph, written).flatMap((node): [Type, string][] => {
    if (ast.isTypeQueryNode(node)) return [[graph.ask.typesAt([node])[0]!, node.exprName.getText()]];
    const [query] = ast.isIndexedAccessTypeNode(node) ? writtenChoices(graph, node.objectType) : [];
    if (!query || !ast.isTypeQueryNode(query)) return [];
    const holder = graph.ask.typesAt([query])[0]!;
    const constants = holder.getNumberIndexType() ? [] : [...holder.getProperties()];
    return graph.ask.typesOf(constants).map((type, at) => [type, `${query.exprName.getText()}.${constants[at]!.name}`]);
  });
  return new Map(pairs.map(([type, name]) => [type.isLiteralType() ? (type.getRegularType() ?? type) : type, name]));
}

function literalComments(draft: Draft): Labelled[] {
  const { graph, subject } = draft;
  const written = subject.part?.node ?? writtenTypeOf(draft.declarations.find((node) => !ast.isFunctionLike(node)));
  return writtenChoices(graph, written)
    .filter(ast.isUnionTypeNode)
    .flatMap((union) =>
      union.types.flatMap((choice, at) => {
        const raw = ast.isLiteralTypeNode(choice) ? choiceComment(union, at) : undefined;
        const text = raw && graph.docs.parsed.parse(bodyOf(raw), graph.job.uncut)?.prose;
        return text ? [{ label: choice.getText(), text }] : [];
      }),
    );
}

function enumComments(draft: Draft): Labelled[] {
  const { graph } = draft;
  const types = valueTypesOf(draft).flatMap((type) => possibleTypes(graph, type));
  const members = types.filter(({ flags }) => flags & TypeFlags.EnumLike);
  return (members.length > 1 && members.length <= MOST_COMMENTED ? members : []).flatMap((type) => {
    const [node] = declarationsOf([type.getSymbol()!]);
    const doc = node && graph.docs.of(node, graph.job.uncut);
    const text = doc?.deprecated === undefined ? doc?.prose : `Deprecated: ${doc.deprecated}`;
    return text ? [{ label: graph.text.printed(type), text }] : [];
  });
}

/** The comment of each literal or enum member that an alias, an option or a parameter may be. */
export function valueComments(draft: Draft): Labelled[] {
  const [kind] = draft.item.kinds;
  return kind === "type" || kind === "property" ? [...literalComments(draft), ...enumComments(draft)] : [];
}
