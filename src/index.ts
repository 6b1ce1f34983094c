import { toTsgroxError } from "./model/errors.js";
import type { Options, Reporter } from "./model/options.js";
import type { Result } from "./model/result.js";
import { ask } from "./modes/answer.js";
import { renderJson } from "./render/json.js";

export { TsgroxError } from "./model/errors.js";
export type { Kind } from "./model/item.js";
export type {
  MemberResult,
  MendResult,
  PartResult,
  Result,
  SignatureResult,
  SourceResult,
  VariantResult,
} from "./model/result.js";

export interface QueryOptions extends Omit<Options, "json"> {
  /** Receives what the command prints on stderr. */
  onStatus?: (message: string) => void;
}

/**
 * Answers a query with the values that `tsgrox --json` prints, one for each line.
 *
 * @param text A query such as `zod.ZodString.min`. Or a place, such as `src/db.ts:26:tx`. Empty for the current package.
 * @throws {TsgroxError} With the `exitCode` that the command would give.
 * @example
 * const [item] = await query("commander.Command.option");
 * console.log(item?.signature);
 */
export async function query(text = "", { onStatus = () => {}, ...options }: QueryOptions = {}): Promise<Result[]> {
  const reporter: Reporter = {
    note: onStatus,
    begin: (work) => {
      onStatus(work);
      return () => {};
    },
  };
  try {
    return await ask(text, { ...options, json: true }, reporter, (answer) => renderJson(answer, options));
  } catch (error) {
    throw toTsgroxError(error);
  }
}
