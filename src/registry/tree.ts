import { join } from "node:path";
import { onFreeCore, runInWorker } from "../jobs/workers.js";
import { failure } from "../model/errors.js";
import type { Imports } from "../model/job.js";
import type { Target } from "../model/target.js";
import { FIRST_RESULT_RECORD } from "../store/entry-file.js";
import { Records } from "../store/records.js";
import { BUNDLED_NODE_TYPES } from "../util/install.js";
import type { RegistryClient, Release } from "./client.js";
import type { DependencyStep } from "./request.js";

const MOST_PACKAGES = 400;

/** A package that has its place in the tree. */
export interface Placed {
  dir: string;
  release: Release;
  /** The way by which it was first reached. */
  steps: DependencyStep[];
  /** The packages in reach of its imports, from its own node_modules up to the top one. */
  scopes: Map<string, Placed>[];
  /** Settles when it is unpacked and read. */
  imports: Promise<Imports>;
}

/** A node_modules of unpacked releases, hoisted as npm would hoist them. */
export class Tree {
  private readonly top = new Map<string, Placed>();
  private count = 0;

  constructor(
    private readonly client: RegistryClient,
    private readonly dir: string,
  ) {}

  /** The package that an import of `name` from `parent` finds. */
  inReach(name: string, parent: Placed | undefined): Placed | undefined {
    return (parent?.scopes ?? [this.top]).find((scope) => scope.has(name))?.get(name);
  }

  /** Hoists the release unless another has the top place. Where it is in reach already, that one is returned. */
  place(as: string, release: Release, steps: DependencyStep[], parent: Placed | undefined): Placed {
    const nearest = this.inReach(as, parent);
    if (nearest?.release.name === release.name && nearest.release.version === release.version) return nearest;
    // Where the name means another release already, this one is nested in its parent's own node_modules.
    const above = nearest && parent ? parent : { dir: this.dir, scopes: [this.top] };
    if (nearest && above.scopes[0]!.has(as)) return nearest;
    if (++this.count > MOST_PACKAGES) {
      throw failure(`the types of this package import more than ${MOST_PACKAGES} others`, "Install it instead.");
    }
    const dir = join(above.dir, "node_modules", as);
    const imports = this.client.unpack(release, dir).then(() => this.readImports(release.name, dir));
    const placed = { dir, release, steps, scopes: [new Map(), ...above.scopes], imports };
    above.scopes[0]!.set(as, placed);
    return placed;
  }

  private readImports(name: string, dir: string): Promise<Imports> {
    const target: Target = {
      type: "package",
      name,
      dir,
      confine: this.dir,
      nodeTypes: BUNDLED_NODE_TYPES,
      conditions: [],
    };
    return onFreeCore("short", async () =>
      new Records(await runInWorker({ job: { type: "imports", target }, subject: name })).json(FIRST_RESULT_RECORD),
    );
  }
}
