import { win32 } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";

// On Windows our folders have backslashes, and the compiler's files have forward slashes.
const APP = "C:\\work\\app";
let files;
let aliases;
let packages;

beforeAll(async () => {
  vi.resetModules();
  vi.doMock("node:path", () => ({ ...win32, default: win32 }));
  files = await import("../../src/util/files.js");
  aliases = await import("../../src/project/aliases.js");
  packages = await import("../../src/project/package.js");
});

afterAll(() => {
  vi.doUnmock("node:path");
  vi.resetModules();
});

test.each([
  ["C:/work/app/node_modules/lib/index.d.ts", true],
  ["c:/work/app/node_modules/lib/deep/more.d.ts", true],
  ["C:/work/app/node_modules/lib/node_modules/other/index.d.ts", false],
  ["C:/work/app/node_modules/library/index.d.ts", false],
  ["D:/work/app/node_modules/lib/index.d.ts", false],
])("whether the compiler's %s is of a package: %s", (file, expected) => {
  expect(files.isOfPackage(`${APP}\\node_modules\\lib`, file)).toBe(expected);
});

test("aliases and rootDirs give the compiler's paths", () => {
  const set = { dir: APP, paths: {}, baseUrl: "C:/work/app/src", rootDirs: ["C:/work/app", "C:/work/app/.made"] };
  expect(aliases.aliasTargets(set, "ui/button")).toEqual(["C:/work/app/src/ui/button"]);
  expect(aliases.inRootDirs(set, `${APP}\\src\\$types`)).toEqual(["C:/work/app/.made/src/$types"]);
});

test("a file's query has forward slashes, and keeps another drive", () => {
  expect(packages.fileQuery(APP, "C:/work/app/src/a.ts")).toBe("./src/a.ts");
  expect(packages.fileQuery(APP, "D:\\other\\a.ts")).toBe("D:/other/a.ts");
});

test("the folders above one end at its drive", () => {
  expect(files.ancestors(APP)).toEqual([APP, "C:\\work", "C:\\"]);
});
