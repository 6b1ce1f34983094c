import { mayHaveWorkers, noMoreJobs } from "../jobs/last-job.js";
import { THIS_PROCESS } from "../util/environment.js";
import { run } from "./run.js";
import { processStreams } from "./streams.js";

export { run };

/** Runs the command that this process was started for, and ends the process. */
export async function main(): Promise<void> {
  process.exitCode = await run(process.argv.slice(2), { ...THIS_PROCESS, ...processStreams(), onLastJob: noMoreJobs });
  noMoreJobs();
  // Once nothing is under way and no worker is left to stop, Node's own winding down would only add to the query.
  if (mayHaveWorkers()) process.once("beforeExit", () => process.exit());
  else if (process.getActiveResourcesInfo().length === 0) process.exit();
}
