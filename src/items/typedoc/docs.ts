import { type CommentDisplayPart, type JSONOutput, type Reflection, SignatureReflection } from "typedoc/browser";
import type { Doc } from "../../model/item.js";
import { docOfJson } from "../comments/comments.js";

const SYMBOL_PATH = /^[\w$]+(?:[.#][\w$]+)*$/;

/** Once TypeDoc has resolved a link, its text is the label alone. */
function resolved(part: CommentDisplayPart): JSONOutput.CommentDisplayPart {
  if (part.kind !== "inline-tag") return { kind: "text", text: part.text };
  const label = part.text.trim();
  if (part.target === undefined) return { kind: "inline-tag", tag: part.tag, text: label };
  if (typeof part.target === "string") return { kind: "text", text: `[${label}](${part.target})` };
  return { kind: "text", text: SYMBOL_PATH.test(label) ? `\`${label}\`` : label };
}

/** A document or readme as Markdown. */
export function markdownOf(parts: readonly CommentDisplayPart[]): string {
  return parts
    .map(resolved)
    .map(({ kind, text }) => (kind === "inline-tag" ? `\`${text}\`` : text))
    .join("");
}

function tagsFor(tag: `@${string}`, parameters: Reflection[] = []): JSONOutput.CommentTag[] {
  return parameters.flatMap(({ name, comment }) =>
    comment ? [{ tag, name, content: comment.summary.map(resolved) }] : [],
  );
}

/** TypeDoc moves each `@param` and `@typeParam` to its parameter, and here they come back. */
function parameterTags(reflection: Reflection): JSONOutput.CommentTag[] {
  if (reflection instanceof SignatureReflection)
    return [...tagsFor("@typeParam", reflection.typeParameters), ...tagsFor("@param", reflection.parameters)];
  return reflection.isDeclaration() ? tagsFor("@typeParam", reflection.typeParameters) : [];
}

/** One comment out of those of `reflections`, such as a property and the signature of its function type. */
export function docOf(...reflections: Reflection[]): Doc | undefined {
  const comments = reflections.flatMap(({ comment }) => comment ?? []);
  const blockTags = [
    ...comments
      .flatMap((comment) => comment.blockTags)
      .map(({ tag, name, content }) => ({ tag, name, content: content.map(resolved) })),
    ...reflections.flatMap(parameterTags),
  ];
  if (comments.length + blockTags.length === 0) return undefined;
  const summary = comments.findLast((comment) => comment.summary.length > 0)?.summary.map(resolved) ?? [];
  const modifierTags = [...new Set(comments.flatMap((comment) => [...comment.modifierTags]))];
  return docOfJson({ summary, blockTags, modifierTags });
}
