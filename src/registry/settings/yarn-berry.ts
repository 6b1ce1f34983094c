import { dirname, join, resolve } from "node:path";
import { homeDir } from "../../store/cache-dir.js";
import { environment } from "../../util/environment.js";
import { ancestors } from "../../util/files.js";
import { isRecord } from "../../util/manifest.js";
import { isBerryLockfile } from "../lockfiles/yarn.js";
import {
  expand,
  readEnvFiles,
  readYamlSettings,
  type Table,
  tableIn,
  type Variables,
  variablesAfter,
} from "./files.js";
import type { Inputs } from "./inputs.js";
import type { Installer } from "./installer.js";
import { type Credentials, minimumAge, type NpmValues, type Overlay, scopeKey } from "./overlay.js";
import type { Unfollowed } from "./unfollowed.js";
import { othersIn } from "./unfollowed.js";

const YARNRC = ".yarnrc.yml";
const FOLLOWED =
  /^(?:npm(?:RegistryServer|Registries|Scopes|AuthToken|AuthIdent|AlwaysAuth)|enable(?:Network|StrictSsl)|https?Proxy|(?:httpsC|c)aFilePath)$/;
const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

/** Yarn 2 and later are called Berry, and share little but the name with Yarn 1. */
export function isYarnBerry({ major, root }: Installer, inputs: Inputs): boolean {
  if (major !== undefined) return major > 1;
  if (isBerryLockfile(inputs.read(join(root, "yarn.lock")) ?? "")) return true;
  return ancestors(root).some((dir) => dir !== homeDir() && inputs.watch(join(dir, YARNRC)));
}

/** Tables are merged key by key, at any depth. */
function merge(farther: Table, nearer: Table): Table {
  const merged = { ...farther };
  for (const [key, value] of Object.entries(nearer)) {
    const known = merged[key];
    merged[key] = isRecord(known) && isRecord(value) ? merge(known, value) : value;
  }
  return merged;
}

function expandAll(table: Table, variables: Variables): Table {
  const expandValue = (value: unknown): unknown => {
    if (typeof value === "string") return expand(value, variables);
    return isRecord(value) ? expandAll(value, variables) : value;
  };
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key, expandValue(value)]));
}

function readYarnrc(file: string, inputs: Inputs): Table {
  const settings = readYamlSettings(file, inputs);
  const caFile = settings.httpsCaFilePath ?? settings.caFilePath;
  const isRelative = typeof caFile === "string" && !caFile.startsWith("$");
  return isRelative ? { ...settings, httpsCaFilePath: resolve(dirname(file), caFile) } : settings;
}

/** YARN_NPM_AUTH_TOKEN sets npmAuthToken, and so on. */
function fromEnvironment(): Table {
  const camelCase = (name: string): string => name.replace(/_(.)/g, (_all, letter: string) => letter.toUpperCase());
  return Object.fromEntries(Object.entries(variablesAfter("yarn_")).map(([name, value]) => [camelCase(name), value]));
}

function yarnrcsOf({ projectDir }: Installer, inputs: Inputs): Table[] {
  const name = environment().YARN_RC_FILENAME || YARNRC;
  const dirs = [homeDir(), ...ancestors(projectDir).toReversed()];
  return dirs.map((dir) => readYarnrc(join(dir, name), inputs));
}

export function yarnBerrySettings(installer: Installer, inputs: Inputs): Table {
  const settings = yarnrcsOf(installer, inputs).reduce(merge);
  const envFiles = [settings.injectEnvironmentFiles ?? ".env.yarn"].flat();
  const paths = envFiles.map((file) => resolve(installer.root, String(file).replace(/\?$/, "")));
  return { ...expandAll(settings, { ...environment(), ...readEnvFiles(paths, inputs) }), ...fromEnvironment() };
}

function isOn(value: unknown): boolean {
  return /^(?:true|1)$/.test(String(value));
}

/** A number of minutes, or a number with a unit. NaN where it is neither. */
function durationOf(value: unknown): number | undefined {
  if (value === undefined) return undefined;
  const [, count, unit = "m"] = /^([\d.]+)([a-z]+)?$/.exec(String(value)) ?? [];
  return Number(count) * Number(UNIT_MS[unit]);
}

function scopeSettings(settings: Table, scope: string): Table {
  return tableIn(tableIn(settings, "npmScopes", YARNRC), scope.replace(/^@/, ""), YARNRC);
}

function registrySettings(settings: Table, registry: string): Table | undefined {
  const bare = (address: string): string => address.replace(/^https?:|\/$/g, "");
  const registries = tableIn(settings, "npmRegistries", YARNRC);
  const key = Object.keys(registries).find((address) => bare(address) === bare(registry));
  return key === undefined ? undefined : tableIn(registries, key, YARNRC);
}

function credentialsFor(settings: Table, scope: string | undefined, registry: string): Credentials | undefined {
  const own = scope ? scopeSettings(settings, scope) : {};
  const chosen = own.npmAuthToken || own.npmAuthIdent ? own : (registrySettings(settings, registry) ?? settings);
  // Yarn asks for a package without a scope anonymously, unless it is told otherwise.
  if (!scope && !isOn(chosen.npmAlwaysAuth)) return undefined;
  if (chosen.npmAuthToken) return { token: String(chosen.npmAuthToken) };
  if (!chosen.npmAuthIdent) return undefined;
  const ident = String(chosen.npmAuthIdent);
  return { basic: ident.includes(":") ? ident : Buffer.from(ident, "base64").toString() };
}

function toNpmValues(settings: Table): NpmValues {
  const scopes = Object.keys(tableIn(settings, "npmScopes", YARNRC));
  const routes = scopes.map((scope) => [scopeKey(scope), scopeSettings(settings, scope).npmRegistryServer]);
  const isOffline = !isOn(settings.enableNetwork ?? true) || isOn(settings.enableOfflineMode);
  return {
    registry: settings.npmRegistryServer,
    ...Object.fromEntries(routes),
    offline: isOffline || undefined,
    proxy: settings.httpProxy,
    "https-proxy": settings.httpsProxy,
    cafile: settings.httpsCaFilePath,
    "strict-ssl": settings.enableStrictSsl,
    ...minimumAge(durationOf(settings.npmMinimalAgeGate), settings.npmPreapprovedPackages),
  };
}

function unfollowedIn(settings: Table): Unfollowed[] {
  const followed = JSON.stringify(Object.entries(settings).filter(([name]) => FOLLOWED.test(name)));
  // A plugin may add credentials of its own. Yarn's own plugins do not.
  const isOwn = (plugin: unknown): boolean => isRecord(plugin) && /^@yarnpkg\/plugin-/.test(String(plugin.spec));
  const noticed = {
    onConflict: followed.includes('"onConflict"'),
    "a variable inside another's default": /\$\{[^}]*\$\{/.test(followed),
    plugins: ![settings.plugins ?? []].flat().every(isOwn),
  };
  const others = Object.entries(noticed).flatMap(([what, isThere]) =>
    isThere ? [{ what: `${what} in ${YARNRC}` }] : [],
  );
  return [...othersIn(settings, FOLLOWED, YARNRC), ...others];
}

export function yarnBerryOverlay(installer: Installer, inputs: Inputs): Overlay {
  const settings = yarnBerrySettings(installer, inputs);
  return {
    layers: [{ level: "cli", values: toNpmValues(settings) }],
    unfollowed: [
      ...yarnrcsOf(installer, inputs).flatMap(unfollowedIn),
      ...othersIn(fromEnvironment(), FOLLOWED, "the YARN_ variables"),
    ],
    dropsNpmScopes: settings.npmRegistryServer !== undefined,
    credentialsFor: (scope, registry) => credentialsFor(settings, scope, registry),
  };
}
