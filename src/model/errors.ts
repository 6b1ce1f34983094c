/** A failure that the user can act on. */
export class TsgroxError extends Error {
  override readonly name = "TsgroxError";

  constructor(
    /** `not-found` is no such package, version or item; `failed` is anything else. */
    readonly code: "not-found" | "failed",
    message: string,
    readonly remedy?: string,
  ) {
    super(message);
  }

  get exitCode(): 1 | 2 {
    return this.code === "not-found" ? 1 : 2;
  }
}

export function notFound(message: string, remedy?: string): TsgroxError {
  return new TsgroxError("not-found", message, remedy);
}

export function failure(message: string, remedy?: string): TsgroxError {
  return new TsgroxError("failed", message, remedy);
}

export function isNotFound(error: unknown): error is TsgroxError {
  return error instanceof TsgroxError && error.code === "not-found";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or library error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === "string" ? code : undefined;
}

export function toTsgroxError(error: unknown): TsgroxError {
  if (error instanceof TsgroxError) return error;
  return failure(`unexpected error: ${messageOf(error)}`, "If it persists after --clear-cache, report it as a bug.");
}
