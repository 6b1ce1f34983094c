import { writeFileSync } from "node:fs";
import { Compiler } from "../compiler/compiler.js";
import { EntryPoints } from "../compiler/entry-points.js";
import { Host } from "../compiler/host.js";
import { buildIndex } from "../items/indexing/build-index.js";
import type { IndexJob } from "../model/job.js";
import { builtInTarget } from "../project/builtins.js";
import { encodeIndex } from "../store/encode-index.js";
import { encodeEntry } from "../store/entry-file.js";
import type { Shipped } from "../store/shipped.js";
import { SHIPPED, shippedFile } from "../store/shipped.js";
import { BUILD_ID, BUNDLED_NODE_TYPES } from "../util/install.js";

/** Run by the build: writes the indexes of the built-ins, with no path of the building machine in them. */
async function ship(): Promise<void> {
  const compiler = new Compiler();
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
    const index = await buildIndex(job, new EntryPoints(target, new Host(compiler)));
    const packages = index.packages.map((info) => ({ ...info, dir: "" }));
    writeFileSync(shippedFile(name as Shipped), encodeEntry(BUILD_ID, new Map(), encodeIndex({ ...index, packages })));
  }
  await compiler.stop();
}

void ship();
