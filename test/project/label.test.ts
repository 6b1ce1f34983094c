import { expect, test } from "vitest";
import { installed, project } from "../support/project.js";

function large(version) {
  const subpaths = Array.from({ length: 2000 }, (_none, at) => [`./part${at}`, `./part${at}.d.ts`]);
  const exports = { ".": "./index.d.ts", ...Object.fromEntries(subpaths) };
  return installed("lib", "export declare const one: 1;", { version, exports });
}

test("the version in a large package.json is stored, and follows an upgrade", async () => {
  const app = project(large("1.0.0")).withEmptyCache();
  expect(await app.text("lib.one")).toContain("(lib 1.0.0)");
  expect(app.entries().filter(({ type }) => type === "label")).toHaveLength(1);
  expect(await app.text("lib.one")).toContain("(lib 1.0.0)");
  app.write(large("1.0.1"));
  expect(await app.text("lib.one")).toContain("(lib 1.0.1)");
});
