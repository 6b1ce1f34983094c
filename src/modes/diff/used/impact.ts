import { relative } from "node:path";
import type { Session } from "../../../lookup/session.js";
import type { Impact, Upgraded } from "../../../model/answer.js";
import { failure } from "../../../model/errors.js";
import type { Fault, Mend, Quote } from "../../../model/mend.js";
import type { Position, Skipped, UpgradeCheck, UpgradeJob } from "../../../model/upgrade.js";
import { findInstalled } from "../../../project/installed.js";
import type { Package } from "../../../project/package.js";
import type { Project } from "../../../project/project.js";
import { uniqueBy } from "../../../util/collections.js";
import { posix } from "../../../util/files.js";
import { describedName, splitSpecifier, typesNameOf } from "../../../util/manifest.js";
import { labelOf, lineEntry } from "../entries.js";
import { readingFor } from "../reading.js";
import { installationOf, type Wanted } from "./installation.js";
import { importedName, type Move } from "./members.js";
import { withNewPaths } from "./new-paths.js";
import { packageChanges } from "./package-changes.js";

function isInstalled([name, { target }]: Wanted, members: Project[]): boolean {
  const [installedAs, folder] = target.dir ? [name, target.dir] : [typesNameOf(name), target.typesDir];
  return members.some(({ dir }) => findInstalled(installedAs, dir) === folder);
}

function jobFor({ projectTarget, project, options }: Session, moves: Move[], members: Project[]): UpgradeJob {
  const olds = moves.map((move): Wanted => [importedName(move), move.before]);
  const news = moves.map((move): Wanted => [importedName(move), move.after]);
  const foldersOf = ({ target }: Package): string[] =>
    [target.dir, target.typesDir].flatMap((dir) => (dir ? posix(dir) : []));
  return {
    type: "upgrade",
    target: projectTarget,
    cwd: project.cwd,
    mendsAll: Boolean(options.docs || options.json || options.maxTokens),
    members: members.map(({ dir }) => posix(dir)),
    packages: Object.fromEntries(news.map(([name, version]) => [name, foldersOf(version)])),
    before: installationOf(
      olds.filter((old) => !isInstalled(old, members)),
      members,
    ),
    after: installationOf(news, members),
  };
}

async function upgraded(session: Session, move: Move, { imports, reached }: UpgradeCheck): Promise<Upgraded> {
  const { before, after } = move;
  const name = importedName(move);
  const label = (version: Package) => labelOf(version, version.typesFrom ? "types" : "own");
  return {
    name,
    from: label(before),
    to: label(after),
    entry: lineEntry(after, label(after), { subpath: "", path: [] }),
    isImported: reached.includes(name) || imports.some(({ specifier }) => splitSpecifier(specifier)[0] === name),
    ...(await readingFor(session, before, after)),
  };
}

/** The imports of a package in which the compiler finds no types, and so nothing to check. */
function untypedImports({ imports, reached, typed, faults }: UpgradeCheck): Skipped[] {
  const broken = new Set(faults.flatMap((fault) => [fault, ...fault.alike]).map(({ file, line }) => `${file}:${line}`));
  const skipped = imports.flatMap(({ specifier, file, line, column }) => {
    const [name] = splitSpecifier(specifier);
    if (!reached.includes(name) || typed.includes(name) || broken.has(`${file}:${line}`)) return [];
    return [{ file, line, column, reason: `the uses of ${name}, as the compiler finds no types in its new version` }];
  });
  return uniqueBy(skipped, ({ file, reason }) => `${file} ${reason}`);
}

function fromHere<T extends Position>(positions: T[], cwd: string): T[] {
  return positions
    .map((each) => ({ ...each, file: posix(relative(cwd, each.file)) }))
    .sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column);
}

function withAdvice(mend: Mend | undefined, advice: Quote | undefined): Mend | undefined {
  if (!advice) return mend;
  const quotes = [{ ...advice, source: `${advice.source}, before the upgrade` }];
  return { fits: [], guesses: [], others: [], ...mend, quotes };
}

/** The package whose item a fault is about, or else the first that its file imports. */
function culpritOf({ file, mend }: Fault, moves: Move[], { imports }: UpgradeCheck): string {
  const names = moves.map(importedName);
  const inFile = imports.filter((each) => each.file === file).map(({ specifier }) => splitSpecifier(specifier)[0]);
  return [describedName(mend?.about?.package ?? ""), ...inFile].find((name) => names.includes(name)) ?? names[0]!;
}

/** What moving some packages together does to the code and the manifests of `members`. */
export async function impactOf(session: Session, moves: Move[], members: Project[]): Promise<Impact> {
  const { cwd, dir } = session.project;
  const subject = `this project with ${moves.map(({ after }) => `${after.name} ${after.version}`).join(", ")}`;
  const check = await session.store.value(jobFor(session, moves, members), subject);
  if (!check.hasCode) {
    throw failure(
      `--used found no TypeScript or JavaScript file in ${dir}`,
      "Run it in the package that has the code, or use --manifest-path.",
    );
  }
  const skipped = [...check.skipped, ...untypedImports(check)];
  if (skipped.length > 0 && session.options.brief && !session.options.json)
    session.reporter.note("some code was not checked: leave out -b to see which");
  const changes = packageChanges(moves, members, check.imports);
  const faults = check.faults.map(({ earlierAdvice, ...fault }) => ({
    ...fault,
    package: culpritOf(fault, moves, check),
    mend: withAdvice(fault.mend && withNewPaths(fault.mend, moves), earlierAdvice),
    alike: fromHere(fault.alike, cwd),
  }));
  return {
    packages: await Promise.all(moves.map((move) => upgraded(session, move, check))),
    faults: fromHere(faults, cwd).sort((a, b) => Number(a.kind !== "error") - Number(b.kind !== "error")),
    changes: changes.map((change) => ({ ...change, positions: fromHere(change.positions, cwd) })),
    skipped: fromHere(skipped, cwd),
    checkedFiles: check.checkedFiles,
  };
}
