import { join } from "node:path";
import { API } from "typescript-native/sync";
import { describe, expect, onTestFinished, test } from "vitest";
import { ast } from "../../src/compiler/native.js";
import { installPackages } from "../support/corpus.mjs";
import { installed, link, project, ROOT, start } from "../support/project.js";

const real = join(installPackages({ typescript: "5.9.3", zod: "4.6.7", commander: "14.0.3" }), "node_modules");
const COMPILERS = { 5: join(real, "typescript"), 7: join(ROOT, "node_modules/typescript-native") };
const LIBRARIES = {
  "node_modules/zod": link(join(real, "zod")),
  "node_modules/commander": link(join(real, "commander")),
};

const MISTAKES = {
  ...installed("@types/ticks", "declare function tick(): 1;"),
  ...installed("assigned", "declare function f(): void;\nexport = f;"),
  ...installed(
    "gated",
    { "main.d.ts": "export const a: 1;", "inner.d.ts": "export const b: 1;" },
    { exports: "./main.js", types: "main.d.ts" },
  ),
  "src/util/pad.ts": "export function pad(text, width: number) { return text.padStart(width); }",
  "src/imports.ts":
    'import f from "assigned";\nimport { b } from "gated/inner";\nimport { pad } from "util/pad";\nimport { nope } from "./util/pad";\nimport "./style.css";\nexport const all = [f, b, pad, nope, tick(), process];',
  "src/calls.ts": `declare function pick(a: string, b: string): 1;
declare function pick(a: number, b: number): 2;
pick(
  "a",
  2,
);
declare function take(options: { a: 1; b?: 2 }): void;
take({});
take({ a: 1, c: 3 });
take();
// @ts-expect-error
take({ a: 1 });
export const text: string = null;
for (const each of new Set([1])) each.toFixed().nope;
try {} catch (error) { error.message; }
export class Box { size: number; private lid = 1; }
new Box().lid;
document.querySelector("p").remove();
[3].toSorted();`,
};
const LAX = { compilerOptions: { baseUrl: "src" }, include: ["src"] };
const STRICT = {
  compilerOptions: {
    strict: true,
    target: "es2022",
    module: "preserve",
    skipLibCheck: true,
    noUnusedLocals: true,
    types: [],
  },
  include: ["src"],
};
const SCHEMA =
  'import { z } from "zod";\nconst unused = z.string().ip();\nz.record(z.number());\nz.object({ a: z.string() }).parse(1).b;';
const PROJECTS = {
  "5, with its defaults": [5, { ...MISTAKES, "tsconfig.json": LAX }],
  "5, strict": [5, { ...MISTAKES, ...LIBRARIES, "src/schema.ts": SCHEMA, "tsconfig.json": STRICT }],
  "5, with a syntax error": [
    5,
    { "src/a.ts": "const a: string = 1;", "src/b.ts": "const = ;", "tsconfig.json": STRICT },
  ],
  "7, with its defaults": [7, { ...MISTAKES, "tsconfig.json": { include: ["src"] } }],
  "7, strict": [7, { ...MISTAKES, ...LIBRARIES, "src/schema.ts": SCHEMA, "tsconfig.json": STRICT }],
  "7, with a syntax error": [
    7,
    { "src/a.ts": "const a: string = 1;", "src/b.ts": "const = ;", "tsconfig.json": STRICT },
  ],
  "7, with an option that is gone": [7, { ...MISTAKES, "tsconfig.json": LAX }],
};

describe("--check gives the errors of the project's tsc, line for line", () => {
  test.each(Object.entries(PROJECTS))("TypeScript %s", async (_title, [major, files]) => {
    const app = project({ ...files, "node_modules/typescript": link(COMPILERS[major]) });
    const tsc = await start(process.execPath, [join(COMPILERS[major], "bin/tsc"), "--noEmit"], { cwd: app.dir }).done;
    const expected = tsc.stdout.match(/^\S.*?error TS\d+/gm);
    const { code, stdout } = await app.run("--check", "-j");
    const errors = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
      .filter(({ severity }) => severity === "error");
    expect(errors.map(({ file, line, column, code }) => `${file}(${line},${column}): error TS${code}`).sort()).toEqual(
      expected.sort(),
    );
    expect(code).toBe(1);
  });
});

const SHOP = `import { Command } from "commander";
import { z } from "zod";

const Item = z.object({ sku: z.string(), price: z.number().optional(), tags: z.array(z.enum(["new", "sale"])) });
type Item = z.infer<typeof Item>;
type Event = { kind: "add"; item: Item; count: number } | { kind: "drop"; sku: string } | { kind: "clear" };

export class Cart<Note> {
  private readonly lines = new Map<string, { item: Item; count: number; note?: Note }>();
  apply(event: Event, note?: Note) {
    const before = this.lines.size;
    if (event.kind === "add") this.lines.set(event.item.sku, { item: event.item, count: event.count, note });
    else if (event.kind === "drop") this.lines.delete(event.sku);
    else console.log(event, before);
    const rows = [...this.lines.values()].map(({ item, count }, index) => [index, item.price ?? 0, count] as const);
    return rows.reduce((sum, [, price, count]) => sum + price * count, 0) + rows.length;
  }
}

export async function load(source: string | URL | null, retries = 2) {
  if (source === null) return { source, retries };
  const address = typeof source === "string" ? new URL(source) : source;
  const response = await fetch(address, { headers: new Headers() });
  const parsed = Item.safeParse(await response.json());
  if (!parsed.success) {
    const { issues } = parsed.error;
    for (const issue of issues) if (issue.code === "too_big") console.log(issue.maximum, issue.path, address.host);
    return parsed.error.message.length > retries ? issues : response.status;
  }
  let label: string | number | undefined = parsed.data.price;
  if (label === undefined) label = parsed.data.sku;
  const [tag, ...others] = parsed.data.tags;
  return [label, tag, others, response.ok, source];
}

const program = new Command();
const settings = program.opts<{ depth: number; names?: string[] }>();
const cart = new Cart<Date>();
const total = cart.apply({ kind: "clear" }, new Date(settings.depth));
const groups = Object.entries({ small: total, large: settings.names?.length });
for (const [title, size] of groups) if (size) console.log(title.length, size, program.args, cart);
const loaded = await load(program.args[0] ?? null, total);
if (Array.isArray(loaded)) console.log(loaded.length, loaded);
else if (typeof loaded === "number") console.log(loaded, groups.length);
else console.log(loaded.retries, loaded.source, settings);
function first<T extends { length: number }>(value: T | undefined, fallback: T) {
  const chosen = value && value.length > 0 ? value : fallback;
  return { chosen, size: chosen.length, value };
}
const { chosen, size: width, value: given } = first(settings.names, ["none"]);
const box: unknown = chosen.length > width ? given : total;
if (box instanceof Error) console.log(box.message, box.stack, box);
else if (typeof box === "string") console.log(box, box.length, width);
const pairs = new Map(chosen.map((word, at) => [word, { at, even: at % 2 === 0, word }]));
for (const [key, entry] of pairs) if (entry.even) console.log(key, entry.at, entry.word, pairs.size);
const [head = "", tail] = chosen;
if (tail) console.log(head, tail, pairs, groups, loaded, total);
`;
const PLACES = 200;

/** The names of values that are neither called, functions, nor keys: their page's line is their type there. */
function valuesIn(file, checker) {
  const found = [];
  const visit = (node) => {
    if (
      ast.isImportDeclaration(node) ||
      ast.isTypeNode(node) ||
      ast.isTypeAliasDeclaration(node) ||
      ast.isTypeParameterDeclaration(node)
    )
      return;
    const isKey =
      node.parent && (ast.isPropertyAssignment(node.parent) ? node.parent.name : node.parent.propertyName) === node;
    const type = ast.isIdentifier(node) && !isKey && node.text !== "z" && checker.getTypeAtLocation(node);
    const isPlain =
      type && checker.getNonNullableType(type).getCallSignatures().length + type.getConstructSignatures().length === 0;
    if (isPlain && !ast.isClassDeclaration(node.parent) && !["console", "undefined"].includes(node.text))
      found.push([node, type]);
    node.forEachChild(visit);
  };
  visit(file);
  return found;
}

test(`${PLACES} places have the checker's type, and only its members`, { timeout: 300_000 }, async () => {
  const app = project({ ...LIBRARIES, "tsconfig.json": STRICT, "src/shop.ts": SHOP });
  const api = new API({ cwd: app.dir });
  onTestFinished(() => api.close());
  const path = join(app.dir, "src/shop.ts");
  const { checker, program } = api.createSnapshot({ openFiles: [path] }).getDefaultProjectForFile(path);
  const file = program.getSourceFile(path);
  const values = valuesIn(file, checker).slice(0, PLACES);
  expect(values).toHaveLength(PLACES);
  const queries = values.map(([node]) => {
    const { line, character } = file.getLineAndCharacterOfPosition(node.getStart());
    return `src/shop.ts:${line + 1}:${character + 1}`;
  });
  const answers = await app.json("-d", ...queries);
  const squeezed = (text) => text.replace(/import\("[^"]*"\)\.|[\s;]/g, "");
  // NoTruncation and UseAliasDefinedOutsideCurrentScope.
  const expected = values.map(([, type]) => squeezed(checker.typeToString(type, undefined, 1 | 16384)));
  const shown = answers.map(({ signature }) => squeezed(signature.replace(/^[^:]*: /, "")));
  expect(shown.map((text, at) => `${queries[at]} ${text}`)).toEqual(
    expected.map((text, at) => `${queries[at]} ${text}`),
  );
  const invented = answers.flatMap(({ members }, at) => {
    const type = checker.getNonNullableType(values[at][1]);
    const choices = (type.isUnionType() ? type.getTypes() : [type]).map((each) => checker.getApparentType(each));
    const isInvented = ({ name }) => /^\w/.test(name) && !choices.some((each) => each.getProperty(name));
    return members.filter(isInvented).map(({ path }) => path);
  });
  expect(invented).toEqual([]);
});
