import { find } from "../../../lookup/find/find.js";
import type { Session } from "../../../lookup/session.js";
import type { Answer, Impact, Unchecked } from "../../../model/answer.js";
import { failure, TsgroxError } from "../../../model/errors.js";
import { hasFindings } from "../../../model/impact.js";
import type { Package } from "../../../project/package.js";
import type { Project } from "../../../project/project.js";
import { uniqueBy } from "../../../util/collections.js";
import { versionsOf } from "../other-version.js";
import { usedOfAll } from "./all.js";
import { impactOf } from "./impact.js";
import { declaredCopy, importedName, type Move, membersOf } from "./members.js";

/** `next react` is two packages, and `react@>=17 <19` is one. */
function packagesIn(query: string): string[] {
  const words = query.trim().split(/\s+/);
  return words.every((word) => /^(?:[@\w]|\.\.?\/)/.test(word)) && !query.includes('"') ? words : [query];
}

/** One version for all of the packages, or one for each. */
function specsFor(words: string[], spec: string): string[] {
  const specs = words.length > 1 ? spec.split(",").map((each) => each.trim()) : [spec];
  if (specs.length === 1) return words.map(() => spec);
  if (specs.length === words.length && specs.every(Boolean)) return specs;
  throw failure(
    `--diff ${spec} does not give one version for each of ${words.join(", ")}`,
    "Give one for all of them, or one for each, as in: tsgrox next react --diff 15,19 --used",
  );
}

/** A dependency goes before the project's own package of that name, and at a workspace's root may be any member's. */
async function packageOf(session: Session, members: Project[], word: string): Promise<Package> {
  const declared = await declaredCopy(session, members, word);
  if (declared) return declared;
  const { entries } = await find(session, word);
  const owners = uniqueBy(
    entries.map(({ scope }) => scope.owner),
    ({ name }) => name,
  );
  const [owner] = owners;
  if (!owner || owners.length > 1)
    throw failure(`${word} is in ${owners.map(({ name }) => name).join(", ")}`, "Name the package to upgrade.");
  if (entries.some(({ parent, subpath }) => parent || subpath))
    session.reporter.note(`--used covers all of ${owner.name}, since it is upgraded as a whole`);
  const namesVersion = /.@|^npm:/.test(word);
  return (namesVersion ? undefined : await declaredCopy(session, members, owner.target.name)) ?? owner;
}

/** Says just what was checked. What only a changelog tells is pointed to. */
function allClear({ packages, changes, checkedFiles }: Impact): string {
  const title = packages.map(({ from, to }) => `${from.name} ${from.version} -> ${to.version}`).join(", ");
  const outcome = packages.some(({ isImported }) => isImported)
    ? `no new error or deprecation in the ${checkedFiles === 1 ? "file that was" : `${checkedFiles} files that were`} checked`
    : `this project's code does not import ${packages.length > 1 ? "them" : "it"}`;
  const reading = packages.flatMap(({ changelog, guides }) => [...(changelog ? [changelog] : []), ...guides]);
  const behaviour = reading.length > 0 ? [`For changes of behaviour, read: ${reading.join(", ")}`] : [];
  return [`${title}: ${outcome}`, ...changes.map(({ reason }) => reason), ...behaviour].join("\n");
}

/** What moving the packages of `query` to `spec` does to the project. With no query, all of its dependencies are tried. */
export async function used(session: Session, query: string, spec: string): Promise<Answer> {
  const members = await membersOf(session);
  if (query === "") return { type: "used", ...(await usedOfAll(session, members, spec)) };
  const words = packagesIn(query);
  const specs = specsFor(words, spec);
  const moves: Move[] = [];
  const unchecked: Unchecked[] = [];
  for (const [at, word] of words.entries()) {
    try {
      const [before, after] = await versionsOf(session, await packageOf(session, members, word), word, specs[at]!);
      moves.push({ before, after });
    } catch (error) {
      const isLastHope = moves.length === 0 && at === words.length - 1;
      if (!(error instanceof TsgroxError) || isLastHope) throw error;
      session.reporter.note([error.message, error.remedy].filter(Boolean).join("\n"));
      unchecked.push({ name: word, reason: error.message, exitCode: error.exitCode });
    }
  }
  const impact = await impactOf(session, uniqueBy(moves, importedName), members);
  if (hasFindings(impact) || unchecked.length > 0) return { type: "used", impacts: [impact], unchecked };
  session.reporter.note(allClear(impact));
  return { type: "used", impacts: [], unchecked };
}
