import { MissingItem } from "../../lookup/missing-item.js";
import type { IndexEntry } from "../../lookup/scope.js";
import type { Session } from "../../lookup/session.js";
import { lookUpExactly } from "../../lookup/stages.js";
import type { Answer, Change, Entry } from "../../model/answer.js";
import type { Breaking, ChangeKind, Finding, Focus } from "../../model/change.js";
import type { Compared, CompareJob } from "../../model/job.js";
import { kindOf, passesKind } from "../../model/options.js";
import type { Package } from "../../resolve/project/package.js";
import { changelogSection } from "./changelog.js";
import { labelOf, lineEntry } from "./entries.js";
import { comparisonLinks } from "./links.js";
import { versionsOf } from "./other-version.js";

const SEVERITIES: Breaking[] = [true, null, false];
const KINDS: ChangeKind[] = ["removed", "changed", "deprecated", "added"];

const PLACES = ["module", "export", "option", "member", "type"] as const;

/** The head of a type tells least: it changes with each of its type parameters. */
function placeOf({ path, before, after, takenBy }: Finding): (typeof PLACES)[number] {
  const described = before ?? after;
  if (!described) return "module";
  if (path.length > 1) return takenBy ? "option" : "member";
  const isType = described.member.kind === "interface" || described.member.kind === "type";
  return isType && !described.item.signatures.some(({ call }) => call) ? "type" : "export";
}

/** The criteria that order the changes, weightiest first. */
const CRITERIA: ((finding: Finding) => number)[] = [
  ({ breaking }) => SEVERITIES.indexOf(breaking),
  ({ breaking, change }) => (breaking === false ? KINDS.indexOf(change) : 0),
  ({ distance }) => distance,
  (finding) => PLACES.indexOf(placeOf(finding)),
  ({ subpath }) => Number(subpath !== ""),
  ({ change }) => KINDS.indexOf(change),
];

function byImportance(a: Finding, b: Finding): number {
  return CRITERIA.map((rank) => rank(a) - rank(b)).find(Boolean) ?? 0;
}

function focusOf(asked: IndexEntry | MissingItem): Focus | undefined {
  if (asked instanceof MissingItem) return asked.path.length > 0 ? { names: asked.path, route: asked.path } : undefined;
  if (!asked.parent) return undefined;
  let top = asked;
  while (top.parent?.parent) top = top.parent;
  const [first, ...below] = asked.address[1];
  return { names: asked.names, route: [...(top.route ?? [first!]), ...below] };
}

/** One item is compared in its own module, and a module along with those below it. */
async function compared(session: Session, owner: Package, subpath: string, focus?: Focus): Promise<Compared> {
  const { subpaths } = focus ? { subpaths: [] } : await session.layout(owner);
  const below = subpaths.filter((other) => !subpath || other.startsWith(`${subpath}/`));
  return { target: owner.target, subpaths: [subpath, ...below] };
}

/** With `docs`, a line of JSON is a full item, and that takes an index. */
async function inFull(
  session: Session,
  owner: Package,
  finding: Finding,
  { subpaths }: Compared,
): Promise<Entry | undefined> {
  const module = (await session.index({ owner, subpaths }, "whole")).module(finding.subpath);
  return module && finding.path.length > 0 ? lookUpExactly(module, finding.path)[0] : module;
}

/** What changed from the version of the asked item to another. An item that only the other has is an addition. */
export async function diff(session: Session, asked: IndexEntry | MissingItem, spec: string): Promise<Answer> {
  const { options, project, reporter } = session;
  const start = asked instanceof MissingItem ? asked.module : asked;
  const [before, after] = await versionsOf(session, start, spec);
  const focus = focusOf(asked);
  const job: CompareJob = {
    type: "compare",
    before: await compared(session, before, start.subpath, focus),
    after: await compared(session, after, start.subpath, focus),
    focus,
    links: comparisonLinks(before, after, project),
    private: options.private ?? false,
    uncut: options.docs ?? false,
  };
  const { findings, origins, isMissing } = await session.store.value(
    job,
    `${before.name} ${before.version} with ${after.version}`,
  );
  if (isMissing && asked instanceof MissingItem) throw asked;

  const [from, to] = [labelOf(before, origins[0]), labelOf(after, origins[1])];
  const isUneven = (from.origin === "javascript") !== (to.origin === "javascript");
  if (isUneven) reporter.note("only one of the two versions has types, so signatures differ where the code may not");
  const kind = kindOf(options);
  const changes: Change[] = [];
  const judged = findings.map((each) => (isUneven && each.change === "changed" ? { ...each, breaking: null } : each));
  for (const finding of judged.sort(byImportance)) {
    const { before: was, after: is, ...facts } = finding;
    const isOnlyOld = finding.change === "removed" || (was !== undefined && is === undefined);
    const old = finding.change === "added" ? undefined : lineEntry(before, from, finding, was);
    const now = isOnlyOld ? undefined : lineEntry(after, to, finding, is);
    const entry = (now ?? old)!;
    if (!passesKind([entry.kind, ...entry.item.kinds], kind)) continue;
    const [owner, side] = now ? [after, job.after] : [before, job.before];
    const full = options.docs && options.json ? await inFull(session, owner, finding, side) : undefined;
    changes.push({ ...facts, entry: full ?? entry, old, now });
  }
  if (changes.length === 0) reporter.note(`no API change in ${start.path} from ${from.version} to ${to.version}`);
  return { type: "diff", from, to, changes, changelog: changelogSection(before, after, project.cwd) };
}
