import { ast } from "../../compiler/native.js";
import { declarationsOf } from "../../items/checker/syntax.js";
import { rawCommentOf } from "../../items/comments/comment-source.js";
import type { Described } from "../../model/change.js";
import { deprecationOf, docOf } from "../../model/describe.js";
import type { Binding } from "./bindings.js";

/** Tells from the raw comments, so that only the few items that pass need to be described. */
function mayBeDeprecated({ symbols, alias }: Binding): boolean {
  const nodes = declarationsOf(alias ? [...symbols, alias] : symbols);
  const hosts = nodes.flatMap((node) => (ast.isExportSpecifier(node) ? [node, node.parent.parent] : [node]));
  return hosts.some((node) => rawCommentOf(node)?.includes("@deprecated"));
}

function deprecatedOverloads({ item }: Described): number {
  return item.signatures.filter((each) => each.call && docOf(item, each)?.deprecated !== undefined).length;
}

/** What the new version deprecates that the old one did not, in a few words. */
export function newDeprecation(before: Binding, after: Binding): string | undefined {
  if (!mayBeDeprecated(after)) return undefined;
  const [old, now] = [before.describe(), after.describe()];
  if (deprecationOf(old.item, old.member) !== undefined) return undefined;
  if (deprecationOf(now.item, now.member) !== undefined) return "deprecated";
  return deprecatedOverloads(now) > deprecatedOverloads(old) ? "overload deprecated" : undefined;
}
