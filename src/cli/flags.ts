import type { Options } from "../model/options.js";

export interface Flags extends Options {
  json?: boolean;
  exitCode?: boolean;
  warm?: boolean;
  clearCache?: boolean;
  mcp?: boolean;
  completion?: string;
}

export interface Invocation {
  queries: string[];
  flags: Flags;
  /** Help or the version, where that is all that was asked for. */
  printed?: string;
}

export interface Flag {
  name: string;
  short?: string;
  /** What the help calls its value. A switch has none. */
  value?: string;
  about: string;
  /** Converts the value, given what an earlier use of the flag gave. */
  read?(text: string, earlier: unknown): unknown;
}

function addToList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(/[\s,]+/).filter(Boolean)];
}

/** The one list behind parsing, the help and completion. */
export const FLAGS: Flag[] = [
  { name: "brief", short: "b", about: "names only" },
  { name: "docs", short: "d", about: "everything, uncut" },
  { name: "source", short: "s", about: "the implementation, with file:first-last" },
  { name: "recursive", short: "r", about: "all items below, subpaths too" },
  { name: "search", short: "S", value: "text", about: "ranked search, top 20; space is AND, | is OR" },
  {
    name: "kind",
    short: "k",
    value: "kind",
    about: "function (fn), method, class, interface, type, enum, const, property, namespace, module (mod), guide",
    read: (text) => text.toLowerCase(),
  },
  { name: "private", short: "p", about: "also private, protected, @internal and unexported items" },
  { name: "json", short: "j", about: "JSON Lines" },
  { name: "impls", short: "i", about: "supertypes and subtypes" },
  { name: "impls-of", value: "Type", about: "-i, narrowed to one supertype" },
  { name: "uses", about: "what returns a type and what accepts it" },
  { name: "examples", about: "examples only" },
  { name: "diff", value: "version", about: "API changes from the queried version to another" },
  { name: "used", about: "where this project uses an item; with --diff, what an upgrade breaks here" },
  { name: "check", about: "the compiler's errors in the given files or the project, and how to mend each" },
  { name: "in", value: "file[:line]", about: "read the query as an expression or a type that is written there" },
  { name: "exit-code", about: "with --diff: exit 1 if anything breaks" },
  { name: "readme", about: "the package's README" },
  { name: "manifest-path", value: "path", about: "the project's package.json, or its folder" },
  { name: "conditions", value: "list", about: "export conditions, such as browser,require", read: addToList },
  { name: "max-tokens", value: "n", about: "another budget for the default view (default: 800)", read: Number },
  { name: "registry", value: "url", about: "fetch from this registry, whatever the settings say" },
  { name: "offline", about: "never fetch" },
  { name: "warm", about: "index the project and its direct dependencies now" },
  { name: "clear-cache", about: "delete the cache" },
  { name: "mcp", about: "run as an MCP server on stdio" },
  { name: "completion", value: "shell", about: "print the completion script for bash, zsh or fish" },
];
