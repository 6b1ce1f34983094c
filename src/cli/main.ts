import { mayHaveWorkers, noMoreJobs } from "../jobs/last-job.js";
import { run } from "./run.js";
import { processStreams } from "./streams.js";

void run(process.argv.slice(2), processStreams()).then((code) => {
  process.exitCode = code;
  noMoreJobs();
  // Once nothing is under way and no worker is left to stop, Node's own winding down would only add to the query.
  if (mayHaveWorkers()) process.once("beforeExit", () => process.exit());
  else if (process.getActiveResourcesInfo().length === 0) process.exit();
});
