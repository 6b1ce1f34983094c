import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { Lexer } from "marked";
import { expect, test } from "vitest";
import { asciiMarkedSource } from "../../scripts/ascii-marked.mjs";
import { HELD } from "../../src/items/comments/markdown.js";
import { tempDir } from "../support/project.js";

test("the copy of marked without Unicode classes reads ASCII as the original does", async () => {
  const file = join(tempDir(), "marked.mjs");
  const source = asciiMarkedSource().replace(/^\/\/# sourceMappingURL.*/m, "");
  expect(source).not.toContain("\\p{");
  writeFileSync(file, source);
  const copy = await import(file);
  const marks = fc.constantFrom("*", "**", "_", "__", "~", "~~", " ", "\n", "word", HELD);
  const piece = fc.oneof(marks, marks, fc.string({ unit: "binary-ascii", minLength: 1, maxLength: 1 }));
  fc.assert(
    fc.property(fc.array(piece, { size: "medium" }), (pieces) => {
      const text = pieces.join("");
      expect(copy.Lexer.lex(text, { gfm: true })).toEqual(Lexer.lex(text, { gfm: true }));
    }),
    { numRuns: 3000 },
  );
});
