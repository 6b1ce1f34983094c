declare module "typedoc/comment-parser" {
  import type { Comment } from "typedoc/browser";

  export function lexBlockComment(text: string): Generator<unknown>;
  export function parseComment(tokens: Generator<unknown>, file: object, context: object): Comment;
}
