import type { Aspect, Breaking, Links } from "./change.js";
import type { Fault, Quote } from "./mend.js";
import type { Target } from "./target.js";

export interface Position {
  /** Absolute in a job's result, and from the current folder in an answer. */
  file: string;
  line: number;
  column: number;
}

/** A place where the project imports an upgraded package. */
export interface Import extends Position {
  specifier: string;
  /** How it is loaded once the file is compiled. An import of types alone is not loaded. */
  loader: "import" | "require" | "none";
  /** The folder of the project's package that has the file. */
  member: string;
}

/** Code in which an upgrade could break something unseen. */
export interface Skipped extends Position {
  reason: string;
  /** Set where it is for a syntax error, and not by the project's choice. */
  isUnparsed?: true;
}

/** What makes a project look as if some versions were installed. */
export interface Installation {
  links: Links;
  /** What holds only for the code of one member of a workspace, such as its own copies of peers. */
  byMember: Record<string, Links>;
}

/** Type-checks the packages in `members` under two installations. */
export interface UpgradeJob {
  type: "upgrade";
  /** The project. */
  target: Target;
  members: string[];
  /** The folders of each new version and of its types, by the name that it is imported by. */
  packages: Record<string, string[]>;
  before: Installation;
  after: Installation;
  /** The folder that files are named from. */
  cwd: string;
  /** Whether to tell how to mend more errors than a page has room for. */
  mendsAll: boolean;
}

export interface UpgradeFault extends Fault {
  /** The old version's `@deprecated` comment on what broke. */
  earlierAdvice?: Quote;
}

export interface UpgradeCheck {
  /** What only the upgraded project has. */
  faults: UpgradeFault[];
  imports: Import[];
  skipped: Skipped[];
  /** The upgraded packages that the compiler looked into, and those among them in which it found types. */
  reached: string[];
  typed: string[];
  /** The files of the programs that reach an upgraded package. */
  checkedFiles: number;
  /** Whether there is any source at all. */
  hasCode: boolean;
}

/** Finds the packages that the code in `members` imports, or that its programs load. */
export interface UsageJob {
  type: "usage";
  target: Target;
  members: string[];
}

/** A change to a package apart from its types, as it bears on one project. */
export interface PackageChange {
  /** The name that the upgraded package is imported by. */
  package: string;
  aspect: Aspect;
  breaking: Breaking;
  reason: string;
  /** The imports that it breaks, or the lines of package.json to change. */
  positions: Position[];
}

/** Finds the guides of a package that are about the versions between two. */
export interface MigrationJob {
  type: "migration";
  target: Pick<Target, "local" | "confine"> & { dir: string };
  from: string;
  to: string;
}
