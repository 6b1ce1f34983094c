import { minimatch } from "minimatch";
import { satisfies } from "semver";
import { failure } from "../../model/errors.js";
import { hashText } from "../../util/hash.js";
import { bunOverlay } from "./bun.js";
import { notUnderstood } from "./files.js";
import type { Inputs } from "./inputs.js";
import type { Installer } from "./installer.js";
import { DEFAULT_REGISTRY, npmOptions } from "./npm.js";
import { type NpmValues, type Overlay, scopeKey } from "./overlay.js";
import { pnpmOverlay } from "./pnpm.js";
import type { Unfollowed } from "./unfollowed.js";
import { FetchRefused, hostOfKey } from "./unfollowed.js";
import { isYarnBerry, yarnBerryOverlay } from "./yarn-berry.js";
import { yarnClassicOverlay } from "./yarn-classic.js";

/** The scope of `jsr:` dependencies, which pnpm and Yarn never ask the default registry for. */
const JSR_SCOPE = "@jsr";

function scopeOf(name: string): string | undefined {
  return name.startsWith("@") ? name.split("/")[0] : undefined;
}

function checkedAddress(value: unknown, key: string): string {
  const address = String(value).trim();
  const unset = /\$\{(\w+)/.exec(address)?.[1];
  if (unset) throw notUnderstood(`the setting ${key}`, `needs the variable ${unset}, which is not set`);
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) {
    throw notUnderstood(`the setting ${key}`, "is not an HTTP address");
  }
  return address.replace(/\/?$/, "/");
}

/** An exemption from the minimum age is a glob of names, which pnpm and Yarn let a range of versions follow. */
function exempts(pattern: string, name: string, version: string): boolean {
  const [, glob, range] = /^(@?[^@]+)(?:@(?:npm:)?(.+))?$/.exec(pattern) ?? [];
  return glob !== undefined && minimatch(name, glob) && (!range || satisfies(version, range));
}

/** Which registry the project's package manager asks for a package, with what credentials, and what it may pick. */
export class Settings {
  constructor(
    private readonly options: NpmValues,
    private readonly overlay: Overlay,
    /** The same under each of the overlay's rivals. */
    private readonly rivals: Settings[] = [],
  ) {}

  /** Throws unless it is known what the package manager would send for `name`, and to which host. */
  requireFollowed(name: string, address: string = this.registryOf(name)): void {
    const { host } = new URL(address);
    const unfollowed = this.overlay.unfollowed?.find((each) => each.host === undefined || each.host === host);
    if (unfollowed) throw new FetchRefused(name, unfollowed);
    if (this.rivals.some((rival) => rival.accessKey(name) !== this.accessKey(name)))
      throw new FetchRefused(name, { what: `${this.disputed(name)}, on which its versions disagree` });
  }

  get isOffline(): boolean {
    return this.options.offline === true;
  }

  get defaultTag(): string {
    return String(this.options.defaultTag);
  }

  /** The date after which releases are too new to install. */
  get cutoff(): Date | undefined {
    const { before } = this.options;
    if (before === null || before === undefined) return undefined;
    const date = new Date(before as string | Date);
    if (Number.isNaN(date.getTime()))
      throw notUnderstood("the setting for the age of releases", "is not a date or age");
    return date;
  }

  isExemptFromCutoff(name: string, version: string): boolean {
    return this.exemptions().some((pattern) => exempts(pattern, name, version));
  }

  /** The address may hold a password. */
  registryOf(name: string): string {
    const scope = scopeOf(name);
    // npm's `scope` setting lends that scope's registry to every package that has none of its own.
    const keys = [scope, this.options.scope].flatMap((each) => (each ? [scopeKey(String(each))] : []));
    const key = keys.find((each) => this.options[each] !== undefined);
    if (key) return checkedAddress(this.options[key], key);
    if (scope !== JSR_SCOPE) return this.defaultRegistry();
    throw failure(
      `no registry is set for ${name}, which comes from JSR`,
      `Install the project's dependencies, or set ${scopeKey(JSR_SCOPE)} in .npmrc to JSR's npm registry.`,
    );
  }

  /** Where no setting names JSR's registry, the lockfile's address of a package from there does. */
  withLockedAddress(name: string, tarball: string | undefined): Settings {
    const key = scopeKey(JSR_SCOPE);
    if (!tarball || scopeOf(name) !== JSR_SCOPE || this.options[key] !== undefined) return this;
    return new Settings({ ...this.options, [key]: new URL(tarball).origin }, this.overlay);
  }

  /** As in npm, a tarball on the default public registry stands for the same one on the configured registry. */
  relocate(tarball: string): string {
    const { hostname, pathname, search } = new URL(tarball);
    if (!this.isReplaced(hostname)) return tarball;
    const registry = new URL(this.defaultRegistry());
    const path = pathname.startsWith(registry.pathname) ? pathname : registry.pathname + pathname.slice(1);
    return new URL(path + search, registry).href;
  }

  /** The options for npm's HTTP client, which sends credentials only to the host that they are set for. */
  requestOptions(name: string): NpmValues {
    const registry = this.registryOf(name);
    const { host, pathname } = new URL(registry);
    const { token, basic } =
      this.overlay.credentialsFor?.(scopeOf(name), registry, registry === this.defaultRegistry()) ?? {};
    const options: NpmValues = { ...this.options, registry };
    if (token || basic) {
      options[`//${host}${pathname}:_authToken`] = token;
      options[`//${host}${pathname}:_auth`] = basic && Buffer.from(basic).toString("base64");
    }
    return options;
  }

  /** Differs where a range could resolve to another version at the same registry. */
  get pickingPolicy(): string {
    // A minimum age moves with the clock, so only its day counts.
    const day = this.cutoff?.toISOString().split("T")[0];
    return JSON.stringify([this.defaultTag, day, this.exemptions()]);
  }

  /** Differs where a registry might now show a package that it did not have, or hid for want of a token. */
  accessKey(name: string): number {
    const registry = this.registryOf(name);
    const isForHost = ([key]: [string, unknown]): boolean => hostOfKey(key) === new URL(registry).host;
    return hashText(JSON.stringify([registry, Object.entries(this.requestOptions(name)).filter(isForHost).sort()]));
  }

  private disputed(name: string): string {
    const isSameHost = this.rivals.every((rival) => rival.registryOf(name) === this.registryOf(name));
    return isSameHost ? "the token for its registry" : "the setting of its registry";
  }

  private defaultRegistry(): string {
    return checkedAddress(this.options.registry, "registry");
  }

  private exemptions(): string[] {
    return (this.options.minReleaseAgeExclude as string[] | undefined) ?? [];
  }

  private isReplaced(hostname: string): boolean {
    const rule = String(this.options.replaceRegistryHost);
    if (rule === "always") return true;
    if (rule === "npmjs") return hostname === new URL(DEFAULT_REGISTRY).hostname;
    return hostname === (URL.canParse(rule) ? new URL(rule).hostname : rule);
  }
}

function overlayOf(installer: Installer, inputs: Inputs): Overlay {
  switch (installer.manager) {
    case "npm":
      return { layers: [] };
    case "pnpm":
      return pnpmOverlay(installer, inputs);
    case "yarn":
      return isYarnBerry(installer, inputs)
        ? yarnBerryOverlay(installer, inputs)
        : yarnClassicOverlay(installer, inputs);
    case "bun":
      return bunOverlay(installer, inputs);
  }
}

/** What npm's own reading of its files has, and that other managers take differently or not at all. */
function npmOnly(options: NpmValues): Unfollowed[] {
  const lendsScope = options.scope && options[scopeKey(String(options.scope))] !== undefined;
  const odd = Object.entries(options).filter(
    ([key, value]) => key.startsWith("//") && (/:@|:tokenHelper$/.test(key) || String(value).includes("${")),
  );
  return [
    ...(lendsScope ? [{ what: "scope in an npmrc" }] : []),
    ...odd.map(([key]) => ({ what: `${key} in an npmrc`, host: hostOfKey(key) })),
  ];
}

/** With --registry, that one is asked for every name, with the token and the proxy that npm's settings have for it. */
async function givenRegistry(registry: string, installer: Installer, inputs: Inputs): Promise<Settings> {
  const values = { registry, offline: false, [scopeKey(JSR_SCOPE)]: registry };
  const overlay: Overlay = { layers: [{ level: "cli", values }], dropsNpmScopes: true };
  return new Settings(await npmOptions(installer, overlay, inputs), overlay);
}

export async function loadSettings(installer: Installer, inputs: Inputs, registry?: string): Promise<Settings> {
  if (registry !== undefined) return givenRegistry(registry, installer, inputs);
  const overlay = overlayOf(installer, inputs);
  const options = await npmOptions(installer, overlay, inputs);
  const unfollowed = [...(overlay.unfollowed ?? []), ...(installer.manager === "npm" ? [] : npmOnly(options))];
  const rivals = (overlay.rivals ?? []).map(
    async (rival) => new Settings(await npmOptions(installer, rival, inputs), rival),
  );
  return new Settings(options, { ...overlay, unfollowed }, await Promise.all(rivals));
}
