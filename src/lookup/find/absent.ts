import { messageOf } from "../../model/errors.js";
import type { AbsentImport } from "../../model/item.js";
import type { Surroundings } from "../../model/target.js";
import type { Package } from "../../project/package.js";
import { findProject, nearestPackage, type Project } from "../../project/project.js";
import { findWorkspaceRoot } from "../../project/workspace-root.js";
import type { Fetching } from "../../registry/fetched.js";
import { cached } from "../../util/collections.js";
import { splitSpecifier, typesNameOf } from "../../util/manifest.js";
import { Locator } from "../locator.js";

/** Fetches the dependencies that local source imports and that are not installed. */
export class AbsentDependencies {
  private readonly found = new Map<string, Promise<Package | undefined>>();

  constructor(private readonly context: Fetching) {}

  /** The folders of those of `imports` that could be fetched, by name. */
  async foldersFor(imports: AbsentImport[]): Promise<NonNullable<Surroundings["fetched"]>> {
    const folders = imports.map(async ({ specifier, dir }) => {
      const [name] = splitSpecifier(specifier);
      const project = this.declaring(name, dir);
      const found = project && (await cached(this.found, `${project.dir} ${name}`, () => this.fetch(name, project)));
      return found ? [[name, { dir: found.target.dir, typesDir: found.target.typesDir }]] : [];
    });
    return Object.fromEntries((await Promise.all(folders)).flat());
  }

  /** The package whose manifest declares `name` for the files in `dir`. What none declares is never asked for. */
  private declaring(name: string, dir: string): Project | undefined {
    const { cwd, conditions } = this.context.project;
    const places = [nearestPackage(dir)?.dir, findWorkspaceRoot(dir)].filter((place) => place !== undefined);
    const projects = places.map((place) => ({ ...findProject({ cwd: place }), cwd, conditions }));
    return projects.find(({ dependencies }) => dependencies.has(name) || dependencies.has(typesNameOf(name)));
  }

  /** The answer goes on without a dependency that cannot be had, and names what it lacks. */
  private async fetch(name: string, project: Project): Promise<Package | undefined> {
    const { store, reporter, offline, registry } = this.context;
    try {
      const found = await new Locator({ project, store, reporter, offline, registry }).find(name, "direct");
      return found?.target.confine ? found : undefined;
    } catch (error) {
      reporter.note(`going on without ${name}: ${messageOf(error)}`);
      return undefined;
    }
  }
}
