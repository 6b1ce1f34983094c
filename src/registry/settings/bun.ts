import { join } from "node:path";
import { parse as parseToml } from "smol-toml";
import { homeDir } from "../../store/cache-dir.js";
import { environment } from "../../util/environment.js";
import { isRecord } from "../../util/manifest.js";
import { expand, notUnderstood, readEnvFiles, readNpmrc, readSettings, tableIn, type Variables } from "./files.js";
import type { Inputs } from "./inputs.js";
import type { Installer } from "./installer.js";
import {
  type Credentials,
  type Layer,
  minimumAge,
  type NpmValues,
  type Overlay,
  scopeKey,
  wasStartedByNpm,
} from "./overlay.js";
import type { Unfollowed } from "./unfollowed.js";
import { othersIn } from "./unfollowed.js";

const SECOND_MS = 1000;
const ENV_FILES = [".env", ".env.local", ".env.development", ".env.production"];
const SETTING_VARIABLE = /^(?:(?:bun|npm)_config_(?:registry|token)|https?_proxy)$/i;

interface BunRegistry extends Credentials {
  url?: string;
}

interface Bunfig {
  /** By npm's key for each: `registry` or `@scope:registry`. */
  registries: [string, BunRegistry][];
  values: NpmValues;
  unfollowed: Unfollowed[];
}

/** A registry is an address, or a table of an address and its credentials. Each value may be a `$NAME`. */
function toRegistry(value: unknown, variables: Variables, file: string): BunRegistry {
  const table = typeof value === "string" ? { url: value } : value;
  if (!isRecord(table) || !(table.url || table.token || table.username)) {
    throw notUnderstood(file, "has a registry that is neither an address nor a table with a url");
  }
  const [url, token, username, password] = [table.url, table.token, table.username, table.password].map((text) =>
    text === undefined ? undefined : expand(String(text).replace(/^\$(\w+)$/, "$${$1}"), variables),
  );
  return { url, token, basic: username && `${username}:${password}` };
}

function readBunfig(file: string, variables: Variables, inputs: Inputs): Bunfig {
  const install = tableIn(readSettings(file, inputs, "TOML", parseToml), "install", file);
  const scopes = Object.entries(tableIn(install, "scopes", file));
  const registries: Bunfig["registries"] = scopes.map(([scope, to]) => [
    scopeKey(scope),
    toRegistry(to, variables, file),
  ]);
  if (install.registry !== undefined) registries.push(["registry", toRegistry(install.registry, variables, file)]);
  const age = install.minimumReleaseAge === undefined ? undefined : Number(install.minimumReleaseAge) * SECOND_MS;
  const values = {
    ...Object.fromEntries(registries.map(([key, { url }]) => [key, url])),
    cafile: install.cafile,
    ...minimumAge(age, install.minimumReleaseAgeExcludes),
  };
  return { registries, values, unfollowed: othersIn(install, /^(?:registry|cafile)$/, file) };
}

/** Bun also takes settings from .env files, from variables that npm does not know, and from a second npmrc. */
function unfollowedOutsideBunfigs(root: string, inputs: Inputs): Unfollowed[] {
  const envFiles = ENV_FILES.map((name) => join(root, name));
  const inFiles = Object.keys(readEnvFiles(envFiles, inputs)).filter((name) => SETTING_VARIABLE.test(name));
  const tokens = Object.keys(environment()).filter((name) => /^(?:bun|npm)_config_token$/i.test(name));
  const { XDG_CONFIG_HOME: xdg } = environment();
  const npmrc = xdg && xdg !== homeDir() && join(xdg, ".npmrc");
  return [
    ...inFiles.map((name) => ({ what: `${name} in a .env file` })),
    ...tokens.map((name) => ({ what: `the variable ${name}` })),
    ...(npmrc ? othersIn(readNpmrc(npmrc, inputs), /^$/, npmrc) : []),
  ];
}

export function bunOverlay({ root }: Installer, inputs: Inputs): Overlay {
  const variables = { ...readEnvFiles([join(root, ".env"), join(root, ".env.local")], inputs), ...environment() };
  const files = [join(environment().XDG_CONFIG_HOME || homeDir(), ".bunfig.toml"), join(root, "bunfig.toml")];
  const bunfigs = files.map((file) => readBunfig(file, variables, inputs));
  const registries = new Map(bunfigs.flatMap((bunfig) => bunfig.registries));
  const level = wasStartedByNpm() ? "cli" : "project";
  const layers: Layer[] = [
    { level, values: readNpmrc(join(root, ".npmrc"), inputs) },
    ...bunfigs.map(({ values }): Layer => ({ level, values })),
    { level: "cli", values: { registry: environment().BUN_CONFIG_REGISTRY || undefined } },
  ];
  const credentialsFor = (scope: string | undefined, registry: string, isDefault: boolean): Credentials | undefined => {
    const entry = (scope && registries.get(scopeKey(scope))) || (isDefault ? registries.get("registry") : undefined);
    // Where the environment names another registry, that one must not get this one's token.
    return (entry?.url ?? registry).replace(/\/?$/, "/") === registry ? entry : undefined;
  };
  const unfollowed = [...bunfigs.flatMap((bunfig) => bunfig.unfollowed), ...unfollowedOutsideBunfigs(root, inputs)];
  return { layers, credentialsFor, unfollowed };
}
