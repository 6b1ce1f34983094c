import { expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";

export const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join(" ");

/** A project whose own source is the package `lib`. */
export function source(files) {
  return { "package.json": { name: "lib", version: "1.0.0", type: "module", exports: "./src/index.ts" }, ...files };
}

/** Untyped JavaScript as the dependency `lib`. */
export function script(code) {
  return installed("lib", { "index.js": code }, { type: "module" });
}

/** Each row is a name, the declarations of `lib` or a project's files, the arguments, and phrases as for `expectPhrases`. */
export function pages(rows) {
  test.each(rows)("%s", async (_name, files, args, phrases) => {
    const text = await project(typeof files === "string" ? installed("lib", files) : files).text(...args.split(" "));
    expectPhrases(text, phrases);
    if (!args.includes("-d")) expect(text.length).toBeLessThanOrEqual(3200);
  });
}
