import { failure } from "./errors.js";
import { KINDS, type Kind } from "./item.js";

/** What `--kind` picks. `fn` is functions and methods. */
export type KindFilter = Kind | "fn";

type KindName = KindFilter | "mod";

/** The command's options, under their long names. */
export interface Options {
  brief?: boolean;
  docs?: boolean;
  source?: boolean;
  recursive?: boolean;
  search?: string;
  kind?: KindName | Capitalize<KindName> | Uppercase<KindName>;
  private?: boolean;
  impls?: boolean;
  implsOf?: string;
  uses?: boolean;
  examples?: boolean;
  readme?: boolean;
  diff?: string;
  used?: boolean;
  /** Gives the compiler's errors: in these files and folders, or with `true` in the query's, or in the whole project. */
  check?: boolean | string[];
  /** `file` or `file:line`. The query is then an expression or a type, read as if it were written there. */
  in?: string;
  manifestPath?: string;
  conditions?: string[];
  maxTokens?: number;
  offline?: boolean;
  /** The registry to fetch from, in place of those that the package manager's settings name. */
  registry?: string;
  /** The answer is for a program, so a search has guides only where `kind` asks for them. */
  json?: boolean;
  /** The folder to answer from. Defaults to the process's. */
  cwd?: string;
  /** Stops the work once it is aborted. */
  signal?: AbortSignal;
}

/** Receives status while a query is answered. */
export interface Reporter {
  note(message: string): void;
  /** Announces long work, which may have been going on `since` an earlier time. The returned function ends it. */
  begin(work: string, since?: number): (succeeded: boolean) => void;
}

export const DEFAULT_TOKENS = 800;
const LEAST_TOKENS = 50;
const CHARACTERS_PER_TOKEN = 4;

/** The most characters that one answer may take. */
export function budgetOf(options: Options): number {
  return options.docs ? Number.POSITIVE_INFINITY : (options.maxTokens ?? DEFAULT_TOKENS) * CHARACTERS_PER_TOKEN;
}

export function kindOf(options: Options): KindFilter | undefined {
  if (options.kind === undefined) return undefined;
  const name = String(options.kind).toLowerCase() as KindName;
  return name === "mod" ? "module" : name;
}

/** Whether an item of these kinds passes `filter`. */
export function passesKind(kinds: Kind[], filter: KindFilter | undefined): boolean {
  if (filter === "fn") return kinds.includes("function") || kinds.includes("method");
  return filter === undefined || kinds.includes(filter);
}

function checkValues(options: Options): void {
  const kind = kindOf(options);
  if (kind !== undefined && !passesKind([...KINDS], kind)) {
    throw failure(`unknown kind "${kind}"`, `Use one of: ${KINDS.join(", ")}.`);
  }
  const { maxTokens } = options;
  if (maxTokens !== undefined && !(Number.isInteger(maxTokens) && maxTokens >= LEAST_TOKENS)) {
    throw failure(`--max-tokens takes a whole number of at least ${LEAST_TOKENS}`, "Use -d for no limit.");
  }
  if (options.search !== undefined && !/[^\s|]/.test(options.search)) {
    throw failure("--search needs some text", 'Try: tsgrox node:fs -S "read file"');
  }
  if (options.registry !== undefined && !(/^https?:\/\//i.test(options.registry) && URL.canParse(options.registry)))
    throw failure("--registry takes an HTTP address", "See the one that npm uses with: npm config get registry");
  if (options.diff?.trim() === "") throw failure("--diff needs a version", "Try: --diff latest");
  if (options.in?.trim() === "") throw failure("--in needs a file", "Try: --in src/db.ts 'db.select()'");
  if (options.implsOf?.trim() === "") throw failure("--impls-of needs a type", "Try: --impls-of Error");
}

function checkCombination(options: Options): void {
  const chosen = Object.entries({
    "--search": options.search,
    "--impls": options.impls || options.implsOf,
    "--uses": options.uses,
    "--examples": options.examples,
    "--readme": options.readme,
    "--diff": options.diff,
    "--used": options.used && options.diff === undefined,
    "--check": options.check,
  }).flatMap(([flag, value]) => (value ? [flag] : []));
  if (options.source && options.search === undefined) chosen.push("--source");
  if (options.in !== undefined && (options.check || options.search || options.readme || options.diff))
    chosen.push("--in");
  if (chosen.length > 1) throw failure(`${chosen.join(" and ")} cannot be combined`, "Run one call for each.");
  if (options.brief && (options.docs || options.source)) {
    throw failure(`--brief and ${options.docs ? "--docs" : "--source"} cannot be combined`, "Drop one of them.");
  }
}

export function checkOptions(options: Options): void {
  checkValues(options);
  checkCombination(options);
}
