import { relative } from "node:path";
import { lt, valid, validRange } from "semver";
import { find } from "../../lookup/find/find.js";
import { packageAt } from "../../lookup/find/published.js";
import type { IndexEntry } from "../../lookup/scope.js";
import type { Session } from "../../lookup/session.js";
import type { Answer, Impact, Unchecked } from "../../model/answer.js";
import type { Check, Links, Problem } from "../../model/change.js";
import { command } from "../../model/command.js";
import { failure, TsgroxError } from "../../model/errors.js";
import { findInstalled } from "../../project/installed.js";
import type { Package } from "../../project/package.js";
import { registrySpec } from "../../registry/spec.js";
import { posix } from "../../util/files.js";
import { describedName } from "../../util/manifest.js";
import { changelogSection } from "./changelog.js";
import { labelOf, lineEntry } from "./entries.js";
import { installLinks, unmetPeers } from "./links.js";
import { isFolder, versionsOf } from "./other-version.js";

async function check(session: Session, links: Links, subject: string): Promise<Check> {
  const { dir, manifest, cwd } = session.project;
  if (!manifest) {
    throw failure(
      `--used needs a project, and there is no package.json in ${cwd} or above it`,
      "Run it in your project, or use --manifest-path.",
    );
  }
  const result = await session.store.value({ type: "check", dir, links }, subject);
  for (const note of result.notes) session.reporter.note(note);
  if (result.fileCount > 0) return result;
  throw failure(
    `--used found no TypeScript or JavaScript file in ${dir}`,
    "Run it in the package that has the code, or use --manifest-path.",
  );
}

function checkWith(session: Session, version: Package, imported: string): Promise<Check> {
  const links = installLinks(version, imported, session.project);
  const isAsInstalled = Object.keys(links).length === 0;
  return check(session, links, isAsInstalled ? "this project" : `this project with ${version.name} ${version.version}`);
}

/** The problems that only the upgraded project has. A message may name other types and still be the same problem. */
function newProblems(before: Check, after: Check, cwd: string): Problem[] {
  const keyOf = ({ kind, file, line, column, code }: Problem): string =>
    `${file}:${line}:${column} ${kind === "error" ? code : kind}`;
  const known = new Set(before.problems.map(keyOf));
  return after.problems
    .filter((problem) => !known.has(keyOf(problem)))
    .map((problem) => ({ ...problem, file: posix(relative(cwd, problem.file)) }))
    .sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column);
}

async function impactOf(session: Session, before: Package, after: Package): Promise<Impact> {
  const { project, reporter } = session;
  const imported = before.target.name;
  for (const note of unmetPeers(after, project)) reporter.note(note);
  const [old, now] = [await checkWith(session, before, imported), await checkWith(session, after, imported)];
  const label = (version: Package) => labelOf(version, version.typesFrom ? "types" : "own");
  return {
    from: label(before),
    to: label(after),
    entry: lineEntry(after, label(after), { subpath: "", path: [] }),
    isImported: [imported, describedName(before.name)].some((name) => old.packages.includes(name)),
    problems: newProblems(old, now, project.cwd),
    changelog: changelogSection(before, after, project.cwd),
  };
}

/** What moving the package of `entry` to another version does to the project's code. */
async function usedOf(session: Session, entry: IndexEntry, spec: string): Promise<Answer> {
  const { reporter } = session;
  const impact = await impactOf(session, ...(await versionsOf(session, entry, spec)));
  const { from, to, isImported, problems } = impact;
  if (entry.parent || entry.subpath)
    reporter.note(`--used covers all of ${from.name}, since it is upgraded as a whole`);
  if (problems.length === 0) {
    const why = isImported ? "no new error or deprecation in this project" : `this project's code does not import it`;
    reporter.note(`${from.name} ${from.version} -> ${to.version}: ${why}`);
  }
  return { type: "used", impacts: problems.length > 0 ? [impact] : [], unchecked: [] };
}

function isUpgrade(before: Package, after: Package): boolean {
  if (before.version === after.version) return after.typesFrom !== undefined && after.typesFrom !== before.typesFrom;
  return !valid(before.version) || lt(before.version, after.version);
}

/** Undefined where the dependency is up to date, or is the project's own code. */
async function upgradeOf(session: Session, name: string, tag: string): Promise<Impact | undefined> {
  const before = await session.locator.find(name, "direct");
  if (!before || before.target.local) return undefined;
  const after = await packageAt(session, before.name, tag, false);
  return isUpgrade(before, after) ? impactOf(session, before, after) : undefined;
}

/** The direct dependencies from a registry that the compiler looks into, or might once they are installed. */
function importedDependencies({ project: { dependencies, dir } }: Session, { packages }: Check): string[] {
  const names = [...dependencies].flatMap(([name, specifier]) => {
    const isTypesOfAnother = name.startsWith("@types/") && dependencies.has(describedName(name));
    const isUnused = findInstalled(name, dir) !== undefined && !packages.includes(describedName(name));
    // A registry's package with the name of a git or file dependency may be unrelated to it.
    const isPublished = specifier.startsWith("catalog:") || registrySpec(name, specifier) !== undefined;
    return isTypesOfAnother || isUnused || !isPublished ? [] : [name];
  });
  return names.sort();
}

/** Tries each direct dependency at `tag`, one at a time. One that fails is listed, and the others are still tried. */
async function usedOfAll(session: Session, tag: string): Promise<Answer> {
  const { reporter, options } = session;
  if (isFolder(tag) || validRange(tag)) {
    throw failure(
      `--diff ${tag} --used needs a package`,
      `Name one, as in: ${command("zod", "--diff", tag, "--used")}. For all of them, use --diff latest.`,
    );
  }
  const names = importedDependencies(session, await check(session, {}, "this project"));
  const impacts: Impact[] = [];
  const unchecked: Unchecked[] = [];
  for (const [at, name] of names.entries()) {
    const end = reporter.begin(`checking ${name}@${tag} (${at + 1} of ${names.length})`);
    try {
      const impact = await upgradeOf(session, name, tag);
      if (impact) impacts.push(impact);
      end(true);
    } catch (error) {
      end(false);
      if (!(error instanceof TsgroxError) || options.signal?.aborted) throw error;
      reporter.note(`could not check ${name}: ${error.message}`);
      unchecked.push({ name, reason: error.message });
    }
  }
  if (unchecked.length > 0 && unchecked.length === names.length)
    throw failure("no dependency could be checked", "See the causes above.");
  if (impacts.length + unchecked.length === 0)
    reporter.note(`no dependency that this project imports is behind ${tag}`);
  return { type: "used", impacts, unchecked };
}

/** What moving the packages of `query`, or with none all dependencies, to `spec` does to the project. */
export async function used(session: Session, query: string, spec: string): Promise<Answer> {
  if (query === "") return usedOfAll(session, spec);
  const impacts: Impact[] = [];
  for (const word of query.split(" ")) {
    const { entries } = await find(session, word);
    if (entries.length !== 1) return { type: "list", reason: "candidates", entries, total: entries.length };
    const answer = await usedOf(session, entries[0]!, spec);
    if (answer.type === "used") impacts.push(...answer.impacts);
  }
  return { type: "used", impacts, unchecked: [] };
}
