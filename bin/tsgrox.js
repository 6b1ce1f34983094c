#!/usr/bin/env node
function fail(cause) {
  console.error(`[tsgrox] ${cause}`);
  process.exitCode = 2;
}

// The compiler's pipes, the workers and the code caches all lean on how Node.js has them.
const otherRuntime = (process.versions.bun && "Bun") || (process.versions.deno && "Deno");

try {
  if (otherRuntime) fail(`tsgrox needs Node.js, and this is ${otherRuntime}. Start it with node, or by its own name.`);
  else require("../dist/launch.cjs");
} catch (error) {
  const isUnbuilt = error.code === "MODULE_NOT_FOUND" && error.message.includes("dist/launch.cjs");
  fail(isUnbuilt ? "tsgrox is not built: run `npm run build` in its folder" : `cannot start: ${error.message}`);
}
