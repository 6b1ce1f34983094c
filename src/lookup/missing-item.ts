import { TsgroxError } from "../model/errors.js";
import type { IndexEntry } from "./scope.js";

/** A module was found, but not the path in it. Another version may have it. */
export class MissingItem extends TsgroxError {
  // Private, so that a library user who logs the error does not get an index with it.
  readonly #module: IndexEntry;

  constructor(
    module: IndexEntry,
    readonly path: string[],
    message: string,
    remedy: string,
  ) {
    super("not-found", message, remedy);
    this.#module = module;
  }

  get module(): IndexEntry {
    return this.#module;
  }
}
