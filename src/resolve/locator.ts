import { resolve } from "node:path";
import type { WorkspaceMember } from "../model/job.js";
import { cached } from "../util/collections.js";
import { isFile, realPath } from "../util/files.js";
import { findInstalled } from "./project/installed.js";
import { describedName, isPackageName, readManifest, typesNameOf } from "./project/manifest.js";
import { folderPackage, type Package, toPackage } from "./project/package.js";
import { InstalledCopies } from "./project/transitive.js";
import { findWorkspaceRoot, foldersByName } from "./project/workspace-root.js";
import type { Fetching } from "./registry/fetched.js";

/** The places on this machine where a package is looked for, in order. The last takes `_` for `-` in local names. */
export const SOURCES = ["current", "direct", "workspace", "transitive", "respelled"] as const;

export type Source = (typeof SOURCES)[number];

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
    return found.isAmbiguous ? found : this.guarded(found, "current");
  }

  /** The names that the direct dependencies are imported by. Node's types count among the built-ins. */
  directNames(): string[] {
    const declared = [...this.context.project.dependencies.keys()].filter((name) => name !== "@types/node");
    return [...new Set(declared.map(describedName))].sort();
  }

  /** A direct dependency that is on disk. */
  async installedDirect(name: string): Promise<Package | undefined> {
    const { project } = this.context;
    const specifier = project.dependencies.get(name);
    const linked = /^(?:file|link|portal):(.*)/.exec(specifier ?? "")?.[1];
    const folder =
      linked && isFile(resolve(project.dir, linked, "package.json"))
        ? realPath(resolve(project.dir, linked))
        : undefined;
    const dir =
      findInstalled(name, project.dir) ?? folder ?? (specifier === undefined ? undefined : await this.member(name));
    if (!dir && specifier !== undefined) return undefined;
    return this.withTypes(name, dir, "direct");
  }

  find(name: string, source: Source): Promise<Package | undefined> {
    if (!isPackageName(name)) return Promise.resolve(undefined);
    return cached(this.found, `${source} ${name}`, async () => {
      const { project } = this.context;
      switch (source) {
        case "current":
          return project.manifest?.name === name ? this.current() : undefined;
        case "direct":
          if (!this.isDirect(name)) return undefined;
          return (
            (await this.installedDirect(name)) ?? (await import("./declared.js")).fetchDeclared(name, this.context)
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
    });
  }

  /** The members of the project's workspace, without its root. */
  async members(): Promise<Package[]> {
    const root = findWorkspaceRoot(this.context.project.dir);
    const members = (await this.listMembers()).filter(({ dir }) => dir !== root);
    return Promise.all(members.map((member) => this.memberPackage(member)));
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
    const dir = (await this.workspace()).get(name);
    if (!dir || !project.dependencies.has(name)) return dir;
    return (await (await import("./declared.js")).linksMember(project, name, dir)) ? dir : undefined;
  }

  private async workspace(): Promise<Map<string, string>> {
    return foldersByName(await this.listMembers());
  }

  private listMembers(): Promise<WorkspaceMember[]> {
    const { project, store } = this.context;
    const root = this.listed ? undefined : findWorkspaceRoot(project.dir);
    this.listed ??= root ? store.value({ type: "workspace", root }, "the workspace's members") : Promise.resolve([]);
    return this.listed;
  }

  private transitive(name: string): Package | undefined {
    const { project, reporter } = this.context;
    // npm has long refused capitals, so `useQuery` is not worth a search of every nested folder.
    if (/[A-Z]/.test(name)) return this.withTypes(name, findInstalled(name, project.dir), "transitive");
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

  /** A copy of the package whose version `accepts` takes, from anywhere in the project. */
  async matching(name: string, accepts: (version: string) => boolean): Promise<Package | undefined> {
    const { project } = this.context;
    const dir = this.copies.of(name).find((copy) => accepts(readManifest(copy)?.version ?? ""));
    // The installed @types package describes the nearest copy, and no other.
    const isNearest = dir !== undefined && dir === findInstalled(name, project.dir);
    return isNearest ? this.withTypes(name, dir, "transitive") : dir ? toPackage(name, { dir }, project) : undefined;
  }

  private withTypes(name: string, dir: string | undefined, source: Source): Package | undefined {
    const { project } = this.context;
    const published = (dir && readManifest(dir)?.name) || name;
    const nearby = (types: string): string | undefined =>
      findInstalled(types, project.dir) ?? (dir && findInstalled(types, dir));
    const stored = (): string | undefined =>
      source === "transitive" && !/[A-Z]/.test(name) ? this.copies.of(typesNameOf(name))[0] : undefined;
    const typesDir =
      nearby(typesNameOf(name)) ?? (published === name ? undefined : nearby(typesNameOf(published))) ?? stored();
    return dir || typesDir ? this.guarded(toPackage(name, { dir, typesDir }, project), source) : undefined;
  }

  /** `lodash.debounce` may name a package as well as lodash's function, and the nearer package wins. */
  private guarded(found: Package, source: Source): Package {
    const { dir } = this.context.project;
    const isNearest = source === "current" || source === "direct";
    const exists = (name: string): boolean =>
      this.isDirect(name) || (!isNearest && isPackageName(name) && findInstalled(name, dir) !== undefined);
    const stem = found.prefix.replace(/\.[^/]*$/, "");
    const isShadowed = !isNearest && stem !== found.prefix && exists(stem);
    return { ...found, isAmbiguous: (symbol) => isShadowed || exists(`${found.prefix}.${symbol}`) };
  }
}
