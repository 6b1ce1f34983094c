import { TsgroxError } from "../../model/errors.js";

/** The registry gave no answer, so the cache may stand in. A refusal is an answer. */
export class Unreachable extends TsgroxError {
  constructor(message: string, remedy: string) {
    super("failed", message, remedy);
  }
}

export class NotCached extends TsgroxError {
  constructor(request: string) {
    super(
      "failed",
      `${request} is not in the cache, and --offline forbids fetching it`,
      "Run it once without --offline.",
    );
  }
}
