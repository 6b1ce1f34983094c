import { join } from "node:path";
import { modulesFolders } from "../store/mirror.js";
import { isDirectory, isFile, listDirectory, realPath } from "../util/files.js";
import { dependenciesOf, readManifest } from "../util/manifest.js";
import { findInstalled } from "./installed.js";
import type { Project } from "./project.js";

/** Where pnpm, Bun and Yarn keep each version in a folder of its own. */
const STORES = [".pnpm", ".bun", ".store"];

function packagesIn(modules: string): string[] {
  return listDirectory(modules).flatMap((entry) => {
    if (!entry.isDirectory() || entry.name.startsWith(".")) return [];
    return entry.name.startsWith("@") ? packagesIn(`${modules}/${entry.name}`) : [`${modules}/${entry.name}`];
  });
}

/** Every copy of a package that is installed, however deep. */
export class InstalledCopies {
  private folders?: string[];

  constructor(private readonly project: Project) {}

  /** The nearest comes first: the one that the project itself would load, else the fewest dependencies away. */
  of(name: string): string[] {
    const places = [...this.nested(), ...this.stored(name)].map((modules) => join(modules, name));
    const copies = [...new Set(places.filter((dir) => isFile(join(dir, "package.json"))).map(realPath))];
    const nearest =
      findInstalled(name, this.project.dir) ?? (copies.length > 1 ? this.nearestInGraph(name) : undefined);
    return nearest ? [...new Set([nearest, ...copies])] : copies;
  }

  private roots(): string[] {
    return modulesFolders(this.project.dir).filter(isDirectory);
  }

  /** The node_modules of each version in a store, whose folders are named like `@scope+name@1.0.0`. */
  private stored(name: string): string[] {
    const stores = this.roots().flatMap((modules) => STORES.map((store) => join(modules, store)));
    const isOfPackage = (folder: string): boolean => folder.replace("+", "-").startsWith(name.replace("/", "-"));
    return stores.flatMap((store) =>
      listDirectory(store).flatMap((entry) => (isOfPackage(entry.name) ? join(store, entry.name, "node_modules") : [])),
    );
  }

  /** The project's node_modules folders, and all those inside their packages. */
  private nested(): string[] {
    if (this.folders) return this.folders;
    const folders = this.roots();
    for (const modules of folders) {
      const inner = packagesIn(modules).map((dir) => `${dir}/node_modules`);
      folders.push(...inner.filter(isDirectory));
    }
    this.folders = folders;
    return folders;
  }

  private nearestInGraph(name: string): string | undefined {
    const reached = new Set([this.project.dir]);
    for (const dir of reached) {
      const manifest = readManifest(dir) ?? {};
      const needs = dependenciesOf(dir === this.project.dir ? manifest : { ...manifest, devDependencies: undefined });
      for (const dependency of needs.keys()) {
        const found = findInstalled(dependency, dir);
        if (found && dependency === name) return found;
        if (found) reached.add(found);
      }
    }
    return undefined;
  }
}
