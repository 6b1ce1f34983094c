import { parseArgs } from "node:util";
import { FLAGS, type Flag, type Invocation } from "./flags.js";

interface Arguments extends Invocation {
  /** False after a `--`, and where a flag is unknown, lacks its value, or has one that it does not take. */
  isWellFormed: boolean;
  /** The last flag, if its value is still to come. */
  awaiting?: Flag;
}

const NODE_OPTIONS = Object.fromEntries(
  FLAGS.map(({ name, short, value }) => [
    name,
    { type: value ? "string" : "boolean", ...(short && { short }) } as const,
  ]),
);

function setFlag(flags: Record<string, unknown>, flag: Flag, text: string | undefined): void {
  const key = flag.name.replace(/-(.)/g, (_dash, letter: string) => letter.toUpperCase());
  if (text === undefined) flags[key] = true;
  else flags[key] = flag.read ? flag.read(text, flags[key]) : text;
}

/** Reads what it can of a command line, which may be wrong or half typed. */
export function readArguments(args: string[]): Arguments {
  const { tokens, positionals } = parseArgs({ args, options: NODE_OPTIONS, strict: false, tokens: true });
  const flags: Record<string, unknown> = {};
  const read: Arguments = { queries: positionals, flags, isWellFormed: true };
  for (const token of tokens) {
    // Node.js reports a `--` for the second dash of `-b-p` too, so commander has to judge any such line.
    if (token.kind === "option-terminator") read.isWellFormed = false;
    if (token.kind !== "option") continue;
    const flag = FLAGS.find(({ name }) => name === token.name);
    const takesValue = flag?.value !== undefined;
    const hasValue = token.value !== undefined;
    if (flag && takesValue === hasValue) setFlag(flags, flag, token.value);
    else read.isWellFormed = false;
    if (takesValue && !hasValue) read.awaiting = flag;
  }
  return read;
}

/** Node's own parser is at hand. Commander takes time to load, so it is kept for the help and for mistakes. */
export async function parseArguments(argv: string[]): Promise<Invocation> {
  const { queries, flags, isWellFormed } = readArguments(argv);
  return isWellFormed ? { queries, flags } : (await import("./usage.js")).parseOrExplain(argv);
}
