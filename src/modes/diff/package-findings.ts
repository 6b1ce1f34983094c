import type { Aspect, Finding } from "../../model/change.js";
import type { Package } from "../../project/package.js";
import {
  closedSubpaths,
  type Demand,
  engineName,
  higherEngines,
  lostCommonJs,
  REQUIRES_ESM,
  stricterPeers,
} from "./packaging.js";

const MOST_SUBPATHS = 6;

function listOf(subpaths: string[]): string {
  const rest = subpaths.length > MOST_SUBPATHS ? [`${subpaths.length - MOST_SUBPATHS} more`] : [];
  return [...subpaths.slice(0, MOST_SUBPATHS).map((subpath) => `./${subpath}`), ...rest].join(", ");
}

function peerText({ name, range, was }: Demand): string {
  return was ? `peer ${name} now ${range}, was ${was}` : `new required peer ${name} ${range}`;
}

function formatReasons(before: Package, after: Package, subpaths: string[]): string[] {
  const lost = subpaths.filter((subpath) => lostCommonJs(before, after, subpath));
  if (lost.length === 0) return [];
  const where = lost[0] === subpaths[0] ? "" : ` in ${listOf(lost)}`;
  const isRefused = lostCommonJs(before, after, lost[0]!) === "refused";
  return [`now ESM only${where}: require() ${isRefused ? "fails" : `needs Node.js ${REQUIRES_ESM}`}`];
}

/**
 * What changed about a package apart from its types. `subpaths` are the modules that were compared, the asked one
 * first. Where one of them is gone, that is a finding already.
 */
export function packageFindings(before: Package, after: Package, subpaths: string[]): Finding[] {
  const subpath = subpaths[0]!;
  const closed = subpath ? [] : closedSubpaths(before, after).filter((each) => !subpaths.includes(each));
  const peers = stricterPeers(before, after);
  const reasons: Record<Aspect, string[]> = {
    format: formatReasons(before, after, subpaths),
    exports: closed.length > 0 ? [`exports now closes ${listOf(closed)}`] : [],
    engines: higherEngines(before, after).map(
      ({ name, range, was }) => `now needs ${engineName(name)} ${range}${was ? `, was ${was}` : ""}`,
    ),
    peers: peers.length > 0 ? [peers.map(peerText).join("; ")] : [],
  };
  const peersInShort = `peers now ${peers.map(({ name, range }) => `${name} ${range}`).join(", ")}`;
  const common = { change: "changed", breaking: true, subpath, role: "module", distance: 0 } as const;
  return (Object.keys(reasons) as Aspect[]).flatMap((aspect) =>
    reasons[aspect].map((reason) => ({
      ...common,
      path: [],
      aspect,
      reason,
      firstReason: aspect === "peers" ? peersInShort : reason,
    })),
  );
}
