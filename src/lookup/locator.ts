import { resolve } from "node:path";
import type { WorkspaceMember } from "../model/job.js";
import { findInstalled } from "../project/installed.js";
import { readLabel } from "../project/label.js";
import { folderPackage, type Package, toPackage } from "../project/package.js";
import { InstalledCopies } from "../project/transitive.js";
import { findWorkspaceRoot, foldersByName } from "../project/workspace-root.js";
import type { Fetching } from "../registry/fetched.js";
import { cached, firstDefined } from "../util/collections.js";
import { isFile, realPath } from "../util/files.js";
import { describedName, isPackageName, readManifest, typesNameOf } from "../util/manifest.js";

/** The places on this machine where a package is looked for, in order. The last takes `_` for `-` in local names. */
export const SOURCES = ["current", "direct", "workspace", "transitive", "respelled"] as const;

export type Source = (typeof SOURCES)[number];

/** npm has long refused capitals, so `useQuery` is not worth a search of every nested folder. */
function isWorthDeepSearch(name: string): boolean {
  return !/[A-Z]/.test(name);
}

/** Finds packages by name, from one project. */
export class Locator {
  private readonly copies: InstalledCopies;
  private readonly found = new Map<string, Promise<Package | undefined>>();
  private listed?: Promise<WorkspaceMember[]>;

  constructor(private readonly context: Fetching) {
    this.copies = new InstalledCopies(context.project);
  }

  current(): Package | undefined {
    const { project } = this.context;
    if (!project.manifest) return undefined;
    const found = folderPackage(project.dir, project);
    return found.isAmbiguous ? found : this.withAmbiguity(found, "current");
  }

  /** The names that the direct dependencies are imported by. Node's types count among the built-ins. */
  directNames(): string[] {
    const declared = [...this.context.project.dependencies.keys()].filter((name) => name !== "@types/node");
    return [...new Set(declared.map(describedName))].sort();
  }

  /** A direct dependency that is on disk. */
  async installedDirect(name: string): Promise<Package | undefined> {
    const { project } = this.context;
    const dir = findInstalled(name, project.dir) ?? (await this.linkedFolder(name));
    // With no code on disk, only a dependency that is declared by its @types package alone counts as installed.
    if (!dir && project.dependencies.has(name)) return undefined;
    return this.withTypes(name, dir, "direct");
  }

  async find(name: string, source: Source): Promise<Package | undefined> {
    if (!isPackageName(name)) return undefined;
    return cached(this.found, `${source} ${name}`, () => this.findIn(source, name));
  }

  /** A copy of the package whose version `accepts` takes, from anywhere in the project. */
  async matching(name: string, accepts: (version: string) => boolean): Promise<Package | undefined> {
    const { project } = this.context;
    const dir = this.copies.of(name).find((copy) => accepts(readManifest(copy)?.version ?? ""));
    if (!dir) return undefined;
    // The installed @types package describes the nearest copy, and no other.
    const isNearest = dir === findInstalled(name, project.dir);
    return isNearest ? this.withTypes(name, dir, "transitive") : toPackage(name, { dir }, project);
  }

  /** The members of the project's workspace, without its root. */
  async members(): Promise<Package[]> {
    const root = findWorkspaceRoot(this.context.project.dir);
    const members = (await this.listMembers()).filter(({ dir }) => dir !== root);
    return Promise.all(members.map((member) => this.memberPackage(member)));
  }

  private async findIn(source: Source, name: string): Promise<Package | undefined> {
    switch (source) {
      case "current":
        return this.context.project.manifest?.name === name ? this.current() : undefined;
      case "direct":
        if (!this.isDirect(name)) return undefined;
        return (
          (await this.installedDirect(name)) ??
          (await import("../registry/declared.js")).fetchDeclared(name, this.context)
        );
      case "workspace": {
        const dir = await this.member(name);
        return dir ? this.withTypes(name, dir, source) : undefined;
      }
      case "transitive":
        return this.isDirect(name) ? undefined : this.transitive(name);
      case "respelled":
        return this.respelled(name);
    }
  }

  /** The folder that an install would link a dependency to: the one that its specifier names, or a workspace's member. */
  private async linkedFolder(name: string): Promise<string | undefined> {
    const { dir, dependencies } = this.context.project;
    const specifier = dependencies.get(name);
    if (specifier === undefined) return undefined;
    const path = /^(?:file|link|portal):(.*)/.exec(specifier)?.[1];
    if (path && isFile(resolve(dir, path, "package.json"))) return realPath(resolve(dir, path));
    return this.member(name);
  }

  /** A member is known by its folder where its name would find another package. */
  private async memberPackage({ dir, name = "" }: WorkspaceMember): Promise<Package> {
    const source = this.context.project.dependencies.has(name) ? "direct" : "workspace";
    const named = await (source === "direct" ? this.installedDirect(name) : this.find(name, source));
    return named?.target.dir === dir ? named : folderPackage(dir, this.context.project);
  }

  private async respelled(name: string): Promise<Package | undefined> {
    if (!/[-_]/.test(name)) return undefined;
    const fold = (text: string): string => text.replaceAll("_", "-");
    const isAlike = (other: string): boolean => other !== name && fold(other) === fold(name);
    if (isAlike(this.context.project.manifest?.name ?? "")) return this.current();
    const direct = this.directNames().find(isAlike);
    const linked = direct ? await this.installedDirect(direct) : undefined;
    if (linked?.target.local) return linked;
    const member = (await this.listMembers()).find((each) => isAlike(each.name ?? ""));
    return member && this.memberPackage(member);
  }

  private isDirect(name: string): boolean {
    const { dependencies } = this.context.project;
    return dependencies.has(name) || dependencies.has(typesNameOf(name));
  }

  /** The workspace's member of this name, unless the project depends on a release of it instead. */
  private async member(name: string): Promise<string | undefined> {
    const { project } = this.context;
    const dir = foldersByName(await this.listMembers()).get(name);
    if (!dir || !project.dependencies.has(name)) return dir;
    return (await (await import("../registry/declared.js")).linksMember(project, name, dir)) ? dir : undefined;
  }

  private listMembers(): Promise<WorkspaceMember[]> {
    this.listed ??= this.readMembers();
    return this.listed;
  }

  private async readMembers(): Promise<WorkspaceMember[]> {
    const { project, store, reporter } = this.context;
    const root = findWorkspaceRoot(project.dir);
    const members = root ? await store.value({ type: "workspace", root }, "the workspace's members") : [];
    for (const { dir } of members.filter(({ isBroken }) => isBroken))
      reporter.note(`warning: ${resolve(dir, "package.json")} is not valid, so that member is left out`);
    return members.filter(({ isBroken }) => !isBroken);
  }

  private transitive(name: string): Package | undefined {
    const { project, reporter } = this.context;
    if (!isWorthDeepSearch(name)) return this.withTypes(name, findInstalled(name, project.dir), "transitive");
    const [dir, ...others] = this.copies.of(name);
    const found = this.withTypes(name, dir, "transitive");
    const versions = new Set(
      others.map((other) => readManifest(other)?.version).filter((version) => version !== found?.version),
    );
    if (found && versions.size > 0) {
      const list = [...versions].map((version) => `${name}@${version}`).join(", ");
      reporter.note(`using the nearest ${name}, ${found.version}; also installed: ${list}`);
    }
    return found;
  }

  private withTypes(name: string, dir: string | undefined, source: Source): Package | undefined {
    const typesDir = this.typesFolder(name, dir, source);
    if (!dir && !typesDir) return undefined;
    return this.withAmbiguity(toPackage(name, { dir, typesDir }, this.context.project), source);
  }

  /** The @types package for the imported name, else for the published one, which an npm alias makes differ. */
  private typesFolder(name: string, dir: string | undefined, source: Source): string | undefined {
    const published = (dir && readLabel(dir)?.name) || name;
    const inReach = firstDefined(new Set([name, published].map(typesNameOf)), (types) => {
      return findInstalled(types, this.context.project.dir) ?? (dir && findInstalled(types, dir));
    });
    if (inReach || source !== "transitive" || !isWorthDeepSearch(name)) return inReach;
    return this.copies.of(typesNameOf(name))[0];
  }

  /** `lodash.debounce` may name a package as well as lodash's function. This tells which paths need `::` to be clear. */
  private withAmbiguity(found: Package, source: Source): Package {
    const { dir } = this.context.project;
    const isNearest = source === "current" || source === "direct";
    const exists = (name: string): boolean =>
      this.isDirect(name) || (!isNearest && isPackageName(name) && findInstalled(name, dir) !== undefined);
    const stem = found.prefix.replace(/\.[^/]*$/, "");
    const isShadowed = !isNearest && stem !== found.prefix && exists(stem);
    return { ...found, isAmbiguous: (symbol) => isShadowed || exists(`${found.prefix}.${symbol}`) };
  }
}
