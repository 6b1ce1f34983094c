import { lt, valid, validRange } from "semver";
import { packageAt } from "../../../lookup/find/published.js";
import type { Session } from "../../../lookup/session.js";
import type { Impact, Unchecked, Used } from "../../../model/answer.js";
import { command } from "../../../model/command.js";
import { failure, TsgroxError } from "../../../model/errors.js";
import { findInstalled } from "../../../project/installed.js";
import type { Project } from "../../../project/project.js";
import { registrySpec } from "../../../registry/spec.js";
import { posix } from "../../../util/files.js";
import { describedName } from "../../../util/manifest.js";
import { isFolder } from "../other-version.js";
import { impactOf } from "./impact.js";
import { declaredCopy, importedName, type Move } from "./members.js";
import { peerGroups, strands } from "./together.js";

function isUpgrade({ before, after }: Move): boolean {
  if (before.version === after.version) return after.typesFrom !== undefined && after.typesFrom !== before.typesFrom;
  return !valid(before.version) || lt(before.version, after.version);
}

/** The direct dependencies that come from a registry. One with the name of a git or file dependency may be unrelated. */
function publishedDependencies(members: Project[]): string[] {
  const declared = members.flatMap(({ dependencies }) => [...dependencies]);
  const published = declared.filter(([name, range]) => range.startsWith("catalog:") || registrySpec(name, range));
  const names = new Set(published.map(([name]) => name));
  const isTypesOfAnother = (name: string): boolean =>
    name.startsWith("@types/") && declared.some(([other]) => other === describedName(name));
  return [...names].filter((name) => !isTypesOfAnother(name)).sort();
}

/** Tries the direct dependencies at a tag. One that fails is listed, and the others are still tried. */
class Survey {
  readonly unchecked: Unchecked[] = [];
  private readonly moves: Move[] = [];

  constructor(
    private readonly session: Session,
    private readonly members: Project[],
    private readonly tag: string,
  ) {}

  /** Finds the new versions of `names`, and of those among `others` that could not stay behind. */
  async findMoves(names: string[], others: string[]): Promise<void> {
    for (const [at, name] of names.entries())
      await this.attempt([name], `(${at + 1} of ${names.length})`, () => this.add(name));
    const idle = new Set(others);
    for (const move of this.moves) {
      for (const name of idle) {
        const installed = await declaredCopy(this.session, this.members, name);
        if (!installed || !strands(move, installed)) continue;
        idle.delete(name);
        await this.attempt([name], `(a peer of ${importedName(move)})`, () => this.add(name));
      }
    }
  }

  async impacts(): Promise<Impact[]> {
    const impacts: Impact[] = [];
    for (const group of peerGroups(this.moves)) {
      await this.attempt(group.map(importedName), "in this project", async () => {
        impacts.push(await impactOf(this.session, group, this.members));
      });
    }
    return impacts;
  }

  private async add(name: string): Promise<void> {
    const before = await declaredCopy(this.session, this.members, name);
    if (!before || before.target.local) return;
    const move = { before, after: await packageAt(this.session, before.name, this.tag, false) };
    if (isUpgrade(move)) this.moves.push(move);
  }

  private async attempt(names: string[], stage: string, work: () => Promise<void>): Promise<void> {
    const { reporter, options } = this.session;
    const end = reporter.begin(`checking ${names.map((name) => `${name}@${this.tag}`).join(", ")} ${stage}`);
    try {
      await work();
      end(true);
    } catch (error) {
      end(false);
      if (!(error instanceof TsgroxError) || options.signal?.aborted) throw error;
      reporter.note(`could not check ${names.join(", ")}: ${error.message}`);
      this.unchecked.push(...names.map((name) => ({ name, reason: error.message })));
    }
  }
}

/** What moving each direct dependency that the code uses to `tag` does to the project. */
export async function usedOfAll(session: Session, members: Project[], tag: string): Promise<Used> {
  if (isFolder(tag) || validRange(tag)) {
    throw failure(
      `--diff ${tag} --used needs a package`,
      `Name one, as in: ${command("zod", "--diff", tag, "--used")}. For all of them, use --diff latest.`,
    );
  }
  const used = await session.store.value(
    { type: "usage", target: session.projectTarget, members: members.map(({ dir }) => posix(dir)) },
    "this project",
  );
  // What is not installed may be used in ways that only its types would tell.
  const mayBeUsed = (name: string): boolean =>
    used.includes(describedName(name)) || !members.some(({ dir }) => findInstalled(name, dir));
  const all = publishedDependencies(members);
  const names = all.filter(mayBeUsed);
  const survey = new Survey(session, members, tag);
  await survey.findMoves(
    names,
    all.filter((name) => !names.includes(name)),
  );
  const impacts = await survey.impacts();
  const { unchecked } = survey;
  if (impacts.length === 0 && unchecked.length > 0 && unchecked.length >= names.length)
    throw failure("no dependency could be checked", "See the causes above.");
  if (impacts.length + unchecked.length === 0)
    session.reporter.note(`no dependency that this project imports is behind ${tag}`);
  return { impacts, unchecked };
}
