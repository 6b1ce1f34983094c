import {
  forgetIndexes,
  geometricMean,
  median,
  megabytes,
  printTable,
  runWithMemory,
  seconds,
  times,
  tsgrox,
} from "./measure.mjs";
import { release } from "./peers.mjs";
import { app, corpus } from "./queries.mjs";

const ROUNDS = 3;
const SEARCHES = [
  [corpus, "effect", "-S", "retry"],
  [app, "@mui/material", "-S", "button"],
];
const NAMES = [
  ...["useQuery", "addDays", "Command.option", "PutObjectCommand", "debounce", "Builder"].map((name) => [corpus, name]),
  ...["fetch", "Array.map"].map((name) => [corpus, name]),
  ...["useForm", "streamText", "TRPCError", "createTheme"].map((name) => [app, name]),
];

/** The two builds take turns, so that a slow minute of the machine slows both alike. */
function againstRelease([dir, ...args]) {
  const rounds = Array.from({ length: ROUNDS }, () =>
    [tsgrox, release].map((command) => {
      forgetIndexes();
      return runWithMemory(command(...args, "--offline"), dir);
    }),
  );
  const [ours, released] = [0, 1].map((side) => median(rounds.map((round) => round[side].ms)));
  const peak = Math.max(...rounds.map(([{ mb }]) => mb));
  const ratio = ours / released;
  return { ratio, cells: [args.join(" "), seconds(ours), megabytes(peak), seconds(released), times(ratio)] };
}

function withMean(title, queries) {
  const rows = queries.map(againstRelease);
  const mean = times(geometricMean(rows.map(({ ratio }) => ratio)));
  return [...rows.map(({ cells }) => cells), [`${title}: geometric mean`, "", "", "", mean]];
}

/** First queries that must look through a whole package, or through every dependency. */
export function wide() {
  runWithMemory(release("ms.default"), corpus);
  printTable(
    "First searches, and first queries with no package",
    ["Query", "Time", "Peak", "First release", "Against it"],
    [...SEARCHES.map((search) => againstRelease(search).cells), ...withMean("no package named", NAMES)],
  );
}
