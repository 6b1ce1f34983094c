import { join } from "node:path";
import type { Host } from "../../compiler/host.js";
import type { Checker, Program, RawCompilerOptions } from "../../compiler/native.js";
import { JsxEmit, ModuleKind, ModuleResolutionKind, ScriptTarget } from "../../compiler/native.js";
import { symlinksFor } from "../../compiler/symlinks.js";
import type { Tsconfig } from "../../compiler/tsconfigs.js";
import type { Links } from "../../model/change.js";
import { sourceFiles } from "../../project/source-files.js";
import { TrackedFiles } from "../../store/tracked-files.js";
import { uniqueBy } from "../../util/collections.js";
import { MODULE_FILE, SOURCE_FILE } from "../../util/file-kinds.js";
import { isInside, posix } from "../../util/files.js";

/** One program before an upgrade, and the same after it. */
const KEPT_PROGRAMS = 2;

const WITHOUT_CONFIG: RawCompilerOptions = {
  target: ScriptTarget.ESNext,
  module: ModuleKind.Preserve,
  moduleResolution: ModuleResolutionKind.Bundler,
  jsx: JsxEmit.Preserve,
  allowJs: true,
  checkJs: true,
  allowImportingTsExtensions: true,
  strict: false,
  types: ["*"],
};

/** One package of the project: the only one, or a member of its workspace. */
export interface Member {
  dir: string;
  sources: string[];
  configs: Tsconfig[];
}

/** A program that the project's own `tsc` would check. */
export interface Unit {
  member: string;
  config: Tsconfig;
}

/** A jsconfig is there for the editor, which checks nothing unless it is told to. */
function asChecked(config: Tsconfig): Tsconfig {
  const checkJs = config.file.endsWith("/jsconfig.json") || config.options.checkJs;
  return { ...config, options: { ...config.options, checkJs, noEmit: true, noCheck: false } };
}

/** With no tsconfig, a package has one program of all its source. */
function configsOf(dir: string, sources: string[], files: Host): Tsconfig[] {
  const isSource = new Set(sources);
  const isOwn = (config: Tsconfig): boolean =>
    config.rootFiles.some((file) => (isInside(dir, config.file) ? isInside(dir, file) : isSource.has(file)));
  const own = files.configs.around(dir).filter(isOwn);
  if (own.length > 0) return own.map(asChecked);
  const file = posix(join(dir, "package.json"));
  const rootFiles = sources.filter((each) => SOURCE_FILE.test(each));
  // The @types packages are looked for above the config, and without one above the compiler.
  const options = { ...WITHOUT_CONFIG, configFilePath: file };
  return sources.length > 0 ? [{ file, rootFiles, options, aliases: { dir, paths: {} } }] : [];
}

export function readMember(dir: string, files: Host): Member {
  const written = sourceFiles(dir, "s", files).filter((file) => MODULE_FILE.test(file));
  const sources = written.map((file) => posix(join(dir, file)));
  files.stampPackagesFrom(dir);
  return { dir, sources, configs: configsOf(dir, sources, files) };
}

/** A tsconfig that several members share is one program. It counts as that of the member nearest to it. */
export function unitsOf(members: Member[]): Unit[] {
  const units = members.flatMap(({ dir, configs }) => configs.map((config) => ({ member: dir, config })));
  const isBeside = ({ member, config }: Unit): number => Number(isInside(member, config.file)) * member.length;
  return uniqueBy(
    units.toSorted((a, b) => isBeside(b) - isBeside(a)),
    ({ config }) => config.file,
  );
}

export interface Loaded {
  program: Program;
  checker: Checker;
  /** The files that the compiler read to load it. */
  read: string[];
}

/** Loads programs one after another. The last few stay, so that the files that they share are parsed once. */
export class Loader {
  private readonly snapshots: { dispose(): void }[] = [];

  constructor(private readonly files: Host) {}

  load({ rootFiles, options }: Tsconfig, links: Links): Loaded {
    const seen = new TrackedFiles();
    const snapshot = this.files.compiler.reading(seen, (api) =>
      api.createSnapshot({
        fileSystem: { kind: "layer", files: {}, symlinks: symlinksFor(links) },
        createPrograms: [{ rootFiles, compilerOptions: options }],
      }),
    );
    this.files.adopt(seen.stamps);
    this.snapshots.push(snapshot);
    if (this.snapshots.length > KEPT_PROGRAMS) this.snapshots.shift()!.dispose();
    const program = snapshot.operation.createdPrograms![0]!;
    const read = [...seen.stamps].flatMap(([key, stamp]) => (stamp !== 0 && /\.\w+$/.test(key) ? [key.slice(1)] : []));
    return { program, checker: program.getProject().checker, read };
  }

  dispose(): void {
    for (const snapshot of this.snapshots.splice(0)) snapshot.dispose();
  }
}
