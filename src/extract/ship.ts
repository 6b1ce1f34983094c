import { writeFileSync } from "node:fs";
import type { IndexJob } from "../model/job.js";
import { builtInTarget } from "../resolve/project/builtins.js";
import { encodeIndex } from "../store/encode-index.js";
import { encodeEntry } from "../store/entry-file.js";
import { SHIPPED, type Shipped, shippedFile } from "../store/store.js";
import { BUILD_ID, BUNDLED_NODE_TYPES } from "../util/install.js";
import { stopCompiler } from "./compiler/process.js";
import { EntryPoints } from "./entries/entry-points.js";
import { buildIndex } from "./indexing/build-index.js";
import { TrackedFiles } from "./tracked-files.js";

/** Run by the build: writes the indexes of the built-ins, with no path of the building machine in them. */
async function ship(): Promise<void> {
  for (const [name, { type, extent }] of Object.entries(SHIPPED)) {
    const target = builtInTarget(type, BUNDLED_NODE_TYPES);
    const job: IndexJob = {
      type: "index",
      target,
      surroundings: { blocks: [] },
      subpaths: extent === "exports" ? [""] : [],
      extent,
      path: [],
      private: false,
      uncut: false,
    };
    const index = await buildIndex(job, new EntryPoints(target, new TrackedFiles()));
    const packages = index.packages.map((info) => ({ ...info, dir: "" }));
    writeFileSync(shippedFile(name as Shipped), encodeEntry(BUILD_ID, new Map(), encodeIndex({ ...index, packages })));
  }
  await stopCompiler();
}

void ship();
