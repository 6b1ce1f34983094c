import { Context, type Converter, FileRegistry, type JSONOutput, Logger, ProjectReflection, Serializer } from "typedoc";
import type ts from "typescript";
import { parseFile } from "../program.js";

// The only file that touches TypeDoc. It reaches the comment parser through a converter context that holds
// nothing but settings, because an Application takes longer to start than most packages take to index.
// test/comments.test.ts fails if an upgrade changes that.

const SETTINGS: Converter["config"] = {
  blockTags: new Set(["@default", "@defaultValue", "@deprecated", "@example", "@param", "@returns", "@see", "@since"]),
  inlineTags: new Set(["@link", "@linkcode", "@linkplain", "@inheritDoc"]),
  // With no modifiers, text that follows `@internal` or `@beta` stays with its tag.
  modifierTags: new Set(),
  preservedTypeAnnotationTags: new Set(),
  jsDocCompatibility: { defaultTag: false, exampleTag: true, ignoreUnescapedBraces: true, inheritDocTag: true },
  suppressCommentWarningsInDeclarationFiles: true,
  useTsLinkResolution: false,
  commentStyle: "jsdoc",
  validationOptions: {} as Converter["config"]["validationOptions"],
};

const converter = { config: SETTINGS, application: { logger: new Logger() } } as unknown as Converter;
const serializer = new Serializer();
const context = new Context(converter, [], new ProjectReflection("comments", new FileRegistry()));
context.setActiveProgram({ getTypeChecker: () => undefined } as unknown as ts.Program);

/** Parses the body of a doc comment into TypeDoc's JSON. */
export function commentJson(body: string): JSONOutput.Comment | undefined {
  const text = `/**\n * ${body.replaceAll("\n", "\n * ")}\n */;`;
  return context.getNodeComment(parseFile("comment.d.ts", text).statements[0]!, false)?.toObject(serializer);
}
