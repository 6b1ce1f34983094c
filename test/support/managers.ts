import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { installPackages } from "./corpus.mjs";
import { cleanEnv, Project, start, tempDir, writeTree } from "./project.js";
import { startRegistry } from "./registry.js";

/** A file of a pinned package. */
function script(name, version, file) {
  return join(installPackages({ [name]: version }), "node_modules", name, file);
}

/** The real package managers, each with the command that writes its lockfile. */
const INSTALL = {
  npm: () => ["npm", "install", "--package-lock-only", "--no-audit"],
  pnpm: () => [process.execPath, script("pnpm", "10.34.10", "bin/pnpm.cjs"), "install", "--lockfile-only"],
  yarn1: () => [process.execPath, script("yarn", "1.22.22", "bin/yarn.js"), "install", "--non-interactive"],
  yarn4: () => [process.execPath, script("@yarnpkg/cli-dist", "4.18.1", "bin/yarn.js"), "install"],
};

export const MANAGERS = Object.keys(INSTALL);

/** A home folder in which every manager's default registry is `url`, and none looks for updates. */
function homeFor(url) {
  const home = tempDir("home-");
  writeTree(home, {
    ".npmrc": `registry=${url}\n@jsr:registry=${url}\nupdate-notifier=false\n`,
    ".yarnrc": `registry "${url}"\ndisable-self-update-check true\n`,
    ".yarnrc.yml": {
      npmRegistryServer: url,
      npmScopes: { jsr: { npmRegistryServer: url } },
      unsafeHttpWhitelist: ["127.0.0.1"],
      enableTelemetry: false,
      enableImmutableInstalls: false,
      enableHardenedMode: false,
    },
  });
  return home;
}

/** Unsets the variables through which this machine's own settings would reach a package manager. */
function withoutOwnSettings() {
  const own = /^(?:npm_|pnpm_|yarn_|bun_|xdg_|(?:https?|all)_proxy$|ci$)/i;
  const names = Object.keys(cleanEnv()).filter((name) => own.test(name));
  return Object.fromEntries(names.map((name) => [name, undefined]));
}

/**
 * Two registries on loopback for one test: `open`, which is every manager's default, and `corp`.
 * `app(files)` makes a project with an empty cache, and a home folder of its own.
 */
export async function twoRegistries() {
  const [open, corp] = await Promise.all([startRegistry("open"), startRegistry("corp")]);
  onTestFinished(() => Promise.all([open.stop(), corp.stop()]));
  const home = homeFor(open.url);
  const env = { ...withoutOwnSettings(), HOME: home, USERPROFILE: home, XDG_CONFIG_HOME: home };
  const app = (files = {}) => new Project(tempDir(), env).withEmptyCache().write({ "package.json": {}, ...files });
  const publishOnBoth = (...ids) => {
    for (const id of ids) for (const registry of [open, corp]) registry.publish(id);
  };
  return { open, corp, home, app, publishOnBoth };
}

/** Lets a real package manager install the project. */
export async function installWith(manager, app, ...flags) {
  const [command, ...args] = INSTALL[manager]();
  const shell = command === "npm" && process.platform === "win32";
  const { code, stdout, stderr } = await start(command, [...args, ...flags], { cwd: app.dir, env: app.env, shell })
    .done;
  expect(code, stdout + stderr).toBe(0);
  return app;
}

/** Lets a real package manager write the lockfile, and leaves the project as a fresh clone has it. */
export async function lockWith(manager, app, ...flags) {
  await installWith(manager, app, ...flags);
  const installed = readdirSync(app.dir, { recursive: true }).filter((path) =>
    /(?:node_modules|\.pnp\.cjs)$/.test(path),
  );
  for (const path of installed) rmSync(join(app.dir, path), { recursive: true, force: true });
  return app;
}

/** Which release answers for a package, as `registry name@version`. */
export async function shown(app, name, ...flags) {
  return /which: "(.*)"/.exec(await app.text(`${name}::which`, ...flags))?.[1];
}
