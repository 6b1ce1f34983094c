import { intersects, rcompare, satisfies, valid, validRange } from "semver";
import type { Project } from "../project/project.js";
import { dependenciesOf, readManifest } from "../util/manifest.js";
import { isLocked, type LockEntry, type Locked } from "./lockfiles/entry.js";
import { findLockfile, type Lockfile } from "./lockfiles/lockfile.js";
import type { Choice, DependencyStep } from "./request.js";
import { Inputs } from "./settings/inputs.js";
import { findInstaller, type Installer } from "./settings/installer.js";
import { pnpmLinksMembers } from "./settings/pnpm.js";
import { Specifiers } from "./settings/specifiers.js";
import { registrySpec, withoutPatch } from "./spec.js";

/** A lockfile does not tell what a tag stood for, so any version fits one. */
function fits(version: string, spec: string): boolean {
  if (valid(version) === null) return false;
  return spec === "*" || validRange(spec, { loose: true }) === null || satisfies(version, spec, { loose: true });
}

export function lockedChoice(locked: Locked, isPatched?: boolean): Choice {
  return { name: locked.name, spec: locked.version, locked, isPatched: isPatched || locked.isPatched };
}

/** A lock that no longer fits package.json is one that the package manager would replace. */
function withFittingLock(choice: Choice, entry: LockEntry | undefined): Choice {
  const isFitting = isLocked(entry) && entry.name === choice.name && fits(entry.version, choice.spec);
  return isFitting ? lockedChoice(entry, choice.isPatched) : choice;
}

/** The specifiers that Yarn may have keyed a dependency by. It keys a `jsr:` one as an alias. */
function lockKeys(choice: Choice | undefined, effective: string, declared: string): string[] {
  const asAlias = choice ? [`npm:${choice.name}@${choice.spec}`] : [];
  return [withoutPatch(effective), ...asAlias, declared];
}

/** Chooses releases as the project's package manager would, by its lockfile, catalogs and overrides. */
export class Chooser {
  readonly inputs = new Inputs();
  readonly installer: Installer;
  private loaded?: { lockfile: Lockfile | undefined; specifiers: Specifiers };

  constructor(readonly project: Project) {
    this.installer = findInstaller(project.dir, this.inputs);
  }

  get lockfile(): Lockfile | undefined {
    return this.load().lockfile;
  }

  /** The specifier of a direct dependency, after catalogs and overrides. */
  specifierOf(name: string, dir: string = this.project.dir): string | undefined {
    const declared = this.declaredIn(dir, name);
    return declared === undefined ? undefined : this.load().specifiers.inWorkspace(dir, name, declared);
  }

  /** A direct dependency. Undefined where there is none, or it is not from a registry. */
  direct(name: string): Choice | undefined {
    const own = this.directIn(this.project.dir, name);
    return own && !own.locked && this.isOnlyPeer(name) ? this.providedByRoot(name, own) : own;
  }

  /** A dependency of another package. */
  below(parent: Choice, { as, specifier = "", isPeer, from }: DependencyStep): Choice | undefined {
    const effective = this.load().specifiers.overridden({ name: parent.name, version: from }, as, specifier);
    const choice = registrySpec(as, effective);
    if (!choice) return undefined;
    const entry = parent.locked?.dependency(as, lockKeys(choice, effective, specifier));
    if (entry === "link") return undefined;
    // The parent's manifest cannot have changed since it was locked, so an entry that differs is an override's doing.
    if (isLocked(entry) && valid(entry.version)) return lockedChoice(entry, choice.isPatched);
    return (isPeer && this.direct(as)) || choice;
  }

  /** The newest release in the lockfile that fits a version or range, wherever in the tree it is. */
  anywhere(name: string, spec: string | undefined): Locked | undefined {
    const fitting = this.lockfile?.releasesOf(name).filter(({ version }) => !spec || satisfies(version, spec));
    return fitting?.sort((a, b) => rcompare(a.version, b.version))[0];
  }

  /** Whether a direct dependency is met by the workspace's member of that name, which has this version. */
  linksMember(name: string, version: string | undefined): boolean {
    const specifier = this.specifierOf(name) ?? "";
    if (specifier.startsWith("workspace:")) return true;
    const choice = registrySpec(name, specifier);
    if (choice?.name !== name) return false;
    if (choice.spec !== "*" && !satisfies(version ?? "", choice.spec)) return false;
    const entry = this.lockfile?.direct(this.project.dir, name, [specifier]);
    if (entry === "link") return true;
    if (withFittingLock(choice, entry).locked) return false;
    return this.installer.manager !== "pnpm" || pnpmLinksMembers(this.installer, this.inputs);
  }

  /** Read on first use, so that a damaged lockfile does not fail a query such as `npm:name`, which has no need of it. */
  private load(): NonNullable<Chooser["loaded"]> {
    const { installer, inputs } = this;
    this.loaded ??= { lockfile: findLockfile(installer, inputs), specifiers: new Specifiers(installer, inputs) };
    return this.loaded;
  }

  private declaredIn(dir: string, name: string): string | undefined {
    return dependenciesOf(readManifest(dir) ?? {}).get(name);
  }

  private directIn(dir: string, name: string): Choice | undefined {
    const effective = this.specifierOf(name, dir);
    const choice = effective === undefined ? undefined : registrySpec(name, effective);
    if (!choice) return undefined;
    const keys = lockKeys(choice, effective!, this.declaredIn(dir, name)!);
    return withFittingLock(choice, this.lockfile?.direct(dir, name, keys));
  }

  private isOnlyPeer(name: string): boolean {
    return !dependenciesOf({ ...this.project.manifest, peerDependencies: undefined }).has(name);
  }

  /** A member's peer is whatever the workspace's root installs, where that fits. */
  private providedByRoot(name: string, peer: Choice): Choice {
    const provided = this.directIn(this.installer.root, name);
    if (provided?.name !== peer.name) return peer;
    const areRanges = validRange(provided.spec) !== null && validRange(peer.spec) !== null;
    return areRanges && intersects(provided.spec, peer.spec) ? provided : peer;
  }
}

const choosers = new WeakMap<Project, Chooser>();

/** One query may fetch many dependencies, and parses the lockfile once for all. */
export function chooserFor(project: Project): Chooser {
  if (!choosers.has(project)) choosers.set(project, new Chooser(project));
  return choosers.get(project)!;
}
