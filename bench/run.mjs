// Prints the figures of docs/performance.md. Name sections to run only those: npm run bench -- first warm
import { availableParallelism, cpus } from "node:os";
import { first } from "./first.mjs";
import { growth } from "./growth.mjs";
import { runWithMemory, tsgrox } from "./measure.mjs";
import { places } from "./places.mjs";
import { project } from "./project.mjs";
import { corpus } from "./queries.mjs";
import { release } from "./release.mjs";
import { search } from "./search.mjs";
import { source } from "./source.mjs";
import { upgrades } from "./upgrades.mjs";
import { repeated, warm } from "./warm.mjs";
import { wide } from "./wide.mjs";

const SECTIONS = { places, upgrades, project, search, release, first, repeated, warm, wide, growth, source };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = chosen.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`No section "${unknown}". There are: ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}
console.log(`Node.js ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
// These fill V8's code caches, as a user's very first queries do.
runWithMemory(tsgrox("commander.Command", "ms.default"), corpus);
for (const name of chosen) await SECTIONS[name]();
