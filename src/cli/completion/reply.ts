import { KINDS } from "../../model/item.js";
import { withoutControls } from "../../render/controls.js";
import { readArguments } from "../arguments.js";
import { FLAGS } from "../flags.js";
import { type Candidate, prefixed, startingWith } from "./candidate.js";
import { fileCandidates, withHome } from "./files.js";
import { queryCandidates } from "./queries.js";
import { SHELLS, shellCalled } from "./shells.js";
import { wordsOf } from "./words.js";

const OPTIONS: Candidate[] = [
  ...FLAGS.map(({ name, about }) => ({ word: `--${name}`, about })),
  { word: "--version", about: "print the version" },
  { word: "--help", about: "print the help" },
];

/** Packages may define any condition. These are the ones that Node.js and the common bundlers set. */
const CONDITIONS = ["browser", "node", "import", "require", "development", "production", "worker"];

function plain(words: readonly string[]): Candidate[] {
  return words.map((word) => ({ word }));
}

function valueCandidates(flagName: string, typed: string): Candidate[] {
  switch (flagName) {
    case "kind":
      return plain(KINDS);
    case "completion":
      return plain([...SHELLS.keys()]);
    case "diff":
      return plain(["latest"]);
    case "conditions":
      return prefixed(typed.slice(0, typed.lastIndexOf(",") + 1), plain(CONDITIONS));
    case "manifest-path":
      return fileCandidates(typed, /^package\.json$/);
    default:
      return [];
  }
}

async function candidatesFor(earlier: string[], typed: string): Promise<Candidate[]> {
  const { flags, awaiting } = readArguments(earlier);
  if (awaiting) return valueCandidates(awaiting.name, typed);
  const [assignment, flagName] = /^--([^=]+)=/.exec(typed) ?? [];
  if (assignment) return prefixed(assignment, valueCandidates(flagName!, typed.slice(assignment.length)));
  if (typed.startsWith("-")) return OPTIONS;
  const manifestPath = flags.manifestPath && withHome(flags.manifestPath);
  return queryCandidates(typed, { manifestPath, conditions: flags.conditions, private: flags.private });
}

/** A name from a package may hold anything, and a line break in one would pass for another candidate. */
function isPrintable({ word }: Candidate): boolean {
  return withoutControls(word) === word && !/[\t\n]/.test(word);
}

/** Answers a completion script's call: `tsgrox --complete <shell> <line> [<replaced>]`. */
export async function reply([shellName = "", line = "", replaced = ""]: string[]): Promise<string> {
  const shell = shellCalled(shellName);
  const [, ...words] = wordsOf(line);
  const typed = words.pop() ?? "";
  const found = startingWith(typed, await candidatesFor(words, typed)).filter(isPrintable);
  const distinct = [...new Map(found.map((candidate) => [candidate.word, candidate])).values()];
  return shell
    .lines(distinct, { line, replaced })
    .map((text) => `${text}\n`)
    .join("");
}
