import { environment } from "../../util/environment.js";
import type { Unfollowed } from "./unfollowed.js";
/** Settings under npm's names: `registry`, `@scope:registry`, `//host/:_authToken`, `before`. */
export type NpmValues = Record<string, unknown>;

/** Settings from one source, and the level of npm's configuration that they take. */
export interface Layer {
  /** Lowest first: builtin, user, project, and cli, which outranks the environment. */
  level: "builtin" | "user" | "project" | "cli";
  values: NpmValues;
}

export interface Credentials {
  token?: string;
  /** `user:password`. */
  basic?: string;
}

/** What another package manager's settings add to npm's. */
export interface Overlay {
  /** Within a level, a later layer wins. */
  layers: Layer[];
  /** Set where the manager does not read the scopes' registries from .npmrc. */
  dropsNpmScopes?: boolean;
  /** Set where it does not read the `npm_config_` variables that name a registry or a token. */
  dropsNpmVariables?: boolean;
  unfollowed?: Unfollowed[];
  /** How another version of the manager may read the same settings. A request is made only where they all agree. */
  rivals?: Overlay[];
  /** Yarn and Bun tie credentials to a scope, where npm ties them to an address. */
  credentialsFor?(scope: string | undefined, registry: string, isDefault: boolean): Credentials | undefined;
}

/** `npx` and `npm run` copy the user's .npmrc into the environment, where it would outrank the project's files. */
export function wasStartedByNpm(): boolean {
  return environment().npm_command !== undefined;
}

/** A minimum age of releases, and the packages that are exempt from it, as npm's settings. */
export function minimumAge(milliseconds: number | undefined, exempt: unknown): NpmValues {
  const values: NpmValues = exempt === undefined ? {} : { "min-release-age-exclude": [exempt].flat().map(String) };
  if (milliseconds === undefined) return values;
  return { ...values, before: milliseconds === 0 ? null : new Date(Date.now() - milliseconds) };
}

export function scopeKey(scope: string): string {
  return `@${scope.replace(/^@/, "")}:registry`;
}
