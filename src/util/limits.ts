import { failure } from "../model/errors.js";
import { environment } from "./environment.js";

const DEFAULTS = {
  TSGROX_TIME_LIMIT_S: 120,
  TSGROX_MEMORY_LIMIT_MB: 2048,
  TSGROX_CACHE_LIMIT_MB: 1024,
  TSGROX_FETCH_TIMEOUT_S: 20,
  TSGROX_DOWNLOAD_LIMIT_MB: 512,
  TSGROX_UNPACK_LIMIT_MB: 2048,
  TSGROX_JSON_LIMIT_MB: 128,
  TSGROX_TAG_TTL_S: 3600,
};

export const MEGABYTE = 2 ** 20;

/** A stated limit, or the environment's value for it. */
export function limit(name: keyof typeof DEFAULTS): number {
  const text = environment()[name];
  if (!text) return DEFAULTS[name];
  const value = Number(text);
  if (Number.isFinite(value) && value > 0) return value;
  throw failure(`${name} must be a positive number, not "${text}"`, `Unset it to use ${DEFAULTS[name]}.`);
}

/** A timer that is set for longer than this fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** So many seconds, as a timer can take them. */
export function timerMs(seconds: number): number {
  return Math.min(seconds * 1000, LONGEST_TIMER_MS);
}
