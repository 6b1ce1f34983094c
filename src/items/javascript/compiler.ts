import { join } from "node:path";
import type TypeScript from "typescript";
import { runCached } from "../../store/code-cache.js";
import { BUILD_ID, typescriptDir } from "../../util/install.js";

// The bundler points every import of "typescript" here.
// So each gets our pinned copy, through a V8 code cache that saves most of the load time.

const loaded = { exports: {} };

export const saveCodeCache: (() => void) | undefined = runCached(
  join(typescriptDir(), "lib", "typescript.js"),
  `compiler-${BUILD_ID}`,
  loaded,
  // Saving this much code takes longer than later runs would gain.
  1,
);

// Each export is a getter, which a copy saves calling.
export default { ...loaded.exports } as typeof TypeScript;
