import { findInPackage } from "../../lookup/find/in-package.js";
import { packageAt } from "../../lookup/find/published.js";
import { moduleAlong } from "../../lookup/loose-stages.js";
import type { MissingItem } from "../../lookup/missing-item.js";
import type { IndexEntry } from "../../lookup/scope.js";
import type { Session } from "../../lookup/session.js";
import { lookUpExactly } from "../../lookup/stages.js";
import type { Answer, Change } from "../../model/answer.js";
import { failure } from "../../model/errors.js";
import { kindOf } from "../../model/options.js";
import { startsBelow } from "../below.js";
import { Comparison, type Found, once } from "./comparison.js";

const ORDER: Change["change"][] = ["removed", "changed", "deprecated", "added"];

/** The root of the other version, and what it has at the subpath of `entry` and `path`. */
async function counterpart(
  session: Session,
  entry: IndexEntry,
  path: string[],
  version: string,
): Promise<{ root: IndexEntry; same?: IndexEntry }> {
  const { owner } = entry.scope;
  if (owner.target.type !== "package") {
    throw failure(`--diff needs a published package, and ${entry.path} is not in one`, "Query a package by its name.");
  }
  // A local package has its next version's number long before that is published.
  const other = await packageAt(session, owner.name, version, owner.target.local ?? false);
  const module = await moduleAlong(session, other, entry.subpath, path);
  const root = module ?? (await findInPackage(session, other, [{ subpath: "", path: [] }])).entries[0]!;
  return { root, same: module && path.length > 0 ? lookUpExactly(module, path)[0] : module };
}

function toAnswer(session: Session, from: IndexEntry, to: IndexEntry, found: Found[]): Answer {
  const kept = once(found).filter((change) => change.entry.hasKind(kindOf(session.options)));
  if (kept.length === 0)
    session.reporter.note(`no API change in ${from.path} from ${from.package.version} to ${to.package.version}`);
  if ((from.package.origin === "javascript") !== (to.package.origin === "javascript")) {
    session.reporter.note("only one of the two versions has types, so signatures differ where the code may not");
  }
  const changes = ORDER.flatMap((change) => kept.filter((each) => each.change === change));
  return { type: "diff", from: from.package, to: to.package, changes };
}

/** What changed from the version of `entry` to another. */
export async function diff(session: Session, entry: IndexEntry, version: string): Promise<Answer> {
  const { root, same } = await counterpart(session, entry, entry.names, version);
  const comparison = new Comparison(session.options.private ?? false);
  const [olds, news] = await Promise.all(
    [entry, same].map((each) => (each ? startsBelow(session, each, "whole") : [])),
  );
  comparison.run(olds!, news!, (each) => (each.kind === "module" ? each.subpath : ""));
  return toAnswer(session, entry, root, comparison.found);
}

/** An item that the queried version lacks is an addition, if the other version has it. */
export async function diffMissing(session: Session, missing: MissingItem, version: string): Promise<Answer> {
  const { root, same } = await counterpart(session, missing.module, missing.path, version);
  if (!same) throw missing;
  return toAnswer(session, missing.module, root, [{ change: "added", entry: same }]);
}
