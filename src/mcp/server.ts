import { isAbsolute } from "node:path";
import { PassThrough } from "node:stream";
import type { CallToolResult } from "@modelcontextprotocol/server";
import { McpServer, type McpServerFactory } from "@modelcontextprotocol/server";
import { StdioServerTransport, serveStdio } from "@modelcontextprotocol/server/stdio";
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
function callsFor({ manifestPath, conditions, offline, registry, maxTokens }: Options, roots: Roots): Call {
  const placeOf = async (named: string | undefined, reporter: Reporter): Promise<ProjectChoice> => {
    // The client is asked for its roots only where they can matter.
    if (named !== undefined && isAbsolute(named)) return namedPlace(named, [process.cwd()]);
    if (named !== undefined) return namedPlace(named, [...(await roots.folders(reporter)), process.cwd()]);
    if (manifestPath !== undefined) return namedPlace(manifestPath, [process.cwd()]);
    return defaultPlace(await roots.folders(reporter), reporter);
  };
  return async (query, { json, ...given }, { mcpReq: request }) => {
    const notes = new Set<string>();
    const reporter: Reporter = { note: (message) => void notes.add(`[tsgrox] ${message}`), begin: progressOf(request) };
    const content = (text: string): CallToolResult["content"] =>
      [text, [...notes].join("\n")].filter(Boolean).map((part) => ({ type: "text", text: withoutControls(part) }));
    try {
      const place = await placeOf(given.manifestPath, reporter);
      request.signal.throwIfAborted();
      const options: Options = {
        conditions,
        offline,
        registry,
        maxTokens,
        ...given,
        ...place,
        json,
        signal: request.signal,
      };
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

/** Standard input, ending a little later than it does, since the transport drops all calls at its end. */
function lingeringInput(): PassThrough {
  const input = process.stdin.pipe(new PassThrough(), { end: false });
  process.stdin.once("end", () => setTimeout(() => input.end(), LAST_ANSWERS_MS).unref());
  process.stdin.on("error", () => input.end());
  return input;
}

/**
 * Serves on stdio until the client hangs up, in the revision of the protocol that the client opens with.
 * `options` are the command's, of which some apply to every call.
 */
export function serve(options: Options): void {
  const transport = new StdioServerTransport(lingeringInput());
  const makeServer: McpServerFactory = ({ era }) => {
    const server = new McpServer({ name: "tsgrox", version: VERSION });
    registerTools(server, callsFor(options, new Roots(server.server, era === "legacy")));
    return server;
  };
  serveStdio(makeServer, { transport });
  // Closing cancels the calls. The timer does not hold open a process that has nothing left to do.
  const { onclose } = transport;
  transport.onclose = () => {
    onclose?.();
    setTimeout(() => process.exit(), CLEAN_UP_MS).unref();
  };
}
