import { intersects, validRange } from "semver";
import { failure } from "../../model/errors.js";
import { dependenciesOf, isRecord, readManifest } from "../../util/manifest.js";
import type { Table } from "./files.js";
import type { Inputs } from "./inputs.js";
import { type Installer, manifestFields } from "./installer.js";
import { pnpmWorkspaceSettings } from "./pnpm-files.js";
import { isYarnBerry, yarnBerrySettings } from "./yarn-berry.js";

/** `name` or `name@range`, as an override's key has them. */
interface Selector {
  name: string;
  range?: string;
}

interface Override {
  target: Selector;
  /** Limits the override to the dependencies of this package. */
  parent?: Selector;
  specifier: string;
}

/** The package whose package.json holds a dependency. */
export interface Dependent {
  name?: string;
  version?: string;
}

function asTable(value: unknown): Table {
  return isRecord(value) ? value : {};
}

function toSelector(text: string): Selector {
  const [, name = text, range] = /^(@?[^@]+)@(?:npm:)?(.+)$/.exec(text) ?? [];
  return { name, range };
}

function toOverride(path: string[], specifier: unknown): Override[] {
  const [target, parent] = path.map(toSelector).toReversed();
  return target && typeof specifier === "string" ? [{ target, parent, specifier }] : [];
}

/** npm nests overrides, with `.` for the package itself. */
function fromNested(table: Table, path: string[] = []): Override[] {
  return Object.entries(table).flatMap(([key, value]) => {
    const here = key === "." ? path : [...path, key];
    return isRecord(value) ? fromNested(value, here) : toOverride(here, value);
  });
}

/** pnpm writes `parent>name`. A `>` after `@`, a space or `|` belongs to a range. */
function fromPnpm(table: Table): Override[] {
  return Object.entries(table).flatMap(([key, value]) => toOverride(key.split(/(?<=[^ |@])>/), value));
}

/** Yarn writes `parent/name`, and Yarn 1 also `**` for any parents. */
function fromYarn(table: Table): Override[] {
  return Object.entries(table).flatMap(([key, value]) => {
    const path = key.match(/(?:@[^/]+\/)?[^/]+/g) ?? [];
    return toOverride(
      path.filter((part) => part !== "**"),
      value,
    );
  });
}

function selects({ name, range }: Selector, candidate: string | undefined, spec: string | undefined): boolean {
  if (name !== candidate) return false;
  if (range === undefined || range === spec) return true;
  return spec !== undefined && validRange(range) !== null && validRange(spec) !== null && intersects(range, spec);
}

interface Rules {
  /** The tables that may hold `catalog` and `catalogs`. */
  catalogHomes: Table[];
  /** A later one wins over an earlier one that is as specific. */
  overrides: Override[];
  /** Yarn 1 applies resolutions to all but the root's own dependencies. */
  sparesRoot?: boolean;
}

function rulesOf(installer: Installer, inputs: Inputs): Rules {
  const manifest = manifestFields(installer.root);
  const resolutions = fromYarn(asTable(manifest.resolutions));
  const nested = fromNested(asTable(manifest.overrides));
  switch (installer.manager) {
    case "npm":
      return { catalogHomes: [], overrides: nested };
    case "pnpm": {
      const workspace = pnpmWorkspaceSettings(installer, inputs);
      const overrides = { ...asTable(asTable(manifest.pnpm).overrides), ...asTable(workspace.overrides) };
      return { catalogHomes: [workspace], overrides: [...resolutions, ...fromPnpm(overrides)] };
    }
    case "yarn":
      if (!isYarnBerry(installer, inputs)) return { catalogHomes: [], overrides: resolutions, sparesRoot: true };
      return { catalogHomes: [yarnBerrySettings(installer, inputs)], overrides: resolutions };
    case "bun":
      return { catalogHomes: [manifest, asTable(manifest.workspaces)], overrides: [...resolutions, ...nested] };
  }
}

/** The catalogs and overrides of a project, which change what a specifier in a package.json asks for. */
export class Specifiers {
  private readonly rules: Rules;

  constructor(
    private readonly installer: Installer,
    inputs: Inputs,
  ) {
    this.rules = rulesOf(installer, inputs);
  }

  /** The specifier that the package manager acts on, for a dependency of the root or of a workspace member. */
  inWorkspace(dir: string, name: string, specifier: string): string {
    const isSpared = this.rules.sparesRoot && dir === this.installer.root;
    const catalogued = this.fromCatalog(name, specifier);
    return isSpared ? catalogued : this.overridden(readManifest(dir) ?? {}, name, catalogued);
  }

  /** The specifier that the package manager acts on, for a dependency of any package. */
  overridden(dependent: Dependent, name: string, specifier: string): string {
    const matching = this.rules.overrides.filter(
      ({ target, parent }) =>
        selects(target, name, specifier) && (!parent || selects(parent, dependent.name, dependent.version)),
    );
    const override = matching.findLast(({ parent }) => parent) ?? matching.at(-1);
    return override ? this.fromCatalog(name, this.fromReference(override.specifier)) : specifier;
  }

  /** `$name` stands for the root's own specifier of that dependency. */
  private fromReference(specifier: string): string {
    if (!specifier.startsWith("$")) return specifier;
    return dependenciesOf(readManifest(this.installer.root) ?? {}).get(specifier.slice(1)) ?? specifier;
  }

  private fromCatalog(name: string, specifier: string): string {
    if (!specifier.startsWith("catalog:")) return specifier;
    const label = specifier.slice("catalog:".length).trim() || "default";
    const catalogs = this.rules.catalogHomes.flatMap((home) => [
      asTable(home.catalogs)[label],
      label === "default" ? home.catalog : undefined,
    ]);
    const entry = catalogs.map((catalog) => asTable(catalog)[name]).find((found) => found !== undefined);
    if (entry !== undefined) return String(entry);
    throw failure(`${name} is not installed, and the ${label} catalog has no entry for it`, "Add it to the catalog.");
  }
}
