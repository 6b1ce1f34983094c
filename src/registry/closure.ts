import { major, satisfies } from "semver";
import { isNotFound } from "../model/errors.js";
import { dependenciesOf, describedName, type Manifest, readManifest, typesNameOf } from "../util/manifest.js";
import type { RegistryClient, Release } from "./client.js";
import { idOf, isSamePackage, publicPart } from "./origin.js";
import { findRelease, originOf } from "./releases.js";
import type { Choice, DependencyStep, Plan } from "./request.js";
import { type NeededPackage, type Receipt, SHELF_FORMAT } from "./shelf.js";
import { type Placed, Tree } from "./tree.js";

/** The step to a package that a manifest depends on. An optional peer is not installed, so there is none to it. */
function stepTo(as: string, parent: Placed): DependencyStep | undefined {
  const manifest: Manifest = { ...readManifest(parent.dir), devDependencies: undefined };
  const specifier = dependenciesOf(manifest).get(as);
  const isPeer = !dependenciesOf({ ...manifest, peerDependencies: undefined }).has(as);
  if (specifier === undefined || (isPeer && manifest.peerDependenciesMeta?.[as]?.optional)) return undefined;
  return { as, specifier, isPeer, from: parent.release.version };
}

async function isTyped(placed: Placed | undefined): Promise<boolean> {
  return placed !== undefined && (await placed.imports).typed;
}

/** Lays out a package in a node_modules of its own, with its types and just the packages that those import. */
export class Closure {
  private readonly tree: Tree;
  private readonly notes = new Set<string>();
  private readonly parts: NeededPackage[] = [];

  constructor(
    private readonly client: RegistryClient,
    private readonly plan: Plan,
    dir: string,
  ) {
    this.tree = new Tree(client, dir);
  }

  async fill(release: Release): Promise<Receipt> {
    const { name, version } = release;
    const root = this.tree.place(name, release, [], undefined);
    const typed = await this.withTypes(root);
    // An @types package may be a stub, which only depends on a package that has come to ship its own types.
    const isStub = typed !== root && name.startsWith("@types/");
    if (typed !== root && !isStub && major(typed.release.version) !== major(version)) {
      this.notes.add(`no types match ${name} ${version}; using ${typed.release.name} ${typed.release.version}`);
    }
    await this.placeAllBelow(typed);
    // The order of the downloads must not show, since the receipt's hash names the folder.
    const below = this.parts.sort((a, b) => JSON.stringify(a.steps).localeCompare(JSON.stringify(b.steps)));
    return {
      format: SHELF_FORMAT,
      name,
      version,
      notes: [...this.notes].sort(),
      parts: [{ steps: [], origin: originOf(release) }, ...below],
      real: isStub ? { name: describedName(name), version: typed.release.version } : undefined,
    };
  }

  private async placeAllBelow(start: Placed): Promise<void> {
    const seen = new Set([start]);
    for (let level = [start]; level.length > 0; ) {
      const reached = await Promise.all(level.map((placed) => this.placeImports(placed)));
      level = [...new Set(reached.flat())].filter((placed) => !seen.has(placed));
      for (const placed of level) seen.add(placed);
    }
  }

  private async placeImports(parent: Placed): Promise<Placed[]> {
    const { packages } = await parent.imports;
    const placed = await Promise.all(packages.map((name) => this.placeImport(name, parent)));
    return placed.filter((each) => each !== undefined);
  }

  /** As for the compiler, a package's own types come before those of its @types package. */
  private async placeImport(name: string, parent: Placed): Promise<Placed | undefined> {
    const ownStep = stepTo(name, parent);
    const typesStep = stepTo(typesNameOf(name), parent);
    const own = ownStep && (await this.follow(ownStep, parent, { isQuiet: typesStep !== undefined }));
    if (await isTyped(own)) return own;
    const placed = (typesStep && (await this.follow(typesStep, parent, { isQuiet: false }))) ?? own;
    return placed && this.withTypes(placed);
  }

  /** The package that has the types for this one: itself, its @types package, or the one that a stub stands for. */
  private async withTypes(placed: Placed): Promise<Placed> {
    if (await isTyped(placed)) return placed;
    const step = this.stepToTypes(placed);
    const other = step && (await this.follow(step, placed, { isQuiet: step.specifier === undefined }));
    return other && (await isTyped(other)) ? other : placed;
  }

  private stepToTypes(placed: Placed): DependencyStep | undefined {
    const { name, version, source } = placed.release;
    if (name.startsWith("@types/")) return stepTo(describedName(name), placed);
    const as = typesNameOf(name);
    const isAskedFor = placed.steps.length === 0 && this.plan.types !== undefined;
    // Asking a public registry for the types of a private package would leak its name, and let a stranger answer.
    return isAskedFor || source === publicPart(this.client.settings.registryOf(as)) ? { as, from: version } : undefined;
  }

  /** Places what a step leads to, and enters it in the receipt whether it could be had or not. */
  private async follow(
    step: DependencyStep,
    parent: Placed,
    { isQuiet }: { isQuiet: boolean },
  ): Promise<Placed | undefined> {
    const steps = [...parent.steps, step];
    const choice = this.plan.choose(steps);
    const placed = choice && (await this.placeChoice(choice, steps, parent));
    this.parts.push({ steps, wanted: idOf(choice), origin: placed && originOf(placed.release) });
    if (placed && choice.isPatched && choice !== this.plan.types) {
      this.notes.add(`the project's patch of ${choice.name} is not applied`);
    }
    if (placed || isQuiet) return placed;
    const why = choice ? "the registry does not have it" : "it is a git, file or URL dependency";
    this.notes.add(`types from ${step.as} are left out: ${why}`);
    return undefined;
  }

  /** The package that `parent` can already import as `as`, if it is one that the choice allows. */
  private servingFrom(parent: Placed, as: string, choice: Choice): Placed | undefined {
    const nearest = this.tree.inReach(as, parent);
    if (!nearest || !isSamePackage(nearest.release, choice, this.client.settings)) return undefined;
    return satisfies(nearest.release.version, choice.spec) ? nearest : undefined;
  }

  private async placeChoice(choice: Choice, steps: DependencyStep[], parent: Placed): Promise<Placed | undefined> {
    const { as, from } = steps.at(-1)!;
    try {
      const placed =
        this.servingFrom(parent, as, choice) ??
        this.tree.place(as, await findRelease(this.client, choice, from), steps, parent);
      await placed.imports;
      return placed;
    } catch (error) {
      if (isNotFound(error)) return undefined;
      throw error;
    }
  }
}
