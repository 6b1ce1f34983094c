import { MissingItem } from "../../lookup/missing-item.js";
import type { IndexEntry } from "../../lookup/scope.js";
import type { Session } from "../../lookup/session.js";
import { lookUpExactly } from "../../lookup/stages.js";
import type { Answer, Change, Entry, PackageLabel } from "../../model/answer.js";
import type { Finding, Focus } from "../../model/change.js";
import type { Compared, CompareJob } from "../../model/job.js";
import { kindOf, passesKind } from "../../model/options.js";
import type { Package } from "../../project/package.js";
import { labelOf, lineEntry, queryFor } from "./entries.js";
import { comparisonLinks } from "./links.js";
import { byImportance } from "./order.js";
import { versionsOf } from "./other-version.js";
import { packageFindings } from "./package-findings.js";
import { readingFor } from "./reading.js";

/** One of the two versions, as it was compared. */
interface Version {
  owner: Package;
  label: PackageLabel;
  subpaths: string[];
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

function toChange(finding: Finding, before: Version, after: Version): Change {
  const { before: was, after: is, ...facts } = finding;
  const { change, subpath, path } = finding;
  // An item whose owner cannot be resolved in the new version is not known to be removed, yet only the old one has it.
  const isOnlyOld = change === "removed" || (was !== undefined && is === undefined);
  const old = change === "added" ? undefined : lineEntry(before.owner, before.label, finding, was);
  const now = isOnlyOld ? undefined : lineEntry(after.owner, after.label, finding, is);
  const ownerQuery = queryFor(before.owner, { subpath, path: path.slice(0, -1) });
  return { ...facts, entry: (now ?? old)!, old, now, ownerQuery };
}

/** With `docs`, a line of JSON is a full item, and that takes an index. */
async function fullEntry(session: Session, change: Change, { owner, subpaths }: Version): Promise<Entry> {
  const module = (await session.index({ owner, subpaths }, "whole")).module(change.subpath);
  const found = module && change.path.length > 0 ? lookUpExactly(module, change.path)[0] : module;
  return found ?? change.entry;
}

/** Between a typed version and one that is plain JavaScript, a changed signature proves nothing. */
function withDoubts({ reporter }: Session, findings: Finding[], from: PackageLabel, to: PackageLabel): Finding[] {
  if ((from.origin === "javascript") === (to.origin === "javascript")) return findings;
  reporter.note("only one of the two versions has types, so signatures differ where the code may not");
  return findings.map((finding) => (finding.change === "changed" ? { ...finding, breaking: null } : finding));
}

function noChangeText(path: string, from: PackageLabel, to: PackageLabel): string {
  const sharesTypes = from.typesFrom !== undefined && from.typesFrom === to.typesFrom && from.version !== to.version;
  if (sharesTypes)
    return `${from.version} and ${to.version} both have their types from ${to.typesFrom}, so no change can be seen`;
  return `no API change in ${path} from ${from.version} to ${to.version}`;
}

/** What changed from the version of the asked item to another. An item that only the other has is an addition. */
export async function diff(session: Session, asked: IndexEntry | MissingItem, spec: string): Promise<Answer> {
  const { options, project, reporter } = session;
  const start = asked instanceof MissingItem ? asked.module : asked;
  const [before, after] = await versionsOf(session, start.scope.owner, start.path, spec);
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
  const subject = `${before.name} ${before.version} with ${after.version}`;
  const { findings, origins, isMissing } = await session.store.value(job, subject);
  if (isMissing && asked instanceof MissingItem) throw asked;

  const [from, to] = [labelOf(before, origins[0]), labelOf(after, origins[1])];
  const old: Version = { owner: before, label: from, subpaths: job.before.subpaths };
  const now: Version = { owner: after, label: to, subpaths: job.after.subpaths };
  const ofPackage = focus ? [] : packageFindings(before, after, job.before.subpaths);
  const kind = kindOf(options);
  const changes = [...ofPackage, ...withDoubts(session, findings, from, to).toSorted(byImportance)]
    .map((finding) => toChange(finding, old, now))
    .filter(({ entry }) => passesKind([entry.kind, ...entry.item.kinds], kind));
  if (options.docs && options.json) {
    for (const change of changes) change.entry = await fullEntry(session, change, change.now ? now : old);
  }
  if (changes.length === 0) reporter.note(noChangeText(start.path, from, to));
  return { type: "diff", from, to, changes, ...(await readingFor(session, before, after)) };
}
