import { createRequire } from "node:module";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT, sh } from "./project.js";

export const { query } = createRequire(import.meta.url)("../../dist/index.cjs");

const TYPEDOC = join(ROOT, "node_modules/typedoc/bin/typedoc");
export const compilerOptions = { module: "preserve", target: "esnext", strict: true, skipLibCheck: true, types: [] };

/** Stock TypeDoc writes api.json into the folder. */
export function typedoc(folder, ...args) {
  return sh(folder.dir, process.execPath, TYPEDOC, "--json", "api.json", "--skipErrorChecking", ...args);
}

export async function expectPathsPasteBack(folder, ...flags) {
  const rows = await folder.json("./api.json", "-r", ...flags);
  expect(rows.length).toBeGreaterThan(1);
  for (const { path, signature } of rows)
    expect(await query(path, { cwd: folder.dir }), path).toMatchObject([{ path, signature }]);
}
