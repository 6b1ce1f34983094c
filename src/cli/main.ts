import { run } from "./run.js";
import { processStreams } from "./streams.js";

void run(process.argv.slice(2), processStreams()).then((code) => {
  process.exitCode = code;
});
