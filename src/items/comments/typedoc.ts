import { FileRegistry, type JSONOutput, Serializer } from "typedoc/browser";
import { lexBlockComment, parseComment } from "typedoc/comment-parser";

// TypeDoc's main entry loads TypeScript 6, which takes longer than a whole first query. So the build cuts its comment
// parser out as "typedoc/comment-parser". test/items/comments.test.ts fails if an upgrade changes that parser's shape.

const ignore = (): void => {};

const CONTEXT = {
  config: {
    blockTags: new Set([
      "@default",
      "@defaultValue",
      "@deprecated",
      "@example",
      "@param",
      "@returns",
      "@see",
      "@since",
    ]),
    inlineTags: new Set(["@link", "@linkcode", "@linkplain", "@inheritDoc"]),
    // With no modifiers, text that follows `@internal` or `@beta` stays with its tag.
    modifierTags: new Set(),
    preservedTypeAnnotationTags: new Set(),
    jsDocCompatibility: { defaultTag: false, exampleTag: true, ignoreUnescapedBraces: true, inheritDocTag: true },
    validationOptions: {},
  },
  logger: { warn: ignore, validationWarning: ignore },
  files: new FileRegistry(),
};

const FILE = { fileName: "comment.d.ts", getLineAndCharacterOfPosition: () => ({ line: 0, character: 0 }) };
const serializer = new Serializer();

/** Parses the body of a doc comment into TypeDoc's JSON. */
export function commentJson(body: string): JSONOutput.Comment {
  const text = `/**\n * ${body.replaceAll("\n", "\n * ")}\n */`;
  return parseComment(lexBlockComment(text), FILE, CONTEXT).toObject(serializer);
}
