// npm runs this after an install in a clone, and before it packs the project or installs it from git.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

// For a global install from git, npm hands --global on to the install in its clone, which then gets no dependencies.
if (!existsSync(new URL("../node_modules/rolldown", import.meta.url))) {
  const flags = ["--global=false", "--location=project", "--include=dev", "--ignore-scripts", "--prefix", root];
  execFileSync(process.execPath, [process.env.npm_execpath, "ci", ...flags], { cwd: root, stdio: ["ignore", 2, 2] });
}
await import("./build.mjs");
