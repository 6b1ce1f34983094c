import { dirname } from "node:path";
import type { Host } from "../../compiler/host.js";
import type { Links, Problem } from "../../model/change.js";
import type { Import, Installation, Position, Skipped, UpgradeCheck, UpgradeJob } from "../../model/upgrade.js";
import { cached, uniqueBy } from "../../util/collections.js";
import { inNodeModules } from "../../util/files.js";
import { hiddenKeys } from "./hidden-keys.js";
import { importsOf, type OwnFile } from "./imports.js";
import { type Diagnostic, diagnosticsOf, keyOf, toProblem } from "./problems.js";
import { type Loaded, Loader, type Member, readMember, type Unit, unitsOf } from "./programs.js";
import { configFaults, uncheckedImporter, unparsedAt, unparsedFiles, unresolvedImports } from "./skipped.js";

function linksFor({ links, byMember }: Installation, member: string): Links {
  return { ...links, ...byMember[member] };
}

function placeOf({ file, line, column }: Position): string {
  return `${file}:${line}:${column}`;
}

/** Checks each program of a project with the new versions, and asks the old ones only about what that finds. */
class UpgradeChecker {
  private readonly members: Member[];
  private readonly units: Unit[];
  private readonly loader: Loader;
  private readonly roots: Set<string>;
  private readonly memberByFolder = new Map<string, string | undefined>();
  private readonly inPrograms = new Map<string, OwnFile>();
  private readonly checked = new Set<string>();
  private readonly reached = new Set<string>();
  private readonly typed = new Set<string>();
  private readonly problems: Problem[] = [];
  private readonly skipped: Skipped[] = [];

  constructor(
    private readonly job: UpgradeJob,
    private readonly files: Host,
  ) {
    this.members = job.members.map((dir) => readMember(dir, files));
    this.units = unitsOf(this.members);
    this.loader = new Loader(files);
    this.roots = new Set(this.units.flatMap(({ config }) => config.rootFiles));
    // A new version's folder may lie in the project, and is none of its code.
    for (const dir of Object.values(job.packages).flat()) this.memberByFolder.set(dir, undefined);
    for (const dir of job.members) this.memberByFolder.set(dir, dir);
  }

  run(): UpgradeCheck {
    try {
      for (const unit of this.units) this.check(unit);
    } finally {
      this.loader.dispose();
    }
    const sources = this.members.flatMap(({ dir, sources }) => sources.map((file) => ({ file, member: dir })));
    const ownFiles = uniqueBy<OwnFile>([...this.inPrograms.values(), ...sources], ({ file }) => file);
    const imports = ownFiles.flatMap((own) => this.importsOf(own));
    return {
      problems: uniqueBy(this.problems, (problem) => `${placeOf(problem)} ${problem.code}`),
      imports,
      skipped: uniqueBy(this.skipped, ({ file, reason }) => `${file} ${reason}`),
      reached: [...this.reached],
      typed: [...this.typed],
      checkedFiles: this.checked.size,
      hasCode: ownFiles.length > 0,
    };
  }

  private memberOf(dir: string): string | undefined {
    return cached(this.memberByFolder, dir, () =>
      dirname(dir) === dir || dir.endsWith("/node_modules") ? undefined : this.memberOf(dirname(dir)),
    );
  }

  /** The project's files in a program. Those that it only imports from another program are left to that one. */
  private ownFiles({ program }: Loaded, { config }: Unit): string[] {
    const roots = new Set(config.rootFiles);
    return program.getSourceFileNames().filter((file) => {
      const member = this.memberOf(dirname(file));
      if (!member || (!roots.has(file) && (this.roots.has(file) || this.checked.has(file)))) return false;
      cached(this.inPrograms, file, () => ({ file, member, options: config.options }));
      this.files.stampFolder(dirname(file));
      return true;
    });
  }

  /** The upgraded packages that have any of these files, apart from those of their own dependencies. */
  private packagesWith(paths: readonly string[]): string[] {
    const isIn = (dir: string, path: string): boolean =>
      path.startsWith(`${dir}/`) && !inNodeModules(path.slice(dir.length));
    const packages = Object.entries(this.job.packages);
    return packages.flatMap(([name, dirs]) => (dirs.some((dir) => paths.some((path) => isIn(dir, path))) ? name : []));
  }

  private check(unit: Unit): void {
    const { config, member } = unit;
    this.skipped.push(...configFaults(config, this.files));
    const after = this.loader.load(config, linksFor(this.job.after, member));
    const files = this.ownFiles(after, unit);
    const reached = this.packagesWith(after.read);
    if (reached.length === 0 || files.length === 0) return;
    for (const name of reached) this.reached.add(name);
    for (const name of this.packagesWith(after.program.getSourceFileNames())) this.typed.add(name);
    for (const file of files) this.checked.add(file);
    // The checker reads package.json files while it prints types.
    this.files.compiler.reading(this.files, () => {
      this.skipped.push(...unparsedFiles(after.program.getSyntacticDiagnostics(files), config));
      const found = diagnosticsOf(after.program, files);
      if (found.length > 0) this.keepNew(found, after, unit);
    });
  }

  private keepNew(found: Diagnostic[], after: Loaded, { config, member }: Unit): void {
    const before = this.loader.load(config, linksFor(this.job.before, member));
    const inBoth = new Set(before.program.getSourceFileNames());
    const files = [...new Set(found.flatMap(({ fileName }) => (fileName && inBoth.has(fileName) ? fileName : [])))];
    const known = new Set(diagnosticsOf(before.program, files).map(keyOf));
    const added = found.filter((each) => !known.has(keyOf(each)));
    const errors = added.filter(({ reportsDeprecated }) => !reportsDeprecated);
    for (const each of [...added, ...hiddenKeys(errors, before, after)])
      this.problems.push(toProblem(each, after.program, config));
    this.skipped.push(
      ...unresolvedImports(
        found.filter((each) => known.has(keyOf(each))),
        config,
      ),
    );
  }

  private importsOf(own: OwnFile): Import[] {
    const imports = importsOf(own, Object.keys(this.job.packages), this.files);
    if (imports?.[0]) this.skipped.push(...uncheckedImporter(own, imports[0], this.files));
    if (!imports && !this.checked.has(own.file)) this.skipped.push(unparsedAt({ file: own.file, line: 1, column: 1 }));
    return imports ?? [];
  }
}

/** What the compiler says of a project's own files with some new versions, and not without them. Nothing is written. */
export function checkUpgrade(job: UpgradeJob, files: Host): UpgradeCheck {
  return new UpgradeChecker(job, files).run();
}
