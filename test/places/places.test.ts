import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";

const LIB = `
/** An open session. */
export interface Session<Row> { /** Undoes all. */ undo(): void; first(): Row | undefined }
export type Outcome<T> = { ok: true; value: T } | { ok: false; problem: Error };
export declare function within<Row>(sample: Row, work: (session: Session<Row>) => void): void;
export declare function attempt<T>(value: T): Outcome<T>;
export declare function send(text: string): number;
/** Sends a whole letter. */
export declare function send(letter: { to: string; /** How fast. */ speed?: "slow" | "fast" }): { receipt: string };
`;
const MAIN = `import { attempt, send as post, within } from "lib";
interface Pet { name: string; age?: number }
export const pets: Pet[] = [], spare = 1;
within({ id: 1 }, (session) => session.undo());
const tried = attempt("é😀"); if (!tried.ok) console.log(tried);
post({ to: "a", speed: "fast" });
export async function find(pet: Pet | null) {
  if (!pet) return undefined;
  return { found: pet.name };
}
// nothing here
post(true);
`;
const app = project({
  ...installed("lib", LIB),
  "tsconfig.json": { compilerOptions: { strict: true, module: "preserve", jsx: "preserve" }, include: ["src"] },
  "src/a.ts": MAIN,
  "src/b.ts": 'import { send } from "lib";\nconst attempt = () => 1;\nsend(String(attempt()));',
  "src/view.tsx":
    "declare const list: { id: 1 }[];\nexport const view = list.map((row) => (\n  <p>\n    {row.id}\n  </p>\n));",
  "src/broken.ts": 'import { gone } from "nowhere";\nexport const lost = gone();',
});

describe("a place", () => {
  test.each([
    [
      "src/a.ts:4:session",
      [
        "Session<{ id: number }>",
        "its type is lib.Session (lib 1.0.0)",
        "An open session.",
        "first(): { id: number } | undefined",
      ],
    ],
    ["src/a.ts:4:session.undo", ["src/a.ts:4:session.undo", "Undoes all."]],
    ["src/a.ts:3", ["const pets: Pet[]", "age?: number", "also on this line: src/a.ts:3:spare"]],
    ["src/a.ts:1:48", ["this is lib (lib 1.0.0)", "!node_modules"]],
    ["src/a.ts:2", ["interface Pet", "name: string"]],
    ["src/a.ts:5:58", ["problem: Error", "!value"]],
    ["src/a.ts(5,58): error TS1: pasted", ["problem: Error"]],
    [
      "src/a.ts:6:post",
      ["overload 2 of 2 of lib.send", "Sends a whole letter.", '"slow" | "fast"', "receipt: string", "!text: string"],
    ],
    ["src/a.ts:6:speed", ["How fast.", '"slow" | "fast"']],
    ["src/a.ts:9:pet", ["pet: Pet\n"]],
    ["src/a.ts:12:post", ["fits no overload", "text: string"]],
    ["src/broken.ts:2", ["unresolved", "nowhere", "!any"]],
  ])("%s", async (query, phrases) => expectPhrases(await app.text(query), phrases));

  test.each([
    ["src/a.ts:40", "it has 12 lines"],
    ["src/a.ts:11", "declares nothing"],
    ["src/a.ts:4:nope", "Its names are within, id, session, undo"],
    ["src/a.ts:4:400", "has no column 400"],
    ["src/a.ts:11:5", "no name, expression or type"],
    ["src/none.ts:1", "no file at src/none.ts"],
  ])("%s exits 2", async (query, phrase) => expect(await app.error(2, query)).toContain(phrase));

  test("a member that it lacks exits 1", async () =>
    expect(await app.error(1, "src/a.ts:4:session.und")).toContain("Did you mean: src/a.ts:4:session.undo"));

  test("the paths in its JSON are queries", async () => {
    const [{ item, members }] = await app.json("src/a.ts:4:session");
    expect(await app.paths(item, members[0].path)).toEqual(["lib.Session", "src/a.ts:4:session.undo"]);
  });
});

describe("--in", () => {
  test.each([
    ["src/a.ts", "await find(null)", ["found: string", "undefined"]],
    ["src/a.ts", 'Omit<Pet, "age">', ["name: string", "!age?"]],
    ["src/a.ts", "Pet", ["interface Pet"]],
    ["src/a.ts", "typeof spare", ["1", "!string"]],
    ["src/a.ts", "Required<Pet>::age", ["age: number"]],
    ["src/a.ts:9", "pet", ["pet: Pet\n"]],
    ["src/a.ts:4", "session.first()", ["id: number"]],
    ["src/view.tsx:4", "row.id", ["id: 1"]],
    ["src/a.ts", "attempt()", ["it does not compile: TS2554"]],
  ])("%s %s", async (where, code, phrases) => expectPhrases(await app.text("--in", where, code), phrases));

  test.each([
    ["pets.(", "does not parse"],
    ["1); (2", "not one expression"],
    ["pets[0].nme", "It has: name"],
    ["pet", "Cannot find name 'pet'"],
  ])("%s exits 2", async (code, phrase) => expect(await app.error(2, "--in", "src/a.ts", code)).toContain(phrase));

  test("a miss gives a command that has --in", async () =>
    expect(await app.error(1, "--in", "src/a.ts", "Pet::nope")).toContain("tsgrox Pet --in src/a.ts -b"));

  test("leaves the program as it was", async () => expect(await app.text("src/a.ts:9:name")).toContain("name: string"));
});

describe("--used", () => {
  const used = async (query) => (await app.json(query, "--used")).map(({ file, line }) => `${file}:${line}`);
  test("follows a renamed import", async () =>
    expect(new Set(await used("lib.send"))).toEqual(
      new Set(["src/a.ts:1", "src/a.ts:6", "src/a.ts:12", "src/b.ts:1", "src/b.ts:3"]),
    ));
  test("passes over a namesake", async () => expect(await used("lib.attempt")).toEqual(["src/a.ts:5", "src/a.ts:1"]));
  test("finds a member", async () => expect(await used("lib.Session.undo")).toEqual(["src/a.ts:4"]));
  test("finds an option", async () => expect(await used("lib.send.speed")).toEqual(["src/a.ts:6"]));
  test("takes a place", async () => expect(await used("src/a.ts:2:name")).toEqual(["src/a.ts:9"]));
  test("lists the imports of a module", async () => expect(await used("lib")).toEqual(["src/a.ts:1", "src/b.ts:1"]));
  test("says where there is none", async () =>
    expect((await app.run("lib.Session.first", "--used")).stderr).toContain("does not use lib.Session.first"));
});

describe("components", () => {
  const site = project({
    ...installed("vue", "export {}; declare global { function defineProps<T>(): T }"),
    ...installed(
      "svelte",
      "export declare function store<T>(value: T): { subscribe(run: (value: T) => void): () => void };",
    ),
    ...installed("astro", "export interface AstroGlobal<Props = {}> { props: Props }"),
    "tsconfig.json": { compilerOptions: { strict: true, module: "preserve", noUnusedLocals: true } },
    "main.ts": 'import Tag from "./Tag.vue";\nexport const made: Tag = new Tag();',
    "Tag.vue":
      '<template>\n<!-- <script>no</script> -->😀</template><script setup lang="ts">const n: string = 1;\nconst props = defineProps<{ /** Its words. */ text: string }>();\n</script>',
    "Old.svelte":
      '<script lang="ts">\n  import { store } from "svelte";\n  /** How big. */\n  export let size: "s" | "l" = "s";\n  export let title: string;\n  const count = store(0);\n  $: twice = size === "l" ? $count * 2 : title.length;\n</script>\n<p>{twice}</p>',
    "Page.astro":
      "---\ninterface Props { slug: string }\nconst { slug } = Astro.props;\nif (!slug) return 404;\nslug.nope;\n---\n<h1>{slug}</h1>",
  });

  test.each([
    ["./Tag.vue", ["text: string", "Its words."]],
    ["./Old.svelte", ['size?: "s" | "l"', "How big.", "title: string"]],
    ["./Page.astro", ["slug: string"]],
    ["Old.svelte:7", ["twice: number"]],
    ["Page.astro:3:slug", ["slug: string"]],
  ])("%s", async (query, phrases) => expectPhrases(await site.text(query), phrases));

  test("--check has their scripts' errors, at true columns, and no others", async () => {
    const { stdout, stderr } = await site.run("--check", "-b");
    expect(stdout).toBe("Page.astro:5:6\nTag.vue:2:72\n");
    expect(stderr).toContain("templates are not");
  });
  test("a template is no place", async () =>
    expect(await site.error(2, "Old.svelte:9:twice")).toContain("Templates are not read"));
  test("--used searches them", async () =>
    expect(await site.text("svelte.store", "--used")).toContain("Old.svelte:6:17"));
});

describe("a route of SvelteKit", () => {
  const script = (code) => `<script lang="ts">\n  ${code}\n</script>\n`;
  const site = project({
    ...installed("svelte", "export {}; declare global { function $props(): any }"),
    "tsconfig.json": { compilerOptions: { strict: true, module: "preserve", rootDirs: [".", "made"] } },
    "made/routes/$types.d.ts":
      "export type PageProps = { data: { tags: string[] } }; export type LayoutProps = { data: { user: number } };",
    "routes/+page.svelte": `${script("let { data } = $props(); data.tags.map((tag) => tag.length); data.absent;")}
      <div>
        <script>analytics.start();</script>
      </div>`,
    "routes/+layout@.svelte": script("let { data } = $props();"),
    "routes/own/+page.svelte": script("let { data }: { data: Date } = $props();"),
    "routes/Plain.svelte": script("let { data } = $props();"),
  });

  test.each([
    ["routes/+page.svelte:2:data", "tags: string[]"],
    ["routes/+layout@.svelte:2:data", "user: number"],
    ["routes/own/+page.svelte:2:data", "data: Date"],
    ["routes/Plain.svelte:2:data", "data: any"],
  ])("has its generated props unless it names a type: %s", async (query, phrase) =>
    expect(await site.text(query)).toContain(phrase),
  );

  test("is checked by those, and without the scripts in its markup", async () =>
    expect((await site.run("--check", "-b")).stdout).toBe("routes/+page.svelte:2:69\n"));
});
