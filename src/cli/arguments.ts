import { Command, CommanderError } from "commander";
import { failure } from "../model/errors.js";
import type { Options } from "../model/options.js";
import { VERSION } from "../util/install.js";

export interface Flags extends Options {
  json?: boolean;
  warm?: boolean;
  clearCache?: boolean;
  mcp?: boolean;
}

export interface Invocation {
  queries: string[];
  flags: Flags;
  /** Help or the version, where that is all that was asked for. */
  printed?: string;
}

const EXAMPLES = `
A query is package[@version][/subpath][.Symbol[.member...]].

Examples:
  tsgrox                              the current package
  tsgrox zod                          a module: subpaths and exports
  tsgrox commander.Command.option     a member, as installed here
  tsgrox hono/cors.cors               an export of a subpath
  tsgrox useQuery                     in this package, its dependencies or the built-ins
  tsgrox Array.map node:fs.readFile   built-ins; each argument is one query
  tsgrox vue@3.ref                    another version, fetched from npm
  tsgrox ./src/util.ts::pad           a local file
  tsgrox node:fs -S "read file"       search
  tsgrox commander@11 --diff 12       API changes

Exit codes: 0 answered, 1 no such package, version or item, 2 anything else.`;

function program(): Command {
  return new Command("tsgrox")
    .description("Signatures and docs of the TypeScript and JavaScript packages that you have installed.")
    .argument("[query...]", "what to look up")
    .option("-b, --brief", "names only")
    .option("-d, --docs", "everything, uncut")
    .option("-s, --source", "the implementation, with file:first-last")
    .option("-r, --recursive", "all items below, subpaths too")
    .option("-S, --search <text>", "ranked search, top 20; space is AND, | is OR")
    .option(
      "-k, --kind <kind>",
      "function (fn), method, class, interface, type, enum, const, property, namespace, module (mod)",
    )
    .option("-p, --private", "also private, protected, @internal and unexported items")
    .option("-j, --json", "JSON Lines")
    .option("-i, --impls", "supertypes and subtypes")
    .option("--impls-of <Type>", "-i, narrowed to one supertype")
    .option("--uses", "what returns a type and what accepts it")
    .option("--examples", "examples only")
    .option("--diff <version>", "API changes from the queried version to another")
    .option("--readme", "the package's README")
    .option("--manifest-path <path>", "the project's package.json, or its folder")
    .option(
      "--conditions <list>",
      "export conditions, such as browser,require",
      (list: string, earlier: string[] = []) => [...earlier, ...list.split(/[\s,]+/).filter(Boolean)],
    )
    .option("--max-tokens <n>", "another budget for the default view (default: 800)", Number)
    .option("--offline", "never fetch")
    .option("--warm", "index the project and its direct dependencies now")
    .option("--clear-cache", "delete the cache")
    .option("--mcp", "run as an MCP server on stdio")
    .version(VERSION)
    .addHelpText("after", EXAMPLES);
}

export function parseArguments(argv: string[]): Invocation {
  let printed = "";
  const command = program()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => {
        printed += text;
      },
      writeErr: () => {},
    });
  try {
    command.parse(argv, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return { queries: [], flags: {}, printed };
    throw failure(error.message.replace(/^error: /, ""), "See tsgrox --help.");
  }
  return { queries: command.args, flags: command.opts<Flags>() };
}
