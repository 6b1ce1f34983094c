import { isAbsolute } from "node:path";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { toTsgroxError } from "../model/errors.js";
import type { Options, Reporter } from "../model/options.js";
import { ask } from "../modes/answer.js";
import { jsonLines, withoutControls } from "../render/controls.js";
import { renderJson } from "../render/json.js";
import { renderText } from "../render/text.js";
import { VERSION } from "../util/install.js";
import { progressOf } from "./progress.js";
import { defaultPlace, namedPlace, type ProjectChoice } from "./project.js";
import { Roots } from "./roots.js";
import { type Call, registerTools } from "./tools.js";

/** A script may write its requests and close stdin at once, so answers that are nearly ready still go out. */
const LAST_ANSWERS_MS = 1000;
/** The time that cancelled work gets to remove its temporary files. */
const CLEAN_UP_MS = 300;

/** Each call looks at the files afresh, so the server holds nothing that could go stale. */
function callsFor({ manifestPath, conditions, offline, maxTokens }: Options, roots: Roots): Call {
  const placeOf = async (named: string | undefined, reporter: Reporter): Promise<ProjectChoice> => {
    // The client is asked for its roots only where they can matter.
    if (named !== undefined && isAbsolute(named)) return namedPlace(named, [process.cwd()]);
    if (named !== undefined) return namedPlace(named, [...(await roots.folders(reporter)), process.cwd()]);
    if (manifestPath !== undefined) return namedPlace(manifestPath, [process.cwd()]);
    return defaultPlace(await roots.folders(reporter), reporter);
  };
  return async (query, { json, ...given }, request) => {
    const notes = new Set<string>();
    const reporter: Reporter = { note: (message) => void notes.add(`[tsgrox] ${message}`), begin: progressOf(request) };
    const content = (text: string): CallToolResult["content"] =>
      [text, [...notes].join("\n")].filter(Boolean).map((part) => ({ type: "text", text: withoutControls(part) }));
    try {
      const place = await placeOf(given.manifestPath, reporter);
      request.signal.throwIfAborted();
      const options: Options = { conditions, offline, maxTokens, ...given, ...place, json, signal: request.signal };
      const text = await ask(query, options, reporter, (answer) =>
        json ? jsonLines(renderJson(answer, options)) : renderText(answer, query, options),
      );
      return { content: content(text) };
    } catch (error) {
      const { message, remedy = "" } = toTsgroxError(error);
      return { content: content(`${message}\n${remedy}`.trim()), isError: true };
    }
  };
}

/** Closing the server cancels its calls. Neither timer holds open a process that has nothing left to do. */
function exitWithClient(server: McpServer): void {
  server.server.onclose = () => void setTimeout(() => process.exit(), CLEAN_UP_MS).unref();
  process.stdin.once("end", () => setTimeout(() => void server.close(), LAST_ANSWERS_MS).unref());
  process.stdin.on("error", () => void server.close());
  process.stdout.on("error", () => void server.close());
}

/** Serves on stdio until the client hangs up. `options` are the command's, of which some apply to every call. */
export async function serve(options: Options): Promise<void> {
  const server = new McpServer({ name: "tsgrox", version: VERSION });
  registerTools(server, callsFor(options, new Roots(server.server)));
  exitWithClient(server);
  await server.connect(new StdioServerTransport());
}
