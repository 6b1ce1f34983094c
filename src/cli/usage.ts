import { Command, CommanderError, Option } from "commander";
import { failure } from "../model/errors.js";
import { VERSION } from "../util/install.js";
import { FLAGS, type Flag, type Flags, type Invocation } from "./flags.js";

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
  tsgrox src/db.ts:26:tx              a name in your code, with its type there
  tsgrox --in src/db.ts 'db.select()' an expression or a type
  tsgrox --check src/db.ts            errors, and how to mend them
  tsgrox node:fs -S "read file"       search
  tsgrox commander@11 --diff 12       API changes

Exit codes: 0 answered, 1 no such package, version or item, or --check found errors, 2 anything else.`;

/** Commander's own least width, 40, would leave the options unwrapped on a terminal of 60 columns. */
const NARROWEST_DESCRIPTION = 20;

function optionOf({ name, short, value, about, read }: Flag): Option {
  const option = new Option(
    [short && `-${short},`, `--${name}`, value && `<${value}>`].filter(Boolean).join(" "),
    about,
  );
  return read ? option.argParser(read) : option;
}

function program(): Command {
  const command = new Command("tsgrox")
    .description("Signatures and docs of the TypeScript and JavaScript packages that you have installed.")
    .argument("[query...]", "what to look up")
    .configureHelp({ minWidthToWrap: NARROWEST_DESCRIPTION });
  for (const flag of FLAGS) command.addOption(optionOf(flag));
  return command.version(VERSION).addHelpText("after", EXAMPLES);
}

/** Gives the help or the version, or throws what is wrong with the arguments. */
export function parseOrExplain(argv: string[]): Invocation {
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
