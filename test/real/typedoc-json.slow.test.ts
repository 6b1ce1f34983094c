import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { installPackages, PACKAGES } from "../support/corpus.mjs";
import { emptyFolder, Project } from "../support/project.js";
import { compilerOptions, expectPathsPasteBack, query, typedoc } from "../support/typedoc.js";

describe("stock TypeDoc's output for real packages", () => {
  const corpus = new Project(installPackages(PACKAGES));
  const exportsIn = (rows) => rows.map((row) => `${row.kind} ${row.name} ${row.import}`).sort();

  test.each([
    ["commander", "typings/index.d.ts", "Command.option", "Define option with"],
    ["chalk", "source/index.d.ts", "hex", "Use HEX value"],
    ["kontroll", "dist/index.d.ts", "debounce", "Creates a timer"],
  ])("%s has the same exports by both routes", async (name, file, path, phrase) => {
    const entry = join(corpus.dir, "node_modules", name, file);
    const folder = emptyFolder().write({ "tsconfig.json": { compilerOptions, files: [entry] } });
    await typedoc(folder, entry);
    expect(await folder.text(`./api.json::${path}`)).toContain(phrase);

    const described = async (route, module) => {
      const [{ members }] = await query(module, { cwd: route.dir, offline: true });
      const paths = new Set(members.map((member) => member.path));
      const rows = await query(module, { cwd: route.dir, offline: true, recursive: true, docs: true });
      return exportsIn(rows.filter((row) => paths.has(row.path) && row.exported && row.kind !== "module"));
    };
    const fromJson = await described(folder, "./api.json");
    const written = JSON.parse(readFileSync(join(folder.dir, "api.json"), "utf8")).children;
    expect(fromJson).toHaveLength(new Set(written.map((child) => child.name)).size);
    expect(fromJson).toEqual(await described(corpus, name));
    await expectPathsPasteBack(folder);
  });
});
