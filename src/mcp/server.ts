import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { toTsgroxError } from "../model/errors.js";
import { KINDS } from "../model/item.js";
import type { Options, Reporter } from "../model/options.js";
import { ask } from "../modes/answer.js";
import { jsonLine, withoutControls } from "../render/controls.js";
import { renderJson } from "../render/json.js";
import { renderText } from "../render/text.js";
import { VERSION } from "../util/install.js";

const VIEWS = {
  default: {},
  docs: { docs: true },
  brief: { brief: true },
  source: { source: true },
  examples: { examples: true },
  uses: { uses: true },
  impls: { impls: true },
  readme: { readme: true },
} satisfies Record<string, Options>;

const COMMON = {
  kind: z.enum(KINDS).optional().describe("Keep only items of this kind."),
  private: z.boolean().optional().describe("Include private, protected, @internal and unexported items."),
  maxTokens: z.number().int().optional().describe("The size of the answer. Default 800; raise it to see what was cut."),
  json: z.boolean().optional().describe("Answer in JSON Lines, uncut."),
  manifestPath: z
    .string()
    .optional()
    .describe("The project's folder or package.json. Default: where the server was started."),
};

const ANNOTATIONS = { readOnlyHint: true, idempotentHint: true, openWorldHint: true };

/** Each call looks at the files afresh, so the server holds nothing that could go stale. */
async function call(query: string, { json, ...options }: Options & { json?: boolean }): Promise<CallToolResult> {
  const notes = new Set<string>();
  const reporter: Reporter = { note: (message) => void notes.add(`[tsgrox] ${message}`), begin: () => () => {} };
  const content = (text: string): CallToolResult["content"] =>
    [text, [...notes].join("\n")].filter(Boolean).map((part) => ({ type: "text", text: withoutControls(part) }));
  try {
    const text = await ask(query, options, reporter, (answer) =>
      json ? renderJson(answer, options).map(jsonLine).join("") : renderText(answer, query, options),
    );
    return { content: content(text) };
  } catch (error) {
    const { message, remedy = "" } = toTsgroxError(error);
    return { content: content(`${message}\n${remedy}`.trim()), isError: true };
  }
}

/** Serves on stdio until the client hangs up. Of the command's options, those that place the project apply to every call. */
export async function serve({ manifestPath, conditions, offline, maxTokens }: Options): Promise<void> {
  const base: Options = { manifestPath, conditions, offline, maxTokens };
  const server = new McpServer({ name: "tsgrox", version: VERSION });

  server.registerTool(
    "lookup",
    {
      title: "Look up an API",
      description:
        "Signatures, docs and the import line of an npm package, Node.js module or built-in, at the version that the project has installed. " +
        "Use it before writing code against an API. Start at a package, then drill down: every path that it prints is a valid query.",
      inputSchema: {
        query: z
          .string()
          .describe(
            "package[@version][/subpath][.Symbol[.member]], such as zod.ZodString.min, hono/cors, vue@3.ref, node:fs.readFile, useQuery or ./src/util.ts::pad. Empty for the current package.",
          ),
        view: z
          .enum(Object.keys(VIEWS) as [keyof typeof VIEWS])
          .optional()
          .describe(
            "docs: uncut. brief: names only. source: the implementation. uses: what returns or accepts a type. impls: supertypes and subtypes.",
          ),
        ...COMMON,
      },
      annotations: ANNOTATIONS,
    },
    ({ query, view = "default", ...options }) => call(query, { ...base, ...options, ...VIEWS[view] }),
  );

  server.registerTool(
    "search",
    {
      title: "Search APIs",
      description:
        "Finds items by words in their names and docs, when the name is not known. Returns the top 20 paths for lookup.",
      inputSchema: {
        text: z.string().describe('Words that must all match, such as "read file"; | separates alternatives.'),
        query: z
          .string()
          .optional()
          .describe(
            "The package, subpath or type to search. Default: the current package and all direct dependencies.",
          ),
        ...COMMON,
      },
      annotations: ANNOTATIONS,
    },
    ({ text, query = "", ...options }) => call(query, { ...base, ...options, search: text }),
  );

  server.registerTool(
    "diff",
    {
      title: "Compare two versions of an API",
      description:
        "What was removed, changed, deprecated and added between two versions of a package, subpath or item. Use it before an upgrade.",
      inputSchema: {
        query: z
          .string()
          .describe("What to compare, at the installed version unless one is given: zod.ZodString, commander@11.1.0."),
        version: z.string().describe("The version, range or tag to compare with, such as 12.0.0 or latest."),
        ...COMMON,
      },
      annotations: ANNOTATIONS,
    },
    ({ query, version, ...options }) => call(query, { ...base, ...options, diff: version }),
  );

  process.stdout.on("error", () => void server.close());
  await server.connect(new StdioServerTransport());
}
