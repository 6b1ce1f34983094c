import type { Host } from "../../compiler/host.js";
import type { IndexData } from "../../model/item.js";
import type { PlaceJob } from "../../model/job.js";
export function indexPlace(_job: PlaceJob, _files: Host): IndexData {
  throw new Error("x");
}
