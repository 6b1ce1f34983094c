import { isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import type { Host } from "../../compiler/host.js";
import type { Addition } from "../../model/item.js";
import type { BlocksJob, IndexJob } from "../../model/job.js";
import type { Block, Target } from "../../model/target.js";
import { findInstalled } from "../../project/installed.js";
import { PlainEntries } from "../../project/plain-entries.js";
import { stemOf } from "../../project/source-entry.js";
import { runStep } from "../../store/run-step.js";
import { specifiersIn } from "../../syntax/specifiers.js";
import { cached } from "../../util/collections.js";
import { glanceAt, inNodeModules, installedRoot, posix } from "../../util/files.js";
import { describedName, splitSpecifier, typesNameOf } from "../../util/manifest.js";
import { SubpathImports } from "../runtime/subpath-imports.js";
import { readActivation } from "./activation.js";
import { readBlocks } from "./blocks.js";
import { dependencyFolders } from "./local-blocks.js";

/** An installed package that may add to the documented types. */
interface Plugin {
  /** The name that it is imported by. */
  name: string;
  dir: string;
  blocks: Block[];
}

/** What an answer has come across, and so what a block must add to if it is to matter. */
export interface Interest {
  /** The names of the types that were looked into. */
  names: Set<string>;
  /** Whether a module's exports are listed, to which any block for that module may add. */
  listsExports: boolean;
}

function addsToBuiltIns({ host }: Block): boolean {
  return !host || isBuiltin(host);
}

/** Knows who adds to whose types, so that only the additions that bear on an answer are loaded. */
export class Augmentations {
  private readonly scans: { name: string; dir: string; thorough: boolean }[];
  /** The folders of the project's installed dependencies. */
  private readonly dependencies: string[] = [];
  private scanned?: Plugin[];
  private filesWithBlocks?: Set<string>;
  private madeModules?: Set<string>;
  private declaredNames?: Set<string>;
  private readonly optIns = new Map<string, Addition>();
  private readonly declaring = new Map<string, string[]>();
  private readonly activations = new Map<Plugin, Record<string, string>>();

  constructor(
    private readonly job: Pick<IndexJob, "target" | "surroundings">,
    private readonly files: Host,
    /** Whether to read all declaration files of all dependencies. That takes seconds, the first time. */
    isThorough = false,
  ) {
    const { target, surroundings } = job;
    const own = target.type === "package" && !target.local ? [target.dir, target.typesDir] : [];
    const folders = new Map(own.flatMap((dir) => (dir ? [[posix(dir), target.name]] : [])));
    for (const [name, dir] of surroundings.project ? dependencyFolders(surroundings.project, files) : []) {
      if (!inNodeModules(dir) || name === "@types/node") continue;
      this.dependencies.push(dir);
      folders.set(dir, folders.get(dir) ?? describedName(name));
    }
    this.scans = [...folders].map(([dir, name]) => {
      const thorough = isThorough || name === target.name || this.knowsTarget(dir);
      return { name, dir, thorough };
    });
    const bundles = this.scans.filter(({ name, dir }) => name !== target.name && this.knowsTarget(dir));
    for (const { dir } of bundles) bundles.push(...this.addPluginsOf(dir));
  }

  hasBlocks(file: string): boolean {
    this.filesWithBlocks ??= new Set(this.allBlocks().map((block) => block.file));
    return this.filesWithBlocks.has(file);
  }

  /** The blocks in the documented package itself. */
  ownBlocks(): Block[] {
    return this.plugins()
      .filter(({ name }) => name === this.job.target.name)
      .flatMap(({ blocks }) => blocks);
  }

  /** The files that add to what is of `interest`, given the files that are `loaded` already. */
  missing(interest: Interest, loaded: Set<string>): string[] {
    const packages = new Set([...loaded].map((file) => installedRoot(file)?.split("/node_modules/").at(-1) ?? ""));
    const hosts = new Set([this.job.target.name, ...[...packages].map(describedName)]);
    const stems = new Set([...loaded].map(stemOf));
    return this.filesWith(
      (block) => !loaded.has(block.file) && this.hasHost(block, hosts, stems) && this.isOfInterest(block, interest),
    );
  }

  /** The files with a block that declares `name`: in the global scope, or in some module. */
  filesDeclaring(name: string, isGlobal: boolean): string[] {
    this.declaredNames ??= new Set(this.allBlocks().flatMap(({ names }) => names));
    if (!this.declaredNames.has(name)) return [];
    return cached(this.declaring, `${isGlobal} ${name}`, () =>
      this.filesWith(({ host, names }) => isGlobal === (host === "") && names.includes(name)),
    );
  }

  /** The files with a block that may add an export to one of the documented modules. */
  filesAddingExports(): string[] {
    return this.filesWith((block) => this.isForTarget(block));
  }

  /** The files in which the documented package declares globals. */
  ownGlobalFiles(): string[] {
    const own = new Set(this.ownBlocks());
    return this.filesWith((block) => block.host === "" && own.has(block));
  }

  /** The names that are declared in the global scope, or in a module of Node.js. */
  namesAmongBuiltIns(): string[] {
    return [...new Set(this.blocksWith(addsToBuiltIns).flatMap(({ names }) => names))];
  }

  /** What to credit with a declaration in a block of `file` that adds to `host`. Undefined for a package's own. */
  additionOf(file: string, host: string): Addition | undefined {
    const { target, surroundings } = this.job;
    if (target.type === "ambient" && host) return undefined;
    const local = surroundings.blocks.find((block) => block.file === file);
    if (local) return target.local && file.startsWith(`${posix(target.dir!)}/`) ? undefined : { by: local.by };
    const plugin = this.plugins().find(({ blocks }) => blocks.some((block) => block.file === file));
    const subpath = plugin && this.subpathOf(plugin, file);
    if (!plugin || subpath === undefined) return undefined;
    if (subpath) return `${plugin.name}/${subpath}` === host ? undefined : this.optIn(plugin, subpath);
    const isOwnHost = host.startsWith(".") || splitSpecifier(host)[0] === plugin.name;
    return isOwnHost || plugin.name === target.name ? undefined : { by: plugin.name };
  }

  /** A bundle, such as an editor's starter kit, brings the plugins that its declarations import. */
  private addPluginsOf(bundle: string): Augmentations["scans"] {
    const { files, scans } = this;
    const names = Object.keys(files.manifest(bundle)?.dependencies ?? {});
    const main = names.length > 0 && new PlainEntries(files, this.job.target.conditions).declared(bundle, "");
    const imported = main ? specifiersIn(files.readFile(main) ?? "").filter((name) => names.includes(name)) : [];
    return imported.flatMap((name) => {
      const dir = findInstalled(name, bundle);
      if (!dir || scans.some((scan) => scan.dir === dir) || !this.knowsTarget(dir)) return [];
      scans.push({ name, dir, thorough: true });
      return scans.slice(-1);
    });
  }

  /** Reads the blocks of the installed packages, on the first call. */
  private plugins(): Plugin[] {
    this.scanned ??= this.scanAll();
    return this.scanned;
  }

  private scanAll(): Plugin[] {
    // One step holds the tops of all dependencies, whichever is asked about, since each entry in the cache costs time.
    const tops = this.scans.every(({ thorough }) => thorough) ? [] : this.scan(this.dependencies, false);
    return this.scans.map(({ name, dir, thorough }) => {
      const blocks = thorough ? this.scan([dir], true)[0] : tops[this.dependencies.indexOf(dir)];
      return { name, dir, blocks: blocks! };
    });
  }

  private scan(dirs: string[], thorough: boolean): Block[][] {
    const step: BlocksJob = { type: "blocks", dirs, thorough };
    return runStep(step, this.files, (tracked) => readBlocks(step, tracked));
  }

  private allBlocks(): Block[] {
    return [...this.job.surroundings.blocks, ...this.plugins().flatMap(({ blocks }) => blocks)];
  }

  /** The blocks that pass `test`, without those that no import brings in. */
  private blocksWith(test: (block: Block) => boolean): Block[] {
    const installed = this.plugins().flatMap((plugin) =>
      plugin.blocks.filter((block) => test(block) && this.subpathOf(plugin, block.file) !== undefined),
    );
    return [...installed, ...this.job.surroundings.blocks.filter(test)];
  }

  private filesWith(test: (block: Block) => boolean): string[] {
    return [...new Set(this.blocksWith(test).map(({ file }) => file))];
  }

  private optIn(plugin: Plugin, subpath: string): Addition {
    const by = `${plugin.name}/${subpath}`;
    return cached(this.optIns, by, () => {
      const from = this.job.surroundings.project ?? plugin.dir;
      return { by, optIn: true, line: new SubpathImports(this.targetOf(plugin), from, this.files).optInLine(subpath) };
    });
  }

  private targetOf({ name, dir }: Plugin): Target {
    const { confine, conditions, nodeTypes, settings } = this.job.target;
    return { type: "package", name, dir, confine, conditions, nodeTypes, settings };
  }

  /** A package that names the documented one in its manifest may keep additions to it anywhere. */
  private knowsTarget(dir: string): boolean {
    const { name, type } = this.job.target;
    const manifest = type === "package" ? glanceAt(join(dir, "package.json")) : undefined;
    return [name, typesNameOf(name)].some((dependency) => manifest?.includes(`"${dependency}":`));
  }

  private hasHost(block: Block, packages: Set<string>, stems: Set<string>): boolean {
    const { file, host } = block;
    if (addsToBuiltIns(block) || this.isMadeByTarget(host)) return true;
    if (!host.startsWith(".")) return packages.has(splitSpecifier(host)[0]);
    const stem = stemOf(posix(resolve(dirname(file), host)));
    return stems.has(stem) || stems.has(`${stem}/index`);
  }

  private isOfInterest(block: Block, interest: Interest): boolean {
    if (block.names.some((name) => interest.names.has(name))) return true;
    // The project may add to a type that only steers others, such as a library's `Register`.
    return this.isForTarget(block) && (interest.listsExports || !inNodeModules(block.file));
  }

  private isForTarget(block: Block): boolean {
    if (block.host.startsWith(".")) return this.ownBlocks().includes(block);
    return splitSpecifier(block.host)[0] === this.job.target.name || this.isMadeByTarget(block.host);
  }

  /** SvelteKit makes `$app/types` by a block, builds its own types on it, and generates what adds to it. */
  private isMadeByTarget(module: string): boolean {
    this.madeModules ??= new Set(this.ownBlocks().flatMap(({ ambient, host }) => (ambient ? [host] : [])));
    return this.madeModules.has(module);
  }

  private subpathOf(plugin: Plugin, file: string): string | undefined {
    return cached(this.activations, plugin, () => {
      const step = { type: "activation", target: this.targetOf(plugin), blocks: plugin.blocks } as const;
      return runStep(step, this.files, (tracked) => readActivation(step, tracked, this.files.compiler));
    })[file];
  }
}
