import { writeFileSync } from "node:fs";
import { builtInTarget } from "../resolve/project/builtins.js";
import { encodeEntry } from "../store/entry-file.js";
import { encodeIndex } from "../store/index-format.js";
import { shippedFile } from "../store/store.js";
import { BUILD_ID, BUNDLED_NODE_TYPES } from "../util/install.js";
import { buildIndex } from "./build-index.js";
import { EntryPoints } from "./entries/entry-points.js";

// Run by the build: writes the indexes of the built-ins, with no path of the building machine in them.
for (const type of ["globals", "node"] as const) {
  const target = builtInTarget(type, BUNDLED_NODE_TYPES);
  const index = buildIndex({ type: "index", target, subpaths: [], private: false }, new EntryPoints(target));
  const packages = index.packages.map((info) => ({ ...info, dir: "" }));
  writeFileSync(shippedFile(type), encodeEntry(BUILD_ID, new Map(), encodeIndex({ ...index, packages })));
}
