import { forgetIndexes, median, megabytes, printTable, runWithMemory, seconds, tsgrox } from "./measure.mjs";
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

function row([dir, ...args]) {
  const rounds = Array.from({ length: ROUNDS }, () => {
    forgetIndexes();
    return runWithMemory(tsgrox(...args, "--offline"), dir);
  });
  const peak = Math.max(...rounds.map(({ mb }) => mb));
  return [args.join(" "), seconds(median(rounds.map(({ ms }) => ms))), megabytes(peak)];
}

/** First queries that must look through a whole package, or through every dependency. */
export function wide() {
  printTable(
    "First searches, and first queries with no package",
    ["Query", "Time", "Peak"],
    [...SEARCHES, ...NAMES].map(row),
  );
}
