import type { Store } from "../jobs/results.js";
import type { Reporter } from "../model/options.js";
import type { Project } from "../project/project.js";
import type { Locked } from "./lockfiles/entry.js";

export interface Fetching {
  project: Project;
  store: Store;
  reporter: Reporter;
  offline: boolean;
  /** The one registry to ask, whatever the settings say. */
  registry?: string;
}

export interface Wanted {
  name: string;
  /** A version, range or tag. */
  spec: string;
  /** The version of the @types package, where the project pins one. */
  typesSpec?: string;
}

/** What a query asks to have fetched. */
export type Request =
  /** Whatever the registry picks. */
  | ({ type: "published" } & Wanted)
  /** The release in the project's lockfile if one fits, else whatever the registry picks. */
  | { type: "locked"; name: string; spec?: string }
  /** The @types package for a name that the registry does not have. */
  | { type: "types-only"; name: string; isLockIgnored: boolean }
  /** A dependency in the project's package.json. */
  | { type: "declared"; name: string };

/** What the package manager would install in one place: a locked release, or the registry's pick for `spec`. */
export interface Choice {
  name: string;
  spec: string;
  locked?: Locked;
  isPatched?: boolean;
}

/** One step from a package to another that its types need. */
export interface DependencyStep {
  /** The name that it is imported by. */
  as: string;
  /** As the package's manifest has it. An @types package that is picked to match the package has none. */
  specifier?: string;
  isPeer?: boolean;
  /** The version of the package that the step starts from. */
  from: string;
}

/** A request, as the project's package manager would read it. */
export interface Plan {
  root: Choice;
  /** The root's @types package, where the project or the request names one. */
  types?: Choice;
  /** What lies at the end of some steps from the root. Undefined for a git, file or URL dependency. */
  choose(steps: DependencyStep[]): Choice | undefined;
  /** Tells the user which release answers, and why that one. */
  describe(release: { name: string; version: string }): string[];
}

/** A package in the cache that answers a request. */
export interface Obtained {
  /** The folder that holds its node_modules. */
  dir: string;
  name: string;
  version: string;
  notes: string[];
  /** When the registry was asked, where its answer may change. */
  askedAt?: number;
}
