import { dirname, join } from "node:path";
import { satisfies } from "semver";
import type { Links } from "../../model/change.js";
import { findInstalled } from "../../project/installed.js";
import type { Package } from "../../project/package.js";
import type { Project } from "../../project/project.js";
import { isDirectory, listDirectory, posix, realPath } from "../../util/files.js";
import { describedName, type Manifest, readManifest, typesNameOf } from "../../util/manifest.js";

const NODE_TYPES = "@types/node";

/** The packages that were fetched along with one, by name. */
function fetchedWith({ target: { confine } }: Package): Map<string, Manifest> {
  if (!confine) return new Map();
  const top = join(confine, "node_modules");
  const names = listDirectory(top).flatMap(({ name }) =>
    name.startsWith("@") ? listDirectory(join(top, name)).map((inner) => `${name}/${inner.name}`) : [name],
  );
  return new Map(names.map((name) => [name, readManifest(join(top, name)) ?? {}]));
}

function placeIn(dir: string, name: string): string {
  return posix(join(dir, "node_modules", name));
}

/** Whether `other` names the package itself or its @types package. */
function isItself({ name, target }: Package, other: string): boolean {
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
function peerLinks(fetched: Package, project: Project): Links {
  const { confine } = fetched.target;
  if (!confine) return {};
  const links: Links = {};
  for (const name of peersOf(fetched)) {
    const own = findInstalled(name, project.dir);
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
  return { ...sharedPeerLinks(before, after), ...peerLinks(before, project), ...peerLinks(after, project) };
}

/** Each path by which the compiler finds the installed copy: the project's own, and with pnpm those of its plugins. */
function placesOf(name: string, project: Project): string[] {
  const installed = findInstalled(name, project.dir);
  const own = placeIn(project.dir, name);
  if (!installed) return [own];
  const besideOthers = [...project.dependencies.keys()].flatMap((other) => {
    const dir = findInstalled(other, project.dir);
    return dir?.endsWith(join("node_modules", other)) ? [posix(join(dir.slice(0, -other.length), name))] : [];
  });
  return [own, ...besideOthers.filter((place) => realPath(place) === installed)];
}

/** As a package manager would: a copy that the project has stays if it is in range, and gives way if it is not. */
function dependencyLinks(fetched: Package, project: Project): Links {
  const { confine, name: imported } = fetched.target;
  const manifests = fetchedWith(fetched);
  const installed = [imported, typesNameOf(imported)].flatMap((name) => findInstalled(name, project.dir) ?? []);
  const links: Links = {};
  for (const name of [...manifests.keys()].filter((each) => !isItself(fetched, each))) {
    const own = findInstalled(name, project.dir);
    if (!own) continue;
    const ranges = [...manifests.values()].flatMap(({ dependencies }) => dependencies?.[name] ?? []);
    const version = readManifest(own)?.version ?? "";
    const cameWithOld =
      !project.dependencies.has(name) && installed.some((dir) => readManifest(dir)?.dependencies?.[name]);
    if (ranges.every((range) => satisfies(version, range))) links[placeIn(confine!, name)] = posix(own);
    else if (cameWithOld) links[placeIn(project.dir, name)] = placeIn(confine!, name);
  }
  return links;
}

/** What makes a project look as if `version` were installed in it under the name `imported`. */
export function installLinks(version: Package, imported: string, project: Project): Links {
  const { dir, typesDir, confine } = version.target;
  const peers = peerLinks(version, project);
  const isPeer = (folder: string): boolean => Object.hasOwn(peers, folder);
  const others = Object.entries(dependencyLinks(version, project)).filter(([, folder]) => !isPeer(folder));
  const links: Links = { ...Object.fromEntries(others), ...peers };
  const folders = { [imported]: dir, [typesNameOf(imported)]: typesDir };
  for (const [name, folder] of Object.entries(folders)) {
    if (!folder || folder === findInstalled(name, project.dir)) continue;
    for (const place of placesOf(name, project)) links[place] = posix(folder);
  }
  // What a package imports without declaring it is found in the project, as it would be once installed.
  if (confine) links[posix(join(dirname(confine), "node_modules"))] = posix(join(project.dir, "node_modules"));
  return links;
}

/** The peers that a version wants in another version than the project has. */
export function unmetPeers({ name, version, target }: Package, project: Project): string[] {
  const wanted = Object.entries(readManifest(target.dir ?? target.typesDir!)?.peerDependencies ?? {});
  return wanted.flatMap(([peer, range]) => {
    const dir = findInstalled(peer, project.dir);
    const has = dir && readManifest(dir)?.version;
    const isMet = !has || satisfies(has, range, { includePrerelease: true });
    return isMet ? [] : [`${name} ${version} wants ${peer} ${range}, and is checked with this project's ${has}`];
  });
}
