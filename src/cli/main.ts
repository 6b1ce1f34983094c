import { run } from "./run.js";
import { processStreams } from "./streams.js";

void run(process.argv.slice(2), processStreams()).then((code) => {
  process.exitCode = code;
  // With nothing under way and no worker to stop, Node's own winding down would only add to a warm query.
  const isIdle = process.getActiveResourcesInfo().length === 0 && process.listenerCount("beforeExit") === 0;
  if (isIdle) process.exit();
});
