import { parseArgs } from "node:util";
import { FLAGS, type Flag, type Invocation } from "./flags.js";

interface Reading extends Invocation {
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
export function readArguments(args: string[]): Reading {
  const { tokens, positionals } = parseArgs({ args, options: NODE_OPTIONS, strict: false, tokens: true });
  const flags: Record<string, unknown> = {};
  const reading: Reading = { queries: positionals, flags, isWellFormed: true };
  for (const token of tokens) {
    // Node.js also takes the second dash of `-b-p` for a `--`.
    if (token.kind === "option-terminator") reading.isWellFormed = false;
    if (token.kind !== "option") continue;
    const flag = FLAGS.find(({ name }) => name === token.name);
    const takesValue = flag?.value !== undefined;
    const hasValue = token.value !== undefined;
    if (flag && takesValue === hasValue) setFlag(flags, flag, token.value);
    else reading.isWellFormed = false;
    if (takesValue && !hasValue) reading.awaiting = flag;
  }
  return reading;
}

/** Node's own parser is at hand. Commander takes time to load, so it is kept for the help and for mistakes. */
export async function parseArguments(argv: string[]): Promise<Invocation> {
  const { queries, flags, isWellFormed } = readArguments(argv);
  return isWellFormed ? { queries, flags } : (await import("./usage.js")).parseOrExplain(argv);
}
