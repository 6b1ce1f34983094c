import { satisfies, validRange } from "semver";
import type { Breaking } from "../../../model/change.js";
import type { Import, PackageChange, Position } from "../../../model/upgrade.js";
import { findInstalled } from "../../../project/installed.js";
import type { Project } from "../../../project/project.js";
import { findWorkspaceRoot } from "../../../project/workspace-root.js";
import { groupBy, uniqueBy } from "../../../util/collections.js";
import { dependenciesOf, describedName, readManifest, splitSpecifier, typesNameOf } from "../../../util/manifest.js";
import {
  engineName,
  higherEngines,
  isRequiredPeer,
  lostCommonJs,
  manifestOf,
  opensOf,
  REQUIRES_ESM,
} from "../packaging.js";
import { declares, importedName, type Move } from "./members.js";
import { positionOfKey, runtimeOf } from "./runtime.js";

/** One package of an upgrade, with what it is judged against. */
interface Case {
  move: Move;
  /** All that move, this one among them. */
  moves: Move[];
  /** The members that depend on it. */
  users: Project[];
  imports: Import[];
}

interface Judged {
  breaking: Breaking;
  reason: string;
  position?: Position;
}

export function fits(version: string, range: string): boolean {
  return !validRange(range) || satisfies(version, range, { includePrerelease: true });
}

function positionOf({ file, line, column }: Import): Position {
  return { file, line, column };
}

function subpathOf({ specifier }: Import): string {
  return splitSpecifier(specifier)[1];
}

function judgeRequire({ before, after }: Move, found: Import): Judged[] {
  const lost = lostCommonJs(before, after, subpathOf(found));
  if (!lost) return [];
  const position = positionOf(found);
  const remedy = "Load it with import.";
  if (lost === "refused")
    return [{ breaking: true, reason: `is now ESM only, so require() fails. ${remedy}`, position }];
  const node = runtimeOf(found.member, "node");
  if (node && fits(node.oldest, REQUIRES_ESM))
    return [{ breaking: false, reason: `is now ESM only, which Node.js ${node.text} can require()` }];
  const here = node ? `this project has ${node.text}` : "this project names no version";
  const reason = `is now ESM only, so require() needs Node.js ${REQUIRES_ESM}, and ${here}. ${remedy}`;
  return [{ breaking: node ? true : null, reason, position }];
}

function judgeFormat({ move, imports }: Case): Judged[] {
  const required = imports.filter(({ loader }) => loader === "require");
  if (required.length > 0 || !lostCommonJs(move.before, move.after, ""))
    return required.flatMap((each) => judgeRequire(move, each));
  return [{ breaking: false, reason: "is now ESM only, and nothing here loads it with require()" }];
}

function judgeExports({ move, imports }: Case): Judged[] {
  const [wasOpen, isOpen] = [opensOf(move.before), opensOf(move.after)];
  return imports
    .filter((each) => each.loader !== "none" && wasOpen(subpathOf(each)) && !isOpen(subpathOf(each)))
    .map((each) => ({
      breaking: true,
      reason: `has exports that now close ${each.specifier}`,
      position: positionOf(each),
    }));
}

function judgeEngines({ move, users }: Case): Judged[] {
  return higherEngines(move.before, move.after).flatMap(({ name, range }) =>
    users.map(({ dir }): Judged => {
      const needs = `needs ${engineName(name)} ${range}`;
      const own = runtimeOf(dir, name);
      if (own) {
        const reason = `${needs}, and this project has ${own.text}`;
        return { breaking: !fits(own.oldest, range), reason, position: own.position };
      }
      const position = positionOfKey(dir, importedName(move));
      if (name !== "node") return { breaking: null, reason: `${needs}, and this project names no version`, position };
      const running = process.versions.node;
      return { breaking: !fits(running, range), reason: `${needs}, and ${running} runs here`, position };
    }),
  );
}

function installedVersion(name: string, from: string): string | undefined {
  const dir = findInstalled(name, from);
  return dir && readManifest(dir)?.version;
}

/** The version that a member has once the upgrade is done. An @types package moves with the one that it describes. */
function versionAfter(name: string, moves: Move[], member: Project): string | undefined {
  const moved = moves.find((move) => move.after.target.dir && importedName(move) === name)?.after.version;
  const typesDir = moves.find((move) => typesNameOf(importedName(move)) === name)?.after.target.typesDir;
  return moved ?? (typesDir && readManifest(typesDir)?.version) ?? installedVersion(name, member.dir);
}

function judgePeer({ move, moves }: Case, member: Project, [peer, range]: [string, string]): Judged[] {
  const [old, now] = [manifestOf(move.before), manifestOf(move.after)];
  const comesAlong = moves.some(({ after }) => manifestOf(after).dependencies?.[peer] !== undefined);
  if (comesAlong && !isDeclaredFor(member, peer)) return [];
  const has = versionAfter(peer, moves, member);
  const position = positionOfKey(member.dir, member.dependencies.has(peer) ? peer : importedName(move));
  if (!has) {
    const isNew = isRequiredPeer(now, peer) && !isRequiredPeer(old, peer) && !member.dependencies.has(peer);
    return isNew ? [{ breaking: true, reason: `wants the new peer ${peer} ${range}. Install it.`, position }] : [];
  }
  const wasUnmet = old.peerDependencies?.[peer] === range && has === installedVersion(peer, member.dir);
  if (fits(has, range) || wasUnmet) return [];
  const isMoving = moves.some((each) => importedName(each) === peer);
  const outcome = isMoving
    ? `this upgrade has ${has}`
    : `is checked with this project's ${has}. Upgrade them together.`;
  // A peer that the project does not ask for is the package manager's to upgrade.
  return [
    { breaking: isDeclaredFor(member, peer) || null, reason: `wants ${peer} ${range}, and ${outcome}`, position },
  ];
}

function isDeclaredFor({ dir, dependencies }: Project, name: string): boolean {
  const root = findWorkspaceRoot(dir);
  return dependencies.has(name) || (root !== undefined && dependenciesOf(readManifest(root) ?? {}).has(name));
}

/** The dependencies that stay, and that take the old version as their peer but not the new one. */
function judgeDependents({ move, moves }: Case, member: Project): Judged[] {
  const name = importedName(move);
  const staying = [...member.dependencies.keys()].filter((other) => !moves.some((each) => isPartOf(each, other)));
  return staying.flatMap((other) => {
    const dir = findInstalled(other, member.dir);
    const { version, peerDependencies } = (dir && readManifest(dir)) || {};
    const range = peerDependencies?.[name];
    if (!range || !move.after.target.dir || !fits(move.before.version, range) || fits(move.after.version, range))
      return [];
    const reason = `is not in the range ${range} that ${other} ${version} wants as its peer. Upgrade them together.`;
    return [{ breaking: true, reason, position: positionOfKey(member.dir, other) }];
  });
}

function isPartOf(move: Move, name: string): boolean {
  return describedName(name) === importedName(move);
}

function judgePeers(each: Case): Judged[] {
  const peers = Object.entries(manifestOf(each.move.after).peerDependencies ?? {});
  return each.users.flatMap((member) => [
    ...peers.flatMap((peer) => judgePeer(each, member, peer)),
    ...judgeDependents(each, member),
  ]);
}

const JUDGES = { format: judgeFormat, exports: judgeExports, engines: judgeEngines, peers: judgePeers };

/** What the packages of an upgrade ask of the project apart from their types, and whether it is given. */
export function packageChanges(moves: Move[], members: Project[], allImports: Import[]): PackageChange[] {
  return moves.flatMap((move) => {
    const name = importedName(move);
    const declaring = members.filter((member) => declares(member, name));
    const users = declaring.length > 0 ? declaring : members.slice(0, 1);
    const imports = allImports.filter(({ specifier }) => splitSpecifier(specifier)[0] === name);
    return (Object.keys(JUDGES) as (keyof typeof JUDGES)[]).flatMap((aspect) => {
      const alike = groupBy(JUDGES[aspect]({ move, moves, users, imports }), ({ reason }) => reason);
      return [...alike.values()].map((same): PackageChange => {
        const { breaking, reason } = same[0]!;
        const positions = uniqueBy(
          same.flatMap(({ position }) => position ?? []),
          ({ file, line }) => `${file}:${line}`,
        );
        return { package: name, aspect, breaking, reason: `${name} ${move.after.version} ${reason}`, positions };
      });
    });
  });
}
