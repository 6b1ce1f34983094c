import { dirname } from "node:path";
import type { Host } from "../../compiler/host.js";
import type { Program } from "../../compiler/native.js";
import type { LoadedProgram } from "../../compiler/program.js";
import type { Problem } from "../../model/change.js";
import type { Fault } from "../../model/mend.js";
import type { Import, Installation, Skipped, UpgradeCheck, UpgradeJob } from "../../model/upgrade.js";
import { cached, groupBy, uniqueBy } from "../../util/collections.js";
import { componentBehind } from "../../util/file-kinds.js";
import { isOfPackage } from "../../util/files.js";
import { type Diagnostic, isOfStandIn } from "../check/diagnostics.js";
import { faultsOf } from "../check/faults.js";
import { readingOf } from "../places/reading.js";
import { withEarlierAdvice } from "./advice.js";
import { hiddenKeys } from "./hidden-keys.js";
import { importsOf, type OwnFile } from "./imports.js";
import { configFileOf, filesRead, Loader, type Member, readMember, type Unit, unitsOf } from "./programs.js";
import { configFaults, uncheckedImporter, unparsedAt, unparsedFiles, unresolvedImports } from "./skipped.js";

/** Equal for one problem before an upgrade and after it, although its message may name other types. */
function keyOf({ fileName, pos, code, reportsDeprecated }: Diagnostic): string {
  return `${fileName} ${pos} ${reportsDeprecated ? "deprecated" : code}`;
}

/** The errors in some of a program's files or in none, and their uses of what is deprecated. */
function diagnosticsOf(program: Program, files: string[]): Diagnostic[] {
  const asked = new Set(files);
  const general = program.getProgramDiagnostics().filter(({ fileName }) => !fileName || asked.has(fileName));
  if (files.length === 0) return general;
  const deprecated = program.getSuggestionDiagnostics(files).filter(({ reportsDeprecated }) => reportsDeprecated);
  return [...general, ...program.getSemanticDiagnostics(files), ...deprecated];
}

/** Two programs may have one file, and an upgrade breaks each call of a function alike. Each is told once. */
function distinct(faults: Fault[]): Fault[] {
  const placeOf = ({ file, line, column, code }: Problem): string => `${file}:${line}:${column} ${code}`;
  const causeOf = ({ message, mend }: Fault): string => JSON.stringify([message, mend?.about, mend?.overload]);
  return [...groupBy(faults, causeOf).values()].map((same) => {
    const [, ...alike] = uniqueBy(
      same.flatMap(({ mend: _mend, alike, ...first }) => [first, ...alike]),
      placeOf,
    );
    return { ...same[0]!, alike };
  });
}

function rootsOf({ config, roots }: Unit): string[] {
  return [...(config?.rootFiles ?? []), ...roots];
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
  private readonly faults: Fault[] = [];
  private readonly skipped: Skipped[] = [];

  constructor(
    private readonly job: UpgradeJob,
    private readonly files: Host,
  ) {
    this.members = job.members.map((dir) => readMember(dir, files));
    this.units = unitsOf(this.members, files);
    this.loader = new Loader(job.target, files);
    this.roots = new Set(this.units.flatMap(rootsOf));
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
      faults: distinct(this.faults),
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
  private ownFiles({ program, fileNames }: LoadedProgram, unit: Unit): string[] {
    const roots = new Set(rootsOf(unit));
    const options = program.getCompilerOptions();
    return [...fileNames].filter((path) => {
      const file = componentBehind(path);
      const member = file.endsWith(".json") ? undefined : this.memberOf(dirname(file));
      if (!member || (!roots.has(file) && (this.roots.has(file) || this.checked.has(file)))) return false;
      cached(this.inPrograms, file, () => ({ file, member, options }));
      return true;
    });
  }

  /** The upgraded packages that have any of these files, apart from those of their own dependencies. */
  private packagesWith(paths: readonly string[]): string[] {
    const packages = Object.entries(this.job.packages);
    return packages.flatMap(([name, dirs]) =>
      dirs.some((dir) => paths.some((path) => isOfPackage(dir, path))) ? name : [],
    );
  }

  private load(unit: Unit, { links, byMember }: Installation): LoadedProgram {
    const linked = Object.keys(this.job.packages);
    return this.loader.load(unit, { links: { ...links, ...byMember[unit.member] }, linked });
  }

  private check(unit: Unit): void {
    if (unit.config) this.skipped.push(...configFaults(unit.config.file, this.files));
    const loaded = this.load(unit, this.job.after);
    const { program } = loaded;
    const files = this.ownFiles(loaded, unit);
    const reached = this.packagesWith(filesRead(loaded));
    if (reached.length === 0 || files.length === 0) return;
    for (const name of reached) this.reached.add(name);
    for (const name of this.packagesWith([...loaded.fileNames])) this.typed.add(name);
    for (const file of files) this.checked.add(componentBehind(file));
    const counts = (each: Diagnostic): boolean => !isOfStandIn(each, program, this.files);
    this.skipped.push(...unparsedFiles(program.getSyntacticDiagnostics(files).filter(counts), configFileOf(unit)));
    const found = diagnosticsOf(program, files).filter(counts);
    if (found.length > 0) this.keepNew(found, program, unit);
  }

  private keepNew(found: Diagnostic[], after: Program, unit: Unit): void {
    const { job, files } = this;
    const { program: before, fileNames } = this.load(unit, job.before);
    const asked = new Set(found.flatMap(({ fileName }) => (fileName && fileNames.has(fileName) ? fileName : [])));
    const earlier = diagnosticsOf(before, [...asked]);
    const known = new Set(earlier.map(keyOf));
    const config = configFileOf(unit);
    this.skipped.push(
      ...unresolvedImports(
        found.filter((each) => known.has(keyOf(each))),
        config,
      ),
    );
    const added = found.filter((each) => !known.has(keyOf(each)));
    if (added.length === 0) return;
    const errors = added.filter(({ reportsDeprecated }) => !reportsDeprecated);
    const all = [...errors, ...hiddenKeys(errors, before, after), ...added.filter((each) => !errors.includes(each))];
    const linked = Object.values(job.packages)
      .flat()
      .filter((dir) => !job.members.includes(dir));
    const faults = faultsOf(readingOf(after, files, { ...job, linked }), all, config, job.mendsAll);
    const readingBefore = readingOf(before, files, job);
    this.faults.push(...faults.map((fault) => withEarlierAdvice(fault, earlier, readingBefore)));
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
