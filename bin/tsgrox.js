#!/usr/bin/env node
try {
  require("../dist/launch.cjs");
} catch (error) {
  const isUnbuilt = error.code === "MODULE_NOT_FOUND" && error.message.includes("dist/launch.cjs");
  const cause = isUnbuilt ? "tsgrox is not built: run `npm run build` in its folder" : `cannot start: ${error.message}`;
  console.error(`[tsgrox] ${cause}`);
  process.exitCode = 2;
}
