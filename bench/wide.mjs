import {
  forgetIndexes,
  geometricMean,
  megabytes,
  printTable,
  runWithMemory,
  seconds,
  times,
  tsgrox,
} from "./measure.mjs";
import { release } from "./peers.mjs";
import { app, corpus } from "./queries.mjs";

const SEARCHES = [
  [corpus, "effect", "-S", "retry"],
  [app, "@mui/material", "-S", "button"],
];
const BARE = ["useQuery", "addDays", "Command.option", "PutObjectCommand", "debounce", "Builder", "fetch", "Array.map"];

function againstRelease([dir, ...args]) {
  const [ours, released] = [tsgrox, release].map((command) => {
    forgetIndexes();
    return runWithMemory(command(...args, "--offline"), dir);
  });
  const ratio = ours.ms / released.ms;
  return { ratio, cells: [args.join(" "), seconds(ours.ms), megabytes(ours.mb), seconds(released.ms), times(ratio)] };
}

/** First queries that must look through a whole package, or through every dependency. */
export function wide() {
  runWithMemory(release("ms.default"), corpus);
  const bare = BARE.map((query) => againstRelease([corpus, query]));
  printTable(
    "First searches, and first queries with no package",
    ["Query", "Time", "Peak", "First release", "Against it"],
    [
      ...[...SEARCHES.map(againstRelease), ...bare].map(({ cells }) => cells),
      ["no package: geometric mean", "", "", "", times(geometricMean(bare.map(({ ratio }) => ratio)))],
    ],
  );
}
