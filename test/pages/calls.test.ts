import { describe, expect, test } from "vitest";
import { withLib } from "../support/project.js";
import { pages, source, times } from "./cases.js";

const serve = `interface Request { url: string; signal: AbortSignal } interface Reply { status: number }
  type Handler = (request: Request) => Reply;
  export declare class Route { protected handler: unknown; remove(): void }
  export declare function serve(path: string, handler: Handler, options?: { onError?: Handler }): Route | null;`;

describe("a callback", () => {
  pages([
    [
      "shows the values that it is given",
      'type Why = "in" | "out"; export declare function watch(told: (why: Why) => void): void;',
      "lib.watch",
      [`told's why: "in" | "out"`],
    ],
    [
      "names the members of two alike parameters once",
      `interface Wide { ${times(60, (n) => `field${n}: string;`)} } export declare function hook(listener: (own: Wide, other: Wide) => void): void;`,
      "lib.hook",
      ["(own: Wide): field0, field1", "(other: Wide): as above"],
    ],
    [
      "is spelled once where overloads differ only in the names of their type parameters",
      `type Step<T> = (value: T) => void;
       export declare function chain<A>(step: Step<A>): void;
       export declare function chain<A, B>(step: Step<B>, count: number): void;
       export declare function chain(step: Step<string>, label: string): void;`,
      "lib.chain",
      ["(value: A) => void", "(value: string) => void", "!(value: B) => void"],
    ],
    [
      "shows what it receives and must return",
      serve,
      "lib.serve",
      [
        "handler: (request: Request) => Reply",
        "Received by handler (request: Request):\n  url: string",
        "Returned by handler (Reply):\n  status: number",
      ],
    ],
    [
      "among options names what it receives",
      serve,
      "lib.serve",
      ["onError?: (request: Request) => Reply\n    request has url, signal"],
    ],
    [
      "is a path, whatever the result hides",
      serve,
      "lib.serve.handler",
      ["Receives (request: Request):", "Must return (Reply):", "!Options"],
    ],
    ["and so is what it receives", serve, "lib.serve.handler.url", ["url: string", "received by lib.serve.handler"]],
    [
      "comes before a value that may stand in for it",
      "export declare function get(answer: { file: string } | ((call: { query: string }) => string)): void;",
      "lib.get",
      ["Received by answer (call):\n  query: string", "As an object (answer", "!Options"],
    ],
    [
      "of an event map has each event's payload",
      `interface Events { opened: { port: number }; closed: { code: number } }
       export declare function on<K extends keyof Events>(name: K, listener: (event: Events[K]) => void): void; export {};`,
      "lib.on",
      ["opened: { port: number }", "closed: { code: number }", "!Received by"],
    ],
    [
      "that renders is not said to return an element's fields",
      "interface ReactElement { type: string; props: unknown } export declare function Tip(props: { format?: () => ReactElement | string }): ReactElement;",
      "lib.Tip.format",
      ["!type: string"],
    ],
  ]);
});

describe("options", () => {
  const rows = `interface Text { sql: string; name?: string } interface Lists extends Text { asLists: true }
    export declare function run(query: Lists): 1; export declare function run(query: Text): 2;`;
  const find =
    "export declare function find(o?: { /** Relations. */ with?: string[]; limit?: number }): { limit: string }[];";
  pages([
    [
      "are found behind a rest parameter's tuples",
      'export declare function open(...given: [url: string] | [url: string, setup: { mode?: "r" | "w" }]): void;',
      "lib.open",
      ["Options (setup", 'mode?: "r" | "w"'],
    ],
    [
      "that exclude each other say so",
      "export declare function load(o: { path: string; text?: never } | { text: string; path?: never }): void;",
      "lib.load",
      ["one of:", "path: string\n", "text: string\n", "!\n  path?"],
    ],
    [
      "that depend on another stand beside it",
      'export declare function pick(o: { off?: 1 } & ({ many: "no"; value?: string } | { many: "yes"; value?: string[] })): void;',
      "lib.pick",
      ['"yes"  value?: string[]', "!string | string[]"],
    ],
    [
      "that some variants require say which",
      `export interface Mail { parts: ({ kind: "a"; type: string } | { kind: "b"; type?: string; ${times(40, (n) => `x${n}?: 1;`)} })[] }`,
      "lib.Mail.parts",
      ['type?: string  [required in "a"]'],
    ],
    [
      "of one overload do not stand for all",
      rows,
      "lib.run",
      ["Options (query: Text; overload 2)", "in overload 1, with asLists: true", "!\n  asLists"],
    ],
    ["of another overload have paths", rows, "lib.run.asLists", ["asLists: true", "in overload 1"]],
    ["win over a method of the result", find, "lib.find.with", ["Relations.", "!Copies an array"]],
    [
      "point to a namesake in the result",
      "export declare function watch(o: { stop?: boolean }): { stop(): void };",
      "lib.watch.stop",
      ["stop?: boolean", "lib.watch.returns.stop"],
    ],
    [
      "are named by a member that hides one",
      "export declare class Job { constructor(o: { log?: string }); get log(): URL }",
      "lib.Job.log",
      ["lib.Job.o.log"],
    ],
    [
      "show beside a part that cannot be resolved",
      source({
        "src/index.ts":
          'import type { Base } from "absent"; export function tag(o: Base & { tone: "a" | "b" }): void {}',
      }),
      "lib.tag",
      ['\n  tone: "a" | "b"', "cannot resolve Base"],
    ],
    [
      "have the defaults of a destructured parameter",
      source({ "src/index.ts": "export function pad({ width = 8 }: { width?: number }): void {}" }),
      "lib.pad",
      ["\n  width?: number = 8"],
    ],
    [
      "and not a default of another type",
      "interface S { /** @default 3 */ n?: number } export type Dirty = { [K in keyof S]: boolean };",
      "lib.Dirty",
      ["!= 3"],
    ],
  ]);

  test("a plain parameter gives way to a member of the result, and keeps a path", async () => {
    const app = withLib("export declare function day(format: string): { format(): string };");
    expect(await app.json("lib.day.format")).toMatchObject([{ signature: "format(): string" }]);
    const [{ parameters }] = await app.json("lib.day");
    expect(await app.json(parameters[0].path)).toMatchObject([{ signature: "format: string" }]);
  });
});

test("the overloads of a generic class's method are not blended", async () => {
  const types =
    "export declare class Post<T = { id: 1 }> { send(to: string): Promise<T>; send(to: string, done: () => void): void }";
  expect(await withLib(types).text("lib.Post.send")).not.toContain("& void");
});

describe("a result", () => {
  const chosen = "type Chosen<All, Picked> = unknown extends Picked ? All : Picked;";
  pages([
    [
      "shows the members of a member that has no name for them",
      `export declare function me(): { user: { ${times(6, (n) => `part${n}: string;`)} } };`,
      "lib.me",
      ["  user: { … }\n    part0: string"],
    ],
    ["never loses null", serve, "lib.serve", ["is null, or:\n  remove(): void"]],
    [
      "nor behind a name",
      "type Found = string | undefined; export declare function get(): Found;",
      "lib.get",
      ["returns: ", "undefined"],
    ],
    [
      "is worked out under the default type arguments",
      `${chosen} export declare function useRow<Picked = unknown>(select?: () => Picked): Chosen<{ id: number }, Picked>;`,
      "lib.useRow",
      ["with default type arguments", "\n  id: number"],
    ],
    [
      "also below an instance, in a project's own program",
      source({
        "tsconfig.json": { compilerOptions: { strict: true } },
        "src/index.ts": `${chosen} export declare class Table { row<Picked = unknown>(): Chosen<{ id: number }, Picked> }`,
      }),
      "lib.Table.row",
      ["\n  id: number"],
    ],
    [
      "but not where it hinges on an argument",
      "export declare function wrap<T>(value: T): T extends string ? { text: 1 } : { other: 1 };",
      "lib.wrap",
      ["one of", "text: 1", "other: 1", "!default type arguments"],
    ],
    [
      "that is a tuple is written out",
      "type Pair = [on: boolean, flip: () => void]; export declare function useFlag(): Pair;",
      "lib.useFlag",
      ["returns: [on: boolean, flip: () => void]"],
    ],
    [
      "that is a builder says what it gives once awaited",
      `interface Query extends Promise<{ changed: number } | null> { ${times(10, (n) => `step${n}(): this;`)} } export declare function update(): Query;`,
      "lib.update",
      ["awaited: { changed: number } | null", "step9"],
    ],
    [
      "whose then hands on no value says nothing of awaiting",
      `interface Reply { then(done: () => void): void; ${times(10, (n) => `step${n}(): this;`)} } export declare function reply(): Reply;`,
      "lib.reply",
      ["step9", "!awaited"],
    ],
    [
      "names a local module by its path",
      source({
        "src/index.ts": 'import * as all from "./all"; export const held = new Set([all]);',
        "src/all.ts": "export const a = 1;",
      }),
      "lib.held",
      ['import("./src/all")'],
    ],
  ]);
});

test("-j has parameters, what a callback receives, and what else a result may be", async () => {
  const [line] = await withLib(serve).json("lib.serve");
  expect(line).toMatchObject({
    parameters: [
      { name: "path", type: "string" },
      {
        name: "handler",
        write: { type: "(request: Request) => Reply" },
        receives: [{ members: [{ name: "url" }, { name: "signal" }] }],
        returns: { type: "Reply" },
      },
    ],
    options: [{ optional: true, members: [{ write: { receives: [{ name: "request", members: "url, signal" }] } }] }],
    spelled: [{ name: "handler", type: "(request: Request) => Reply" }],
    result: { otherwise: "null" },
  });
});
