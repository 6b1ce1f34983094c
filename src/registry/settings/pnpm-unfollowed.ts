import { join } from "node:path";
import { PNPM_WORKSPACE } from "../../project/workspace-root.js";
import { homeDir } from "../../store/cache-dir.js";
import type { Table } from "./files.js";
import { readNpmrc, readYamlSettings, tableIn, variablesAfter } from "./files.js";
import type { Inputs } from "./inputs.js";
import type { Installer } from "./installer.js";
import { manifestFields } from "./installer.js";
import { FETCH_SETTING } from "./npm.js";
import { AUTH_VARIABLE, authVariable, configDir, pnpmWorkspaceSettings, settingsDir } from "./pnpm-files.js";
import type { Unfollowed } from "./unfollowed.js";
import { hostOfKey, othersIn } from "./unfollowed.js";

const FIRST_MAJOR_WITHOUT_VARIABLES = 10;
const FOLLOWED_IN_YAML = /^(?:registry|registries)$/;
const PNPMFILES = [".pnpmfile.cjs", ".pnpmfile.mjs"];
const REQUEST_HOOK = /\b(?:updateConfig|preResolution|fetchers|resolvers|require|import)\b/;

/** A hook may send any request anywhere. One that only edits manifests, and loads nothing else, cannot. */
function hooksIn(dir: string, inputs: Inputs): Unfollowed[] {
  const files = PNPMFILES.filter((name) => REQUEST_HOOK.test(inputs.read(join(dir, name)) ?? ""));
  return files.map((name) => ({ what: `the hooks in ${name}` }));
}

/** pnpm has stopped filling in variables in a project's own files, which could send a secret to any host. */
function variablesIn(values: Table, file: string): Unfollowed[] {
  const filled = Object.entries(values).filter((entry) => JSON.stringify(entry).includes("${"));
  return filled.map(([key]) => ({ what: `a variable in ${key} in ${file}`, host: hostOfKey(key) }));
}

/** `_auth` may give one host a token for each scope, where npm's settings have one for the host. */
function tokensByScope(settings: Table, source: string): Unfollowed[] {
  const auth = Object.entries(tableIn(settings, "_auth", source));
  const several = auth.filter(
    ([, scopes]) => new Set(Object.values(scopes ?? {}).map((each) => JSON.stringify(each))).size > 1,
  );
  return several.map(([address]) => ({ what: `_auth in ${source}`, host: URL.parse(address)?.host }));
}

export function unfollowedOfPnpm(installer: Installer, inputs: Inputs): Unfollowed[] {
  const dir = settingsDir(installer);
  const userYaml = join(configDir(), "config.yaml");
  const user = readYamlSettings(userYaml, inputs);
  const workspace = pnpmWorkspaceSettings(installer, inputs);
  const npmrcs = [...new Set([dir, installer.projectDir])].map((each) => readNpmrc(join(each, ".npmrc"), inputs));
  const userFiles = [join(homeDir(), ".npmrc"), join(configDir(), "rc"), join(configDir(), "auth.ini")];
  const only = (table: Table, names: RegExp): Table =>
    Object.fromEntries(Object.entries(table).filter(([key]) => names.test(key)));
  const fillsVariables = (installer.major ?? Number.POSITIVE_INFINITY) < FIRST_MAJOR_WITHOUT_VARIABLES;
  return [
    ...hooksIn(dir, inputs),
    ...othersIn(manifestFields(dir).pnpm ?? {}, FOLLOWED_IN_YAML, "package.json"),
    ...othersIn(workspace, FOLLOWED_IN_YAML, PNPM_WORKSPACE),
    ...othersIn(only(user, /^(?!_auth$)/), FOLLOWED_IN_YAML, userYaml),
    ...othersIn(variablesAfter("pnpm_config_"), /^(?:registry|_auth)$/, "the pnpm_config_ variables"),
    ...npmrcs.flatMap((values) => othersIn(values, FETCH_SETTING, ".npmrc")),
    ...userFiles.flatMap((file) => othersIn(readNpmrc(file, inputs), FETCH_SETTING, file)),
    ...tokensByScope(user, userYaml),
    ...tokensByScope(authVariable(), AUTH_VARIABLE),
    ...(fillsVariables ? [] : variablesIn(only(workspace, FOLLOWED_IN_YAML), PNPM_WORKSPACE)),
    ...(fillsVariables ? [] : npmrcs.flatMap((values) => variablesIn(only(values, FETCH_SETTING), ".npmrc"))),
  ];
}
