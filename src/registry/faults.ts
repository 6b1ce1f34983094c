import { codeOf, failure, messageOf, notFound, TsgroxError } from "../model/errors.js";

/** The registry is down or out of reach, so the cache may stand in. It may not after a refusal, such as a 403. */
export class Unreachable extends TsgroxError {
  constructor(message: string, remedy: string) {
    super("failed", message, remedy);
  }
}

export class NotCached extends TsgroxError {
  /** `ban` is what forbids the fetch. */
  constructor(request: string, ban: string) {
    super("failed", `${request} is not in the cache, and ${ban} forbids fetching it`, `Run it once without ${ban}.`);
  }
}

interface Request {
  /** The registry's address, which may hold a password. */
  registry: string;
  subject: string;
  seconds: number;
  /** Whether the checksum to match is a lockfile's. */
  isLocked?: boolean;
}

const CUT_SHORT = /^(?:ECONNRESET|EBADSIZE|EPIPE|ERR_STREAM_PREMATURE_CLOSE|Z_BUF_ERROR)$/;
const NO_ROOM = /^(?:ENOSPC|EDQUOT|EROFS|EFBIG)$/;

export function stalled(): Error {
  return Object.assign(new Error("stalled"), { code: "ETIMEDOUT" });
}

function wrongChecksum(subject: string, isLocked: boolean | undefined): TsgroxError {
  const cause = `${subject} failed its integrity check: wrong checksum`;
  if (!isLocked) return failure(cause, "Nothing was stored. Try again.");
  return failure(`${cause} for the lockfile`, "Nothing was stored. Check that this is the registry that was locked.");
}

function explainStatus(status: number, registry: string, subject: string): TsgroxError {
  switch (status) {
    case 401:
    case 403:
      return failure(`${registry} refused access to ${subject} (${status})`, "Check .npmrc's token, or run: npm login");
    case 404:
      return notFound(
        `${registry} does not have ${subject} (404)`,
        "Check the name, or .npmrc's token if it is private.",
      );
    case 429:
      return new Unreachable(`${registry} is rate limiting requests (429)`, "Wait a minute and try again.");
    default:
      return status >= 500
        ? new Unreachable(`${registry} has a server error (${status})`, "Try again later.")
        : failure(`${registry} answered ${status} for ${subject}`, "Check npm's registry setting.");
  }
}

/** Words an error from its code alone: the messages of the HTTP libraries can hold credentials. */
export function explain(error: unknown, { registry: address, subject, seconds, isLocked }: Request): TsgroxError {
  if (error instanceof TsgroxError) return error;
  const registry = `the registry ${URL.canParse(address) ? new URL(address).host : "in npm's configuration"}`;
  const { statusCode, type = "" } = error as { statusCode?: number; type?: string };
  const code = codeOf(error) ?? "";
  if (statusCode) return explainStatus(statusCode, registry, subject);
  if (code === "EINTEGRITY") return wrongChecksum(subject, isLocked);
  if (/TIMED?OUT/i.test(code + type)) {
    return new Unreachable(
      `${registry} stalled: timed out after ${seconds} s on ${subject}`,
      "Try again, or raise TSGROX_FETCH_TIMEOUT_S.",
    );
  }
  if (CUT_SHORT.test(code)) return new Unreachable(`the download of ${subject} was cut short`, "Try again.");
  if (NO_ROOM.test(code))
    return failure(`cannot store ${subject}: ${messageOf(error)}`, "Free some space, or set TSGROX_CACHE_DIR.");
  const remedy = "Check the network, and npm's registry, proxy and cafile settings.";
  if (type === "invalid-json") return new Unreachable(`${registry} did not answer with JSON`, remedy);
  return new Unreachable(`cannot reach ${registry} (${code || "no answer"})`, remedy);
}
