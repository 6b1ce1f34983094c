import { delimiter, dirname, isAbsolute, join } from "node:path";
import Config from "@npmcli/config";
import npmDefinitions from "@npmcli/config/lib/definitions/index.js";
import { codeOf, failure, type TsgroxError } from "../../model/errors.js";
import { environment, leavingUnchanged } from "../../util/environment.js";
import { isFile, realPath } from "../../util/files.js";
import { DIST_DIR } from "../../util/install.js";
import { checkNpmrcKeys, expand, notUnderstood } from "./files.js";
import type { Inputs } from "./inputs.js";
import type { Installer } from "./installer.js";
import type { Layer, NpmValues, Overlay } from "./overlay.js";

/** The registry that npm asks unless it is told otherwise. */
export const DEFAULT_REGISTRY: string = npmDefinitions.definitions.registry!.default;

/** The settings of npm's that bear on a fetch. Other managers' files hold many more, some of the same name. */
export const FETCH_SETTING =
  /^(?:(?:@.*:)?registry|\/\/.*|offline|before|min-release-age-exclude|(?:https-|no)?proxy|ca|cafile|cert|key|strict-ssl)$/;

const REGISTRY_VARIABLE = /^npm_config_(?:(?:@.*:)?registry$|\/\/)/i;
/** What npm's library sets in the process's environment as it works out its options. */
const EXPORTED = ["npm_config_user_agent", "NODE_ENV"];

/** npm's reading of a value, which fills in variables and makes a boolean of "true". Its types leave it out. */
type ParsingConfig = Config & { parseField(value: unknown, key: string): never };

/** The folder of the npm that the user runs. Its `npmrc` is where a distribution or an employer sets defaults. */
function npmDir(): string {
  const dirs = [...(environment().PATH ?? "").split(delimiter), dirname(process.execPath)].filter(isAbsolute);
  // On Unix the command is a link to bin/npm-cli.js, and on Windows a script beside node_modules.
  const candidates = dirs.flatMap((dir) => [join(realPath(join(dir, "npm")), "../.."), join(dir, "node_modules/npm")]);
  return candidates.find((dir) => isFile(join(dir, "bin/npm-cli.js"))) ?? DIST_DIR;
}

/** npm passes over a file that it cannot read, and would then ask the public registry. */
function checkFiles(config: Config, inputs: Inputs): void {
  for (const { source, raw, loadError } of config.data.values()) {
    if (!source || !isAbsolute(source)) continue;
    inputs.watchVariablesIn(inputs.read(source) ?? "");
    if (loadError && inputs.watch(source)) throw notUnderstood(source, "cannot be read");
    checkNpmrcKeys(source, raw);
  }
}

function unreadable(error: unknown): TsgroxError {
  return failure(`cannot read npm's configuration (${codeOf(error) ?? "invalid"})`, "Check it with: npm config list");
}

async function loadConfig(cwd: string, { dropsNpmVariables }: Overlay): Promise<Config> {
  const variables = Object.entries(environment()).filter(
    ([name]) => !dropsNpmVariables || !REGISTRY_VARIABLE.test(name),
  );
  // Loading exports settings to the environment that it is given.
  const config = new Config({
    ...npmDefinitions,
    npmPath: npmDir(),
    cwd,
    argv: [],
    env: Object.fromEntries(variables),
  });
  try {
    await config.load();
    return config;
  } catch (error) {
    throw unreadable(error);
  }
}

function applyLayer(config: Config, { level, values }: Layer): void {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined || !FETCH_SETTING.test(name)) continue;
    const key = expand(name, environment());
    config.set(key, (config as ParsingConfig).parseField(value, key), level);
  }
}

function dropScopes(config: Config): void {
  for (const [level, { data }] of config.data) {
    for (const key of Object.keys(data)) if (/^@.*:registry$/.test(key)) config.delete(key, level);
  }
}

/** npm's configuration with another manager's laid over it, as the options that npm's libraries take. */
export async function npmOptions(installer: Installer, overlay: Overlay, inputs: Inputs): Promise<NpmValues> {
  // npm finds the root of its own workspaces, but not of pnpm's.
  const config = await loadConfig(installer.manager === "pnpm" ? installer.root : installer.projectDir, overlay);
  checkFiles(config, inputs);
  if (overlay.dropsNpmScopes) dropScopes(config);
  for (const layer of overlay.layers) applyLayer(config, layer);
  try {
    return leavingUnchanged(EXPORTED, () => config.flat);
  } catch (error) {
    throw unreadable(error);
  }
}
