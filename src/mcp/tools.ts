import type { CallToolResult, McpServer, ServerContext } from "@modelcontextprotocol/server";
import { z } from "zod";
import { KINDS } from "../model/item.js";
import type { Options } from "../model/options.js";

export type Call = (query: string, options: Options, context: ServerContext) => Promise<CallToolResult>;

const VIEWS = {
  default: {},
  docs: { docs: true },
  brief: { brief: true },
  source: { source: true },
  examples: { examples: true },
  uses: { uses: true },
  used: { used: true },
  impls: { impls: true },
  readme: { readme: true },
} satisfies Record<string, Options>;

const COMMON = {
  kind: z
    .preprocess(inLowerCase, z.enum([...KINDS, "fn", "mod"]))
    .optional()
    .describe("Keep only items of this kind."),
  private: z.boolean().optional().describe("Include private, protected, @internal and unexported items."),
  maxTokens: z.number().int().optional().describe("The size of the answer. Default 800; raise it to see what was cut."),
  json: z.boolean().optional().describe("Answer in JSON Lines, uncut."),
  manifestPath: z
    .string()
    .optional()
    .describe("The project's folder or package.json. Default: the client's root, else where the server was started."),
};

const ANNOTATIONS = { readOnlyHint: true, idempotentHint: true, openWorldHint: true };

function inLowerCase(value: unknown): unknown {
  return typeof value === "string" ? value.toLowerCase() : value;
}

/** An unknown argument is refused, since passing over it would answer another question than the one asked. */
function argumentsOf<Own extends z.ZodRawShape>(own: Own): z.ZodObject<Own & typeof COMMON, z.core.$strict> {
  const shape = { ...own, ...COMMON };
  const known = Object.keys(shape).join(", ");
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys" ? `unknown argument ${issue.keys.join(", ")}. Use only: ${known}.` : undefined,
  });
}

function registerLookup(server: McpServer, call: Call): void {
  server.registerTool(
    "lookup",
    {
      title: "Look up an API",
      description:
        "Signatures, docs and the import line of an npm package, Node.js module or built-in, at the version that the project has installed. " +
        "Use it before writing code against an API. Start at a package, then drill down: every path that it prints is a valid query. " +
        "It also gives the type of anything in the project's own code, as an editor's hover does.",
      inputSchema: argumentsOf({
        query: z
          .string()
          .describe(
            "package[@version][/subpath][.Symbol[.member]], such as zod.ZodString.min, hono/cors, vue@3.ref, node:fs.readFile, useQuery or ./src/util.ts::pad. Or a place in the project: src/db.ts:26:tx, src/db.ts:26:14, src/db.ts:26. Empty for the current package.",
          ),
        in: z
          .string()
          .optional()
          .describe(
            "A file or file:line. The query is then an expression or a type, read as if it were written there.",
          ),
        view: z
          .enum(Object.keys(VIEWS) as [keyof typeof VIEWS])
          .optional()
          .describe(
            "docs: uncut. brief: names only. source: the implementation. uses: what returns or accepts a type. used: where this project uses it. impls: supertypes and subtypes.",
          ),
      }),
      annotations: ANNOTATIONS,
    },
    ({ query, view = "default", ...options }, context) => call(query, { ...options, ...VIEWS[view] }, context),
  );
}

function registerSearch(server: McpServer, call: Call): void {
  server.registerTool(
    "search",
    {
      title: "Search APIs",
      description:
        "Finds items by words in their names and docs, when the name is not known. Returns the top 20 paths for lookup.",
      inputSchema: argumentsOf({
        text: z.string().describe('Words that must all match, such as "read file"; | separates alternatives.'),
        query: z
          .string()
          .optional()
          .describe(
            "The package, subpath or type to search. Default: the current package and all direct dependencies.",
          ),
      }),
      annotations: ANNOTATIONS,
    },
    ({ text, query = "", ...options }, context) => call(query, { ...options, search: text }, context),
  );
}

function registerDiff(server: McpServer, call: Call): void {
  server.registerTool(
    "diff",
    {
      title: "Compare two versions of an API",
      description:
        "What was removed, changed, deprecated and added between two versions of a package, subpath or item. Use it before an upgrade.",
      inputSchema: argumentsOf({
        query: z
          .string()
          .optional()
          .describe(
            "What to compare, at the installed version unless one is given: zod.ZodString, commander@11.1.0. With used, several packages between spaces are one upgrade, and none is all direct dependencies.",
          ),
        version: z
          .string()
          .describe(
            "The version, range or tag to compare with, such as 12.0.0 or latest. For several packages, one for all, or one for each between commas.",
          ),
        used: z.boolean().optional().describe("Only what touches this project's code, with file:line."),
      }),
      annotations: ANNOTATIONS,
    },
    ({ query, version, ...options }, context) => {
      if (query === undefined && !options.used) throw new Error("diff needs a query, unless used is true.");
      return call(query ?? "", { ...options, diff: version }, context);
    },
  );
}

function registerCheck(server: McpServer, call: Call): void {
  server.registerTool(
    "check",
    {
      title: "Type-check the project",
      description:
        "The compiler's errors and the uses of what is deprecated, each with what it takes to mend it: the members or values that fit, the closest overload, and what replaced a name that is gone. Use it after each edit.",
      inputSchema: argumentsOf({
        files: z
          .array(z.string())
          .optional()
          .describe("The files or folders to report on. Default: the whole project."),
      }),
      annotations: ANNOTATIONS,
    },
    ({ files = [], ...options }, request) => call("", { ...options, check: files }, request),
  );
}

export function registerTools(server: McpServer, call: Call): void {
  registerLookup(server, call);
  registerSearch(server, call);
  registerDiff(server, call);
  registerCheck(server, call);
}
