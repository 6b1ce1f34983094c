import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { keptFolder } from "./kept-folder.mjs";

/** Real packages, each of a kind that npm holds. */
export const PACKAGES = JSON.parse(readFileSync(new URL("corpus-packages.json", import.meta.url), "utf8"));

/** The dependencies of an ordinary application, with plugins and component libraries among them. */
export const APP_PACKAGES = JSON.parse(readFileSync(new URL("app-packages.json", import.meta.url), "utf8"));

/** A query for each main module of those. */
export const APP_QUERIES = [
  ["@mui/material", "Button"],
  ["@nestjs/common", "ValidationPipe"],
  ["@radix-ui/react-dialog", "Content"],
  ["@tanstack/react-query", "UseQueryResult"],
  ["@trpc/server", "TRPCError"],
  ["ai", "streamText"],
  ["dayjs", "Dayjs.fromNow"],
  ["express", "Request.session"],
  ["fastify", "FastifyReply.setCookie"],
  ["next", "NextConfig"],
  ["next/navigation", "useRouter"],
  ["react", "useActionState"],
  ["react-hook-form", "useForm"],
  ["stripe", "checkout.sessions.create"],
  ["typescript", "createProgram"],
  ["vite", "UserConfig.server"],
  ["vitest", "vi.mock"],
  ["yargs", "Argv.command"],
  ["zod", "ZodString.default"],
  ["zustand/middleware", "persist"],
];

/** A module, a path in it, and phrases that the default answer must hold. */
export const CASES = [
  ["commander", "Command.option", ["flags: string", "description?: string", "Define option with"]],
  ["zod", "string", ["$ZodStringParams", "ZodString"]],
  ["zod", "ZodString.min", ["minLength: number"]],
  ["zod", "ZodType.safeParse", ["data: unknown", "ZodSafeParseResult"]],
  ["express", "Router", ["options?: RouterOptions"]],
  ["express", "Response.status", ["code: StatusCode", "Set status"]],
  ["lodash", "debounce", ["DebounceSettings", "Creates a debounced function"]],
  ["react", "useState", ["initialState", "Returns a stateful value"]],
  ["react", "Component.setState", ["prevState", "callback?"]],
  ["axios", "AxiosInstance.get", ["url: string", "AxiosRequestConfig"]],
  ["axios", "AxiosRequestConfig.timeout", ["Milliseconds"]],
  ["rxjs", "map", ["project", "OperatorFunction"]],
  ["rxjs", "Observable.subscribe", ["observerOrNext", "Subscription"]],
  ["date-fns", "addDays", ["amount: number", "Add the specified number of days"]],
  ["effect", "Effect.map", ["Transforms the value inside an effect", "self: Effect"]],
  ["drizzle-orm/pg-core", "pgTable", ["name: TTableName", "columns: TColumnsMap"]],
  ["@aws-sdk/client-s3", "PutObjectCommand", ["class PutObjectCommand", "PutObjectCommandInput"]],
  ["hono", "Hono.get", ["HandlerInterface"]],
  ["hono/cors", "cors", ["options?: CORSOptions", "CORS Middleware for Hono"]],
  ["vue", "ref", ["value: T", "Takes an inner value"]],
  ["fastify", "FastifyInstance.listen", ["FastifyListenOptions", "Promise<string>"]],
  ["three", "Vector3.add", ["Vector3Like", "to this vector"]],
  ["openai", "OpenAI.chat.completions.create", ["ChatCompletionCreateParamsNonStreaming", "APIPromise"]],
  ["@tanstack/react-query", "useQuery", ["DefinedInitialDataOptions", "queryClient?"]],
  ["@tanstack/react-query", "QueryClient.invalidateQueries", ["InvalidateQueryFilters", "Marks queries matching"]],
  ["chalk", "hex", ["color: string", "Use HEX value"]],
  ["ms", "default", ["Parse or format the given", "options"]],
  ["solid-js/web", "render", ["MountableElement"]],
  ["debug", "enable", ["namespaces", "Enables a debug mode"]],
  ["estree", "ArrowFunctionExpression", ["interface ArrowFunctionExpression", "BlockStatement"]],
  ["socket.io", "Server.emit", ["ev: Ev", "Emits an event"]],
  ["kontroll", "debounce", ["ms: number", "Creates a timer"]],
];

export const MODULES = [...new Set(CASES.map(([module]) => module))];

export function npmIn(dir, ...args) {
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error", "--prefix", "."];
  execFileSync("npm", [...args, ...flags], { cwd: dir, stdio: ["ignore", 2, 2], shell: process.platform === "win32" });
}

/** The folder of a project with these pinned packages installed. */
export function installPackages(dependencies) {
  const manifest = JSON.stringify({ name: "corpus", private: true, dependencies });
  return keptFolder(`tsgrox-packages-${createHash("sha256").update(manifest).digest("hex").slice(0, 12)}`, (dir) => {
    writeFileSync(join(dir, "package.json"), manifest);
    npmIn(dir, "install", "--legacy-peer-deps");
  });
}
