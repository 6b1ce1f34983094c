// Model-written apps, each of which compiles before its upgrade.
// `mends` are the edits that the first page spells out, and `left` counts the errors that tsc finds after them.

const compilerOptions = { strict: true, module: "preserve", jsx: "react-jsx", skipLibCheck: true, noEmit: true };
const tsconfig = (types = []) => ({ compilerOptions: { ...compilerOptions, types } });

const server = {
  name: "fastify",
  args: ["fastify", "--diff", "5.2.0"],
  before: { fastify: "4.28.1", "@types/node": "22.10.2" },
  after: { fastify: "5.2.0", "@types/node": "22.10.2" },
  programs: ["."],
  files: (dependencies) => ({
    "package.json": { name: "app", dependencies },
    "tsconfig.json": tsconfig(["node"]),
    "src/server.ts": `import Fastify, { type FastifyServerOptions } from "fastify";
import { routes } from "./routes";
const options: FastifyServerOptions = {
  logger: true,
  jsonShorthand: false,
  trustProxy: true,
  versioning: undefined,
};
const app = Fastify(options);
app.register(routes, { prefix: "/api" });
app.addHook("onResponse", async (request, reply) => {
  request.log.info({ route: request.routerPath, ms: reply.getResponseTime() });
  request.log.info({ method: request.routerMethod });
});
app.setErrorHandler((error, _request, reply) => reply.status(500).send(error.message));
app.setDefaultRoute((_request, response) => response.end("none"));
await app.listen(3000, "0.0.0.0");`,
    "src/routes.ts": `import type { FastifyPluginAsync } from "fastify";
export const routes: FastifyPluginAsync = async (app) => {
  app.get("/old", (_request, reply) => reply.redirect(301, "/new"));
  app.get("/new", (request) => ({ address: request.connection.remoteAddress }));
  app.get("/schema", (request) => request.routeSchema);
  app.get("/config", (request) => request.routeConfig);
  app.get<{ Params: { id: string } }>("/users/:id", (request) => request.params.id);
};`,
  }),
  mends: [
    ['redirect(301, "/new")', 'redirect("/new", 301)'],
    ["request.connection", "request.socket"],
    ["request.routeSchema", "request.routeOptions.schema"],
    ["request.routeConfig", "request.routeOptions.config"],
    ["jsonShorthand: false,", ""],
    ["versioning: undefined", "constraints: undefined"],
    ["request.routerPath", "request.routeOptions.url"],
    ["reply.getResponseTime()", "reply.elapsedTime"],
    ["request.routerMethod", "request.routeOptions.method"],
  ],
  // The page names neither what took the place of setDefaultRoute, nor the options of listen.
  left: 4,
  // tsc names this key only once the one before it is gone.
  hidden: ["src/server.ts:7"],
};

const workspace = {
  name: "valibot, in a workspace",
  args: ["valibot", "--diff", "1.1.0"],
  before: { valibot: "0.30.0" },
  after: { valibot: "1.1.0" },
  programs: ["packages/schema", "packages/api", "packages/web"],
  files: (dependencies) => ({
    "package.json": { name: "root", private: true, workspaces: ["packages/*"] },
    "packages/schema/package.json": { name: "schema", dependencies },
    "packages/schema/tsconfig.json": tsconfig(),
    "packages/schema/index.ts": `import * as v from "valibot";
export const User = v.object({
  name: v.string([v.minLength(1)]),
  age: v.optional(v.number()),
});
export type User = v.Output<typeof User>;
export type Draft = v.Input<typeof User>;
export const Admin = v.merge([User, v.object({ level: v.number() })]);
export const check = (data: unknown) => v.safeParse(User, data);`,
    "packages/api/package.json": { name: "api", dependencies },
    "packages/api/tsconfig.json": tsconfig(),
    "packages/api/query.ts": `import { type BaseSchema, flatten, parse, special, string, ValiError } from "valibot";
export const Pixels = special<\`\${number}px\`>((value) => typeof value === "string");
export const read = (schema: BaseSchema, data: unknown): unknown => parse(schema, data);
export const title = (data: unknown) => parse(string(), data);
export const explain = (error: unknown) => (error instanceof ValiError ? flatten(error) : undefined);`,
    "packages/web/package.json": { name: "web" },
    "packages/web/tsconfig.json": tsconfig(),
    "packages/web/form.ts": `import { check } from "../schema/index";
const result = check({});
export const reasons = result.success ? [] : result.issues.map((issue) => issue.reason);
export const messages = result.success ? [] : result.issues.map((issue) => issue.message);`,
  }),
  mends: [
    ["type BaseSchema,", "type BaseIssue, type BaseSchema,"],
    ["schema: BaseSchema,", "schema: BaseSchema<unknown, unknown, BaseIssue<unknown>>,"],
    ["flatten(error)", "flatten(error.issues)"],
    ["v.Output", "v.InferOutput"],
    ["v.Input", "v.InferInput"],
    ["issue.reason", "issue.type"],
  ],
  // The package ships no guide, and so nothing says what became of special, merge and lists of checks.
  left: 4,
};

const together = {
  name: "react with react-dom",
  args: ["react", "react-dom", "--diff", "19.0.0"],
  before: { react: "18.3.1", "react-dom": "18.3.1", "@types/react": "18.3.12", "@types/react-dom": "18.3.1" },
  after: { react: "19.0.0", "react-dom": "19.0.0", "@types/react": "19.0.2", "@types/react-dom": "19.0.2" },
  programs: ["."],
  files: (dependencies) => ({
    "package.json": { name: "app", dependencies },
    "tsconfig.json": tsconfig(),
    "src/main.tsx": `import { createPortal, render, unmountComponentAtNode } from "react-dom";
import { App } from "./app";
const root = document.body;
render(<App title="a" />, root);
export const stop = () => unmountComponentAtNode(root);
export const dialog = createPortal(<p>a</p>, root);`,
    "src/app.tsx": `import { type ReactChild, type ReactElement, type RefObject, useRef, useState, type VFC } from "react";
const Label: VFC<{ text: ReactChild }> = ({ text }) => <b>{text}</b>;
const focus = (input: RefObject<HTMLInputElement>) => input.current?.focus();
export const idOf = (element: ReactElement): string => element.props.id;
export function App({ title }: { title: string }): JSX.Element {
  const timer = useRef<number>();
  const input = useRef<HTMLInputElement>(null);
  const [, setBox] = useState<HTMLElement | null>(null);
  let last: HTMLElement | null;
  return (
    <div ref={setBox} onClick={() => clearTimeout(timer.current)}>
      <Label text={title} />
      <input ref={input} onBlur={() => focus(input)} />
      <span ref={(node) => (last = node)} />
    </div>
  );
}`,
  }),
  mends: [
    ["ReactChild", "ReactNode"],
    ["element: ReactElement)", "element: ReactElement<{ id: string }>)"],
    ["JSX.Element", "ReactElement"],
    ["useRef<number>()", "useRef<number | undefined>(undefined)"],
    ["RefObject<HTMLInputElement>", "RefObject<HTMLInputElement | null>"],
    ["(node) => (last = node)", "(node) => void (last = node)"],
  ],
  // Nothing is said of VFC, and of render and unmountComponentAtNode only where to read.
  left: 4,
};

export const APPS = [server, workspace, together];
