// Bundles src/ into dist/, and writes the catalogs of the built-ins into cache/.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { commentParser } from "./comment-parser.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");
const require = createRequire(import.meta.url);
const manifest = require("../package.json");

/** These are large and load files of their own, so they stay unbundled. */
const OFF_THE_WARM_PATH =
  /^(?:oxc-parser|npm-registry-fetch|make-fetch-happen|npm-pick-manifest|ssri|tar|@npmcli\/config)(?:\/|$)/;
function substitute(id, importer = "") {
  if (id === "typescript") return join(root, "src/items/javascript/compiler.ts");
  // Commander spawns no subcommand here, but loading the means takes time.
  const isUnused = id === "node:child_process" && importer.includes("commander");
  return isUnused ? join(root, "scripts/unused.cjs") : null;
}

/** fdir looks for picomatch on the disk as it loads, although the one in the bundle is handed to it. */
const withoutOptionalRequire = {
  name: "without-optional-require",
  transform: (code, id) =>
    /[\\/]fdir[\\/]/.test(id) ? code.replace(/^.*require(?:\.resolve)?\("picomatch"\).*$/gm, "") : null,
};

/** Node.js reads a file of ASCII alone several times faster, and V8 keeps it in half the memory. */
const asAscii = {
  name: "as-ascii",
  generateBundle(_options, files) {
    const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    for (const file of Object.values(files)) file.code = file.code.replace(/[\u0080-\uffff]/g, escaped);
  },
};

function buildId() {
  const hash = createHash("sha256").update(JSON.stringify([manifest.dependencies, manifest.devDependencies]));
  const files = readdirSync(join(root, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  for (const file of files.sort()) hash.update(readFileSync(join(root, "src", file)));
  return hash.digest("hex").slice(0, 12);
}

const define = {
  // The compiler's client uses it only to find its binary, whose path it is given here.
  "import.meta.resolve": "undefined",
  __VERSION__: JSON.stringify(manifest.version),
  __BUILD_ID__: JSON.stringify(buildId()),
  __NATIVE_VERSION__: JSON.stringify(require("typescript-native/package.json").version),
};

/** Each front end is bundled on its own, so that the command's warm path lies in as few files as can be. */
function bundle(name, input, constants = {}) {
  return build({
    cwd: root,
    input,
    platform: "node",
    // All that an entry needs at once then lies in its own file, which alone has a code cache.
    // The library's entry must export no more than its source does.
    preserveEntrySignatures: name === "index" ? "strict" : "allow-extension",
    external: [OFF_THE_WARM_PATH, "typescript/package.json"],
    treeshake: { moduleSideEffects: (id) => !/node_modules[\\/](?:typescript-native|yaml)[\\/]/.test(id) },
    resolve: { mainFields: ["module", "main"] },
    plugins: [commentParser, withoutOptionalRequire, asAscii, { name: "substitutes", resolveId: substitute }],
    transform: { define: { ...define, ...constants }, target: "node20.19" },
    output: {
      dir: dist,
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: `${name}-[name].cjs`,
      comments: { jsdoc: false },
      // Every query reads the whole of the command's source.
      minify: name === "cli" || name === "launch",
    },
  });
}

function copyTypes(name, from) {
  const dir = dirname(createRequire(from).resolve(`${name}/package.json`));
  cpSync(dir, join(dist, "types-node", "node_modules", name), { recursive: true, dereference: true });
  return join(dir, "package.json");
}

rmSync(dist, { recursive: true, force: true });
await bundle("cli", { cli: "src/cli/main.ts" });
const commandId = createHash("sha256")
  .update(readFileSync(join(dist, "cli.cjs")))
  .digest("hex")
  .slice(0, 12);
await bundle("launch", { launch: "src/cli/launch.ts" }, { __COMMAND_ID__: JSON.stringify(commandId) });
await bundle("index", { index: "src/index.ts" });
await bundle("worker", { worker: "src/jobs/worker.ts" });
await bundle("launch-worker", { "launch-worker": "src/jobs/launch-worker.ts" });
await bundle("ship", { ship: "src/jobs/ship.ts" });
copyTypes("undici-types", copyTypes("@types/node", import.meta.url));

const node = (...parameters) => execFileSync(process.execPath, parameters, { cwd: root, stdio: ["ignore", 2, 2] });
node(join(dist, "ship.cjs"));
for (const file of readdirSync(dist).filter((name) => name.startsWith("ship"))) rmSync(join(dist, file));
node(join(dirname(require.resolve("typescript-native/package.json")), "bin/tsc"), "-p", "scripts/tsconfig.types.json");
