import { join } from "node:path";
import type { Links } from "../../model/change.js";
import { findInstalled } from "../../project/installed.js";
import type { Package } from "../../project/package.js";
import type { Project } from "../../project/project.js";
import { isDirectory, listDirectory, posix } from "../../util/files.js";
import { describedName, type Manifest, readManifest, typesNameOf } from "../../util/manifest.js";

const NODE_TYPES = "@types/node";

/** The packages that were fetched along with one, by name. */
export function fetchedWith({ target: { confine } }: Package): Map<string, Manifest> {
  if (!confine) return new Map();
  const top = join(confine, "node_modules");
  const names = listDirectory(top).flatMap(({ name }) =>
    name.startsWith("@") ? listDirectory(join(top, name)).map((inner) => `${name}/${inner.name}`) : [name],
  );
  return new Map(names.map((name) => [name, readManifest(join(top, name)) ?? {}]));
}

export function placeIn(dir: string, name: string): string {
  return posix(join(dir, "node_modules", name));
}

/** Whether `other` names the package itself or its @types package. */
export function isItself({ name, target }: Package, other: string): boolean {
  return [describedName(name), target.name].includes(describedName(other));
}

/** The peers of a fetched package and of those that came with it, and their @types packages. */
function peersOf(fetched: Package): string[] {
  const declared = [...fetchedWith(fetched).values()].flatMap(({ peerDependencies = {} }) =>
    Object.keys(peerDependencies),
  );
  const names = declared.map(describedName).flatMap((name) => [name, typesNameOf(name)]);
  return [...new Set([...names, NODE_TYPES])].filter((name) => !isItself(fetched, name));
}

/** A fetched package's peers are the project's own, where it has them. */
export function peerLinks(fetched: Package, find: (name: string) => string | undefined): Links {
  const { confine } = fetched.target;
  if (!confine) return {};
  const links: Links = {};
  for (const name of peersOf(fetched)) {
    const own = find(name);
    if (own) links[placeIn(confine, name)] = posix(own);
  }
  return links;
}

/** Where both versions were fetched with a peer, the old one is given the new one's copy, so that it is no change. */
function sharedPeerLinks(before: Package, after: Package): Links {
  const [old, now] = [before.target.confine, after.target.confine];
  if (!old || !now) return {};
  const inBoth = peersOf(before).filter((name) => isDirectory(placeIn(old, name)) && isDirectory(placeIn(now, name)));
  return Object.fromEntries(inBoth.map((name) => [placeIn(old, name), placeIn(now, name)]));
}

/** What gives two versions in one program the same peers. */
export function comparisonLinks(before: Package, after: Package, project: Project): Links {
  const find = (name: string): string | undefined => findInstalled(name, project.dir);
  return { ...sharedPeerLinks(before, after), ...peerLinks(before, find), ...peerLinks(after, find) };
}
