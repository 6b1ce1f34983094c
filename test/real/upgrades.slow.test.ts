import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { installPackages } from "../support/corpus.mjs";
import { Project, ROOT, start, tempDir } from "../support/project.js";
import { APPS } from "./upgrade-apps.js";

const TSC = join(ROOT, "node_modules/typescript-native/bin/tsc");
const SHARED = { react: "18.3.1", "@types/react": "18.3.12", "@types/node": "22.10.2" };

// Each app compiles before its upgrade, and has lines that survive it among those that do not.
const UPGRADES = [
  {
    name: "@tanstack/react-query",
    before: { "@tanstack/react-query": "4.36.1" },
    after: { "@tanstack/react-query": "5.0.0" },
    source: `
      import { Hydrate, QueryClient, QueryClientProvider } from "@tanstack/react-query";
      import { useInfiniteQuery, useMutation, useQuery } from "@tanstack/react-query";
      import type { ReactNode } from "react";
      const load = async () => [{ id: 1, title: "a" }];
      const client = new QueryClient({ defaultOptions: { queries: { staleTime: 5 } } });
      export const cached = new QueryClient({ defaultOptions: { queries: { cacheTime: 5 } } });
      export function Todos() {
        const positional = useQuery(["todos"], load);
        const todos = useQuery({ queryKey: ["todos"], queryFn: load });
        const kept = useQuery({
          queryKey: ["kept"],
          queryFn: load,
          keepPreviousData: true,
        });
        const save = useMutation({ mutationFn: load });
        useInfiniteQuery({ queryKey: ["pages"], queryFn: load, getNextPageParam: () => 1 });
        if (todos.status === "loading") return null;
        if (save.isLoading) return null;
        if (todos.isInitialLoading || kept.isError || positional.isError) return null;
        client.invalidateQueries({ queryKey: ["todos"] });
        client.invalidateQueries(["todos"]);
        return <ul>{todos.data?.map((todo) => <li key={todo.id}>{todo.title}</li>)}</ul>;
      }
      export const App = ({ children }: { children: ReactNode }) => (
        <QueryClientProvider client={client}><Hydrate>{children}</Hydrate></QueryClientProvider>
      );
      export const Shared = () => <QueryClientProvider client={client} contextSharing />;`,
  },
  {
    name: "zod",
    before: { zod: "3.23.8" },
    after: { zod: "4.1.12" },
    source: `
      import { z } from "zod";
      const User = z.object({ name: z.string().min(1), mail: z.string().email() });
      export const Scores = z.record(z.number());
      export const Named = z.record(z.string(), z.number());
      export const Age = z.number({ required_error: "no age" });
      export const Address = z.string().ip();
      export const Loose = User.deepPartial();
      export const Some = User.partial();
      export type Anything = z.AnyZodObject;
      export const name: z.infer<typeof User>["name"] = "a";
      const result = User.safeParse({});
      export const errors = result.error?.errors;
      export const issues = result.error?.issues;
      export const call = z.function().args(z.string());`,
  },
  {
    name: "express",
    before: { express: "4.21.2", "@types/express": "4.17.21" },
    after: { express: "5.1.0", "@types/express": "5.0.3" },
    source: `
      import { createServer } from "node:http";
      import express, { type Request, type Response } from "express";
      declare module "express-serve-static-core" {
        interface Request { user?: string }
      }
      const app = express();
      app.use(express.json());
      app.use(express.query({}));
      app.get("/users/:id", (req, res) => {
        res.json({ id: req.params.id, by: req.user });
        req.param("id");
        res.redirect("/home", 301);
        res.redirect(301, "/home");
        res.sendfile("a.txt");
        res.sendFile("a.txt");
      });
      export const who = (req: Request, res: Response) => void res.status(200).send(req.user);
      createServer(app).listen(3000);`,
  },
  {
    name: "chalk",
    before: { chalk: "4.1.2" },
    after: { chalk: "5.3.0" },
    source: `
      import chalk from "chalk";
      export const red = chalk.red.bold("a");
      export const orange = chalk.keyword("orange")("a");
      export const hue = chalk.hsl(32, 100, 50)("a");
      export const hex = chalk.hex("#fff")("a");
      export const own = new chalk.Instance({ level: 1 });
      export const error = chalk.stderr.red("a");
      export const level: number = chalk.level;
      export const has = chalk.supportsColor;
      export type Style = chalk.Chalk;`,
  },
  {
    name: "marked",
    before: { marked: "12.0.2" },
    after: { marked: "15.0.12" },
    source: `
      import { Lexer, marked, Renderer, type Tokens } from "marked";
      export const html = marked.parse("# a", { gfm: true });
      export const tokens = new Lexer().lex("a");
      const renderer = new Renderer();
      renderer.heading = (text: string, level: number) => \`<h\${level}>\${text}</h\${level}>\`;
      renderer.hr = () => "<hr>";
      export const link = renderer.link("https://example.com", null, "a");
      marked.use({
        breaks: true,
        renderer: {
          code(code, language) {
            return \`<pre class="\${language}">\${code.trim()}</pre>\`;
          },
        },
      });
      export const cell: Tokens.TableCell = { text: "a", tokens: [] };`,
  },
];

function installedApp(files, dependencies) {
  const app = new Project(tempDir("app-")).write(files);
  symlinkSync(join(installPackages(dependencies), "node_modules"), join(app.dir, "node_modules"), "junction");
  return app;
}

function appWith(upgrade, side) {
  const compilerOptions = { strict: true, module: "preserve", jsx: "react-jsx", skipLibCheck: true, noEmit: true };
  const files = {
    "package.json": { name: "app", dependencies: { ...SHARED, ...upgrade[side] } },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, types: ["node"] } },
    "src/app.tsx": upgrade.source,
  };
  return installedApp(files, Object.assign({}, SHARED, ...UPGRADES.map((each) => each[side])));
}

/** Each error as `file:line`, in all of an app's programs. */
async function errorsOf(app, programs = ["."]) {
  const errors = new Set();
  for (const dir of programs) {
    const { stdout } = await start(process.execPath, [TSC, "-p", dir, "--pretty", "false"], { cwd: app.dir }).done;
    for (const line of stdout.split("\n").filter((each) => /^\S/.test(each))) errors.add(line);
  }
  return [...errors].map((line) => line.replace(/\((\d+),\d+\): error.*/, ":$1"));
}

async function failingLines(app, programs) {
  return [...new Set(await errorsOf(app, programs))];
}

/** The lines of code that `--used` calls broken. Those of package.json are not tsc's to judge. */
async function namedLines(app, ...args) {
  const lines = (await app.json(...args, "--used")).filter(({ breaking, aspect }) => breaking && !aspect);
  return [...new Set(lines.map(({ file, line }) => `${file}:${line}`))];
}

describe("--used names the lines that tsc rejects after the real upgrade, and no others", () => {
  test.concurrent.each(UPGRADES)("$name", async (upgrade) => {
    const app = appWith(upgrade, "before");
    expect(await failingLines(app)).toEqual([]);
    const expected = await failingLines(appWith(upgrade, "after"));
    const named = new Set(await namedLines(app, upgrade.name, "--diff", upgrade.after[upgrade.name]));
    const missed = expected.filter((line) => !named.has(line));
    const wrong = [...named].filter((line) => !expected.includes(line));
    console.log(
      `${upgrade.name}: ${expected.length - missed.length} of ${expected.length} named, ${wrong.length} wrongly`,
    );
    expect(expected.length).toBeGreaterThan(2);
    expect({ missed, wrong }).toEqual({ missed: [], wrong: [] });
  });
});

describe("an app that is mended from the first page has no error that the page did not name", () => {
  test.each(APPS)("$name", async ({ args, before, after, programs, files, mends, left, hidden = [] }) => {
    const app = installedApp(files(before), before);
    expect(await failingLines(app, programs)).toEqual([]);
    const upgraded = installedApp(files(after), after);
    const named = await namedLines(app, ...args);
    expect(named.toSorted()).toEqual([...(await failingLines(upgraded, programs)), ...hidden].sort());
    const page = await app.text(...args, "--used");
    expect(named.filter((line) => !page.includes(line))).toEqual([]);

    const sources = Object.entries(files(after)).filter(([, text]) => typeof text === "string");
    const mend = (text) => mends.reduce((edited, [from, to]) => edited.replaceAll(from, to), text);
    upgraded.write(Object.fromEntries(sources.map(([file, text]) => [file, mend(text)])));
    const errors = await errorsOf(upgraded, programs);
    expect(errors.filter((line) => !named.includes(line))).toEqual([]);
    expect(errors).toHaveLength(left);
  });
});
