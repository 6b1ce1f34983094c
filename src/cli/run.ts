import type { Answer } from "../model/answer.js";
import { failure, toTsgroxError } from "../model/errors.js";
import { EXIT, exitCodeOf } from "../model/exit-code.js";
import { checkOptions, type Reporter } from "../model/options.js";
import { ask } from "../modes/answer.js";
import { jsonLines } from "../render/controls.js";
import type { Caller } from "../util/environment.js";
import { onBehalfOf } from "../util/environment.js";
import type { Flags, Invocation } from "./flags.js";
import { statusReporter } from "./status.js";
import { storedText } from "./stored-page.js";
import type { Streams } from "./streams.js";

/** All that a command takes from outside, besides its arguments. */
export interface Shell extends Caller, Streams {
  /** Told once the command needs no more workers. A shell that runs further commands keeps them. */
  onLastJob?: () => void;
}

function report(error: unknown, reporter: Reporter): number {
  const { message, remedy, exitCode } = toTsgroxError(error);
  reporter.note(remedy ? `${message}\n${remedy}` : message);
  return exitCode;
}

async function textOf(answer: Answer, query: string, flags: Flags, shell: Shell, isLast: boolean): Promise<string> {
  if (flags.json) return jsonLines((await import("../render/json.js")).renderJson(answer, flags));
  if (isLast) shell.onLastJob?.();
  const text = await storedText(answer, query, flags);
  if (!shell.out.isTerminal) return text;
  const { forTerminal } = await import("./terminal/layout.js");
  const hasColour = !shell.env.NO_COLOR && shell.env.TERM !== "dumb";
  return forTerminal(text, { width: shell.out.width(), hasColour, isMarkdown: flags.readme ?? false });
}

/** Answers all that can be answered, and returns the worst exit code. */
async function answerAll(queries: string[], flags: Flags, shell: Shell, reporter: Reporter): Promise<number> {
  const isGate = flags.exitCode ?? false;
  let worst = 0;
  let gap = "";
  for (const [at, query] of queries.entries()) {
    try {
      const { text, code } = await ask(query, flags, reporter, async (answer) => ({
        text: await textOf(answer, query, flags, shell, at === queries.length - 1),
        code: exitCodeOf(answer, isGate),
      }));
      if (text) shell.out.write(gap + text);
      if (text && !flags.json) gap = "\n";
      worst = Math.max(worst, code);
    } catch (error) {
      const code = report(error, reporter);
      // At a gate, 1 must mean that something breaks, and not that a name was misspelt.
      worst = Math.max(worst, isGate ? EXIT.failed : code);
    }
  }
  return worst;
}

/** The packages of `--diff --used` are one upgrade, and so one query. */
function queriesOf({ queries, flags }: Invocation): string[] {
  const isOneUpgrade = flags.used && flags.diff !== undefined && !queries.some((query) => /\s/.test(query));
  return isOneUpgrade || queries.length === 0 ? [queries.join(" ")] : queries;
}

/** Does what --clear-cache and --warm ask, and returns the exit code. */
async function tendCache(flags: Flags, reporter: Reporter): Promise<number> {
  if (flags.clearCache) reporter.note(`cleared the cache in ${(await import("../store/upkeep.js")).clearCache()}`);
  if (!flags.warm) return 0;
  const failed = await (await import("../modes/warm.js")).warm(flags, reporter);
  return failed.length > 0 ? report(failure(`could not index: ${failed.join(", ")}`), reporter) : 0;
}

async function dispatch({ queries, flags, printed }: Invocation, shell: Shell, reporter: Reporter): Promise<number> {
  if (printed !== undefined) {
    shell.out.write(printed);
    return 0;
  }
  if (flags.completion !== undefined) {
    shell.out.write((await import("./completion/shells.js")).shellCalled(flags.completion).script);
    return 0;
  }
  checkOptions(flags);
  if (flags.exitCode && flags.diff === undefined)
    throw failure("--exit-code needs --diff", "Try: --diff latest --used --exit-code");
  if (flags.mcp) {
    if (queries.length > 0) throw failure("--mcp takes no query", "Its client sends the queries.");
    (await import("../mcp/server.js")).serve(flags);
    return 0;
  }
  if (flags.check && !flags.clearCache && !flags.warm)
    return answerAll([""], { ...flags, check: queries }, shell, reporter);
  if (!flags.clearCache && !flags.warm) return answerAll(queriesOf({ queries, flags }), flags, shell, reporter);
  const cacheCode = await tendCache(flags, reporter);
  return Math.max(cacheCode, await answerAll(queries, flags, shell, reporter));
}

async function invocationOf(argv: string[]): Promise<Invocation> {
  // The completion scripts call back with a half-typed command line, which is not to be parsed as ours.
  if (argv[0] === "--complete") {
    const printed = await (await import("./completion/reply.js")).reply(argv.slice(1));
    return { queries: [], flags: {}, printed };
  }
  // With no option to parse, the parser need not be loaded.
  if (!argv.some((word) => word.startsWith("-"))) return { queries: argv, flags: {} };
  return (await import("./arguments.js")).parseArguments(argv);
}

/** Runs one command, and returns its exit code. Only --mcp, which serves on stdio, needs a process of its own. */
export function run(argv: string[], shell: Shell): Promise<number> {
  return onBehalfOf(shell, async () => {
    const reporter = statusReporter(shell.err);
    try {
      return await dispatch(await invocationOf(argv), shell, reporter);
    } catch (error) {
      return report(error, reporter);
    }
  });
}
