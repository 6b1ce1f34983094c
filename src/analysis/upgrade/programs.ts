import { join } from "node:path";
import type { Host } from "../../compiler/host.js";
import { JsxEmit, ModuleKind, ModuleResolutionKind, type RawCompilerOptions } from "../../compiler/native.js";
import { LoadedProgram, type Recipe } from "../../compiler/program.js";
import type { Tsconfig } from "../../compiler/tsconfigs.js";
import type { Target } from "../../model/target.js";
import { sourceFiles } from "../../project/source-files.js";
import { groupBy } from "../../util/collections.js";
import { COMPONENT_FILE, MODULE_FILE } from "../../util/file-kinds.js";
import { isInside, posix } from "../../util/files.js";

/** One program before an upgrade, and the same after it. */
const KEPT_PROGRAMS = 2;

const WITHOUT_CONFIG: RawCompilerOptions = {
  module: ModuleKind.Preserve,
  moduleResolution: ModuleResolutionKind.Bundler,
  jsx: JsxEmit.Preserve,
  allowJs: true,
  checkJs: true,
  allowImportingTsExtensions: true,
  strict: false,
  strictNullChecks: false,
  types: ["*"],
  typeRoots: undefined,
};

/** One package of the project: the only one, or a member of its workspace. */
export interface Member {
  dir: string;
  sources: string[];
}

/** A program that the project's own `tsc` would check. With no tsconfig, a package has one of all its source. */
export interface Unit {
  member: string;
  config: Tsconfig | undefined;
  /** The files that no tsconfig lists: its components, or with no tsconfig all. */
  roots: string[];
}

export function readMember(dir: string, files: Host): Member {
  const written = sourceFiles(dir, "s", files).filter((file) => MODULE_FILE.test(file));
  files.stampPackagesFrom(dir);
  return { dir, sources: written.map((file) => posix(join(dir, file))) };
}

function unitsOfMember({ dir, sources }: Member, files: Host): Unit[] {
  const isSource = new Set(sources);
  const components = groupBy(
    sources.filter((file) => COMPONENT_FILE.test(file)),
    (file) => files.configs.owning(file),
  );
  const isOwn = (config: Tsconfig): boolean =>
    components.has(config) ||
    config.rootFiles.some((file) => (isInside(dir, config.file) ? isInside(dir, file) : isSource.has(file)));
  const own = files.configs.around(dir).filter(isOwn);
  if (own.length > 0) return own.map((config) => ({ member: dir, config, roots: components.get(config) ?? [] }));
  return sources.length > 0 ? [{ member: dir, config: undefined, roots: sources }] : [];
}

/** A tsconfig that several members share is one program. It counts as that of the member nearest to it. */
export function unitsOf(members: Member[], files: Host): Unit[] {
  const units = members.flatMap((member) => unitsOfMember(member, files));
  const nearness = ({ member, config }: Unit): number => (config && isInside(member, config.file) ? member.length : 0);
  return [...groupBy(units, configFileOf).values()].map((same) => ({
    ...same.toSorted((a, b) => nearness(b) - nearness(a))[0]!,
    roots: same.flatMap(({ roots }) => roots),
  }));
}

/** The file that a program's options are put down to. */
export function configFileOf({ member, config }: Unit): string {
  return config?.file ?? `${member}/package.json`;
}

function overridesFor(unit: Unit): RawCompilerOptions {
  // The @types packages are looked for above the config, and without one above the compiler.
  if (!unit.config) return { ...WITHOUT_CONFIG, configFilePath: configFileOf(unit) };
  // A jsconfig is there for the editor, which checks nothing unless it is told to.
  return { noCheck: false, checkJs: unit.config.file.endsWith("/jsconfig.json") || unit.config.options.checkJs };
}

/** Loads programs one after another. The last few stay, so that the files that they share are parsed once. */
export class Loader {
  private readonly kept: LoadedProgram[] = [];

  constructor(
    private readonly target: Target,
    private readonly files: Host,
  ) {}

  load(unit: Unit, installed: Pick<Recipe, "links" | "linked">): LoadedProgram {
    const { target, files, kept } = this;
    const { config, roots } = unit;
    const recipe = { target, config: config?.file, roots, virtual: {}, overrides: overridesFor(unit), ...installed };
    const loaded = new LoadedProgram(files.compiler, recipe);
    loaded.ask({ additions: [] });
    files.adopt(loaded.files.stamps);
    kept.push(loaded);
    if (kept.length > KEPT_PROGRAMS) kept.shift()!.dispose();
    return loaded;
  }

  dispose(): void {
    for (const loaded of this.kept.splice(0)) loaded.dispose();
  }
}

/** The compiler reads the manifest of each package that it looks into, typed or not. */
export function filesRead({ files }: LoadedProgram): string[] {
  return [...files.stamps].flatMap(([key, stamp]) => (stamp !== 0 && /^f.*\.\w+$/.test(key) ? key.slice(1) : []));
}
