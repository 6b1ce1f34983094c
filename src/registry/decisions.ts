import { join } from "node:path";
import { areaDir, cacheDir } from "../store/cache-dir.js";
import { hashText } from "../util/hash.js";
import { BUILD_ID } from "../util/install.js";
import { limit } from "../util/limits.js";
import { type InputStamps, stillHolds } from "./settings/inputs.js";
import { readJson } from "./shelf.js";

/** What settings and lockfiles led to. It is kept so that a repeated query loads no parser for them. */
export interface Decision<T> {
  key: string;
  basis: InputStamps;
  value: T;
}

/** The key of a question that is asked in a project. */
export function decisionKey(projectDir: string, question: unknown): string {
  return JSON.stringify([BUILD_ID, cacheDir(), projectDir, question]);
}

/** Decisions lie among the indexes, since they too can be made again. */
export function decisionFile(key: string): string {
  return join(areaDir("indexes"), `decision-${hashText(key).toString(36)}.json`);
}

/** The earlier decision, unless a file or variable that it was based on has changed. */
export function recallDecision<T>(key: string): T | undefined {
  const decision = readJson<Decision<T>>(decisionFile(key));
  return decision?.key === key && decision.basis && stillHolds(decision.basis) ? decision.value : undefined;
}

/** Whether an answer that the registry gave at this time can still be trusted. */
export function isRecent(askedAt: number): boolean {
  const age = Date.now() - askedAt;
  return age >= 0 && age < limit("TSGROX_TAG_TTL_S") * 1000;
}
