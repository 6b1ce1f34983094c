import type { Problem } from "../../model/change.js";
import type { Fault } from "../../model/mend.js";
import type { Result } from "../../model/result.js";
import { placeText } from "./errors.js";
import { mendResult } from "./mend.js";

/** A line for each problem, under the item that it is about, or else under its place. */
export function faultResults(faults: Fault[]): Result[] {
  return faults.flatMap(({ mend, alike, ...first }) => {
    const about = mend?.about;
    const lineOf = ({ kind, message, ...place }: Problem): Result => ({
      name: about?.name ?? place.file,
      path: about?.query ?? placeText(place),
      kind: about?.kind ?? "module",
      package: about?.package ?? "",
      version: about?.version ?? "",
      signature: "",
      summary: "",
      severity: kind,
      reason: message,
      ...place,
    });
    const others = alike.map((problem) => ({ ...lineOf(problem), cause: placeText(first) }));
    return [{ ...lineOf(first), ...(mend && { mend: mendResult(mend) }) }, ...others];
  });
}
