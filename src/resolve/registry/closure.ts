import { join } from "node:path";
import { major, satisfies } from "semver";
import { failure, isNotFound } from "../../model/errors.js";
import type { Imports, Target } from "../../model/job.js";
import { FIRST_RESULT_RECORD } from "../../store/entry-file.js";
import { Records } from "../../store/records.js";
import { onFreeCore, runInWorker } from "../../store/workers.js";
import { cached } from "../../util/collections.js";
import { BUNDLED_NODE_TYPES } from "../../util/install.js";
import { registrySpec } from "../declared.js";
import { dependenciesOf, type Manifest, readManifest, typesNameOf } from "../project/manifest.js";
import type { Packument, RegistryClient, Release } from "./client.js";
import { pickRelease, pickTypes } from "./releases.js";

const MOST_PACKAGES = 400;

interface Placed {
  dir: string;
  /** The versions in reach of this package's imports, from its own node_modules up to the top one. */
  scopes: Map<string, string>[];
  release: Release;
}

/** Lays out a package in a node_modules of its own, with its types and just the packages that those import. */
export class Closure {
  readonly notes: string[] = [];
  private readonly packuments = new Map<string, Promise<Packument>>();
  private readonly imports = new Map<string, Promise<Imports>>();
  private readonly top = new Map<string, string>();
  private count = 0;

  constructor(
    private readonly client: RegistryClient,
    private readonly dir: string,
  ) {}

  async fill(release: Release, typesSpec: string | undefined): Promise<void> {
    const root = await this.place(release.name, release, undefined)!;
    let level = [root];
    if (!(await this.importsOf(root)).typed) {
      const types = await this.placeTypes(root, typesSpec);
      if (types) level = [types];
      if (types && major(types.release.version) !== major(release.version)) {
        this.notes.push(
          `no types match ${release.name} ${release.version}; using ${types.release.name} ${types.release.version}`,
        );
      }
    }
    while (level.length > 0) level = (await Promise.all(level.map((placed) => this.placeImports(placed)))).flat();
  }

  private packument(name: string): Promise<Packument> {
    return cached(this.packuments, name, () => this.client.packument(name));
  }

  private importsOf({ dir, release }: Placed): Promise<Imports> {
    const target: Target = {
      type: "package",
      name: release.name,
      dir,
      confine: this.dir,
      nodeTypes: BUNDLED_NODE_TYPES,
      conditions: [],
    };
    const read = async (): Promise<Imports> =>
      new Records(await runInWorker({ type: "imports", target }, release.name)).json(FIRST_RESULT_RECORD);
    return cached(this.imports, dir, () => onFreeCore(read));
  }

  /** Hoists the package unless another version has the top place. Undefined where it is in reach already. */
  private place(as: string, release: Release, parent: Placed | undefined): Promise<Placed> | undefined {
    const nearest = (parent?.scopes ?? [this.top]).find((scope) => scope.has(as))?.get(as);
    if (nearest === release.version || parent?.scopes[0]?.has(as)) return undefined;
    if (++this.count > MOST_PACKAGES) {
      throw failure(`the types of this package import more than ${MOST_PACKAGES} others`, "Install it instead.");
    }
    const above = nearest !== undefined && parent ? parent : { dir: this.dir, scopes: [this.top] };
    above.scopes[0]!.set(as, release.version);
    const placed = { dir: join(above.dir, "node_modules", as), scopes: [new Map(), ...above.scopes], release };
    return this.client.unpack(release, placed.dir).then(() => placed);
  }

  private async placeTypes(described: Placed, spec: string | undefined): Promise<Placed | undefined> {
    const name = typesNameOf(described.release.name);
    if (!spec && !this.client.mayHaveTypes(described.release.name)) return undefined;
    try {
      const packument = await this.packument(name);
      const release = spec ? pickRelease(name, spec, packument) : pickTypes(name, described.release.version, packument);
      const placed = await this.place(name, release, undefined);
      return placed && (await this.importsOf(placed)).typed ? placed : undefined;
    } catch (error) {
      if (isNotFound(error)) return undefined;
      throw error;
    }
  }

  private async placeImports(parent: Placed): Promise<Placed[]> {
    const { packages } = await this.importsOf(parent);
    const manifest: Manifest = readManifest(parent.dir) ?? {};
    const declared = dependenciesOf({ ...manifest, devDependencies: undefined });
    const needed = packages.flatMap((imported) => {
      const name = [typesNameOf(imported), imported].find((candidate) => declared.has(candidate));
      const isOptional = name && manifest.peerDependenciesMeta?.[name]?.optional && !manifest.dependencies?.[name];
      return name && !isOptional ? [name] : [];
    });
    const placed = await Promise.all(needed.map((name) => this.placeDependency(name, declared.get(name)!, parent)));
    return placed.filter((each) => each !== undefined);
  }

  private async placeDependency(name: string, specifier: string, parent: Placed): Promise<Placed | undefined> {
    const wanted = registrySpec(name, specifier);
    const skip = (why: string): undefined => void this.notes.push(`types from ${name} are left out: ${why}`);
    if (!wanted) return skip("it is a git, file or URL dependency");
    const nearest = parent.scopes.find((scope) => scope.has(name))?.get(name);
    if (nearest && satisfies(nearest, wanted.spec)) return undefined;
    try {
      const placed = await this.place(
        name,
        pickRelease(wanted.name, wanted.spec, await this.packument(wanted.name)),
        parent,
      );
      if (!placed || (await this.importsOf(placed)).typed) return placed;
      return (await this.placeTypes(placed, undefined)) ?? placed;
    } catch (error) {
      if (isNotFound(error)) return skip("the registry does not have it");
      throw error;
    }
  }
}
