import { join } from "node:path";
import { PNPM_WORKSPACE } from "../../project/workspace-root.js";
import { environment } from "../../util/environment.js";
import { isRecord } from "../../util/manifest.js";
import { expand, notUnderstood, readNpmrc, readYamlSettings, type Table, tableIn, variablesAfter } from "./files.js";
import type { Inputs } from "./inputs.js";
import type { Installer } from "./installer.js";
import { type Layer, minimumAge, type NpmValues, type Overlay, scopeKey, wasStartedByNpm } from "./overlay.js";
import { AUTH_VARIABLE, authVariable, configDir, pnpmWorkspaceSettings, settingsDir } from "./pnpm-files.js";
import { unfollowedOfPnpm } from "./pnpm-unfollowed.js";

const MINUTE_MS = 60_000;
/** From this version on, pnpm reads neither `npm_config_` variables nor a member's own .npmrc. */
const FIRST_MAJOR_APART_FROM_NPM = 11;

function ageIn(minutes: unknown, exempt: unknown): NpmValues {
  return minimumAge(minutes === undefined ? undefined : Number(minutes) * MINUTE_MS, exempt);
}

function registryKey(scope: string): string {
  return scope === "default" || scope === "@" ? "registry" : scopeKey(scope);
}

/** `registries` maps either a scope to its address, or an address to a table that lists its scopes. */
function routesIn(key: string, value: unknown, file: string): [string, string][] {
  if (typeof value === "string" && /^(?:default$|@)/.test(key))
    return [[registryKey(key), expand(value, environment())]];
  const scopes = isRecord(value) && key.includes("://") ? (value.scopes ?? []) : undefined;
  if (!Array.isArray(scopes)) throw notUnderstood(file, "has an entry in registries of an unknown form");
  return scopes.map((scope) => [registryKey(String(scope)), expand(key, environment())]);
}

/** `_auth` maps an address to scopes and their tokens, and so routes those scopes to it. */
function fromAuth(settings: Table, source: string): NpmValues {
  const values: NpmValues = {};
  const auth = tableIn(settings, "_auth", source);
  for (const address of Object.keys(auth)) {
    for (const [scope, credentials] of Object.entries(tableIn(auth, address, source))) {
      if (!scope.startsWith("@") || !isRecord(credentials)) continue;
      values[registryKey(scope)] = address;
      values[`${address.replace(/^https?:|\/$/g, "")}/:_authToken`] = credentials.authToken;
    }
  }
  return values;
}

function fromYaml(file: string, inputs: Inputs): NpmValues {
  const settings = readYamlSettings(file, inputs);
  const { registry, offline, minimumReleaseAge, minimumReleaseAgeExclude } = settings;
  const routes = Object.entries(tableIn(settings, "registries", file)).flatMap(([key, to]) => routesIn(key, to, file));
  return {
    registry: typeof registry === "string" ? expand(registry, environment()) : registry,
    offline,
    ...Object.fromEntries(routes),
    ...ageIn(minimumReleaseAge, minimumReleaseAgeExclude),
  };
}

function fromIni(file: string, inputs: Inputs): NpmValues {
  const values = readNpmrc(file, inputs);
  return { ...values, ...ageIn(values["minimum-release-age"], values["minimum-release-age-exclude"]) };
}

function fromEnvironment(): NpmValues {
  const { registry, offline, minimum_release_age } = variablesAfter("pnpm_config_");
  return { registry, offline, ...fromAuth(authVariable(), AUTH_VARIABLE), ...ageIn(minimum_release_age, undefined) };
}

/** Whether a plain range may be met by a member of the workspace. By default only `workspace:` is. */
export function pnpmLinksMembers(installer: Installer, inputs: Inputs): boolean {
  const inNpmrc = readNpmrc(join(settingsDir(installer), ".npmrc"), inputs)["link-workspace-packages"];
  return Boolean(pnpmWorkspaceSettings(installer, inputs).linkWorkspacePackages ?? inNpmrc);
}

/** `isApart` reads them as pnpm 11 does. Without `hasNewSources`, what only that is sure to read is left out. */
function layersOf(installer: Installer, inputs: Inputs, isApart: boolean, hasNewSources = true): Layer[] {
  const dir = settingsDir(installer);
  const level = isApart || wasStartedByNpm() ? "cli" : "project";
  const npmrcDirs = isApart ? [dir] : [dir, installer.projectDir];
  const userYaml = join(configDir(), "config.yaml");
  const ifNew = (values: NpmValues): NpmValues => (hasNewSources ? values : {});
  return [
    { level: "builtin", values: ifNew(fromAuth(readYamlSettings(userYaml, inputs), userYaml)) },
    { level: "builtin", values: fromIni(join(configDir(), "rc"), inputs) },
    { level: "user", values: ifNew(fromIni(join(configDir(), "auth.ini"), inputs)) },
    { level: "user", values: ifNew(fromYaml(userYaml, inputs)) },
    ...npmrcDirs.map((each): Layer => ({ level, values: fromIni(join(each, ".npmrc"), inputs) })),
    { level: "cli", values: fromYaml(join(dir, PNPM_WORKSPACE), inputs) },
    { level: "cli", values: ifNew(fromEnvironment()) },
  ];
}

export function pnpmOverlay(installer: Installer, inputs: Inputs): Overlay {
  const { major } = installer;
  const isApart = major !== undefined && major >= FIRST_MAJOR_APART_FROM_NPM;
  const older: Overlay = { layers: layersOf(installer, inputs, false, false) };
  const newer: Overlay = { layers: layersOf(installer, inputs, true), dropsNpmVariables: true };
  return {
    layers: layersOf(installer, inputs, isApart),
    unfollowed: unfollowedOfPnpm(installer, inputs),
    rivals: [...(isApart ? [] : [older]), ...(isApart || major === undefined ? [newer] : [])],
  };
}
