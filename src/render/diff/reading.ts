import type { Reading } from "../../model/answer.js";

/** Where to read of the versions in between. Each guide's path is a query. */
export function readingLines({ changelog, guides }: Reading): string[] {
  return [...(changelog ? [`Changelog: ${changelog}`] : []), ...guides.map((path) => `Guide: ${path}`)];
}
