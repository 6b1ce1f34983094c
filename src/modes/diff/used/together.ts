import type { Package } from "../../../project/package.js";
import { describedName } from "../../../util/manifest.js";
import { manifestOf } from "../packaging.js";
import { importedName, type Move } from "./members.js";
import { fits } from "./package-changes.js";

function peerRange(version: Package, name: string): string | undefined {
  return manifestOf(version).peerDependencies?.[name];
}

function takesAsPeer({ before, after }: Move, other: Move): boolean {
  const peers = [before, after].flatMap((version) => Object.keys(manifestOf(version).peerDependencies ?? {}));
  return peers.map(describedName).includes(importedName(other));
}

/** Whether a move would leave an installed package and itself out of each other's range, as react does react-dom. */
export function strands(move: Move, installed: Package): boolean {
  const wanted = peerRange(move.after, installed.target.name) ?? "*";
  const offered = peerRange(installed, importedName(move)) ?? "*";
  return !fits(installed.version, wanted) || !fits(move.after.version, offered);
}

/** Splits moves into upgrades. Packages that are peers, directly or through others, move together. */
export function peerGroups(moves: Move[]): Move[][] {
  const left = new Set(moves);
  const groups: Move[][] = [];
  for (const first of left) {
    const group = new Set([first]);
    for (const move of group) {
      left.delete(move);
      for (const other of left) if (takesAsPeer(move, other) || takesAsPeer(other, move)) group.add(other);
    }
    groups.push(moves.filter((move) => group.has(move)));
  }
  return groups;
}
