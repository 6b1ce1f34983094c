import { dirname, join, relative, sep } from "node:path";
import { satisfies } from "semver";
import type { Links } from "../../../model/change.js";
import type { Installation } from "../../../model/upgrade.js";
import { findInstalled } from "../../../project/installed.js";
import type { Package } from "../../../project/package.js";
import type { Project } from "../../../project/project.js";
import { pnpRootOf } from "../../../store/mirror.js";
import { firstDefined } from "../../../util/collections.js";
import { ancestors, inNodeModules, isFile, isInside, listDirectory, posix, realPath } from "../../../util/files.js";
import { readManifest, typesNameOf } from "../../../util/manifest.js";
import { fetchedWith, isItself, peerLinks, placeIn } from "../links.js";
import { manifestOf } from "../packaging.js";
import { declares } from "./members.js";

/** A version to put in place, under the name that the project imports it by. */
export type Wanted = [imported: string, version: Package];

type Finder = (name: string) => string | undefined;

/** The folders of the versions and of their types, by the names under which they are installed. */
function foldersOf(wanted: Wanted[]): Map<string, string> {
  const all = wanted.flatMap(
    ([name, { target }]) =>
      [
        [name, target.dir],
        [typesNameOf(name), target.typesDir],
      ] as const,
  );
  return new Map(all.flatMap(([name, folder]) => (folder ? [[name, folder]] : [])));
}

/** Where an import in `from` finds a package, before any link is followed. */
function installedPlace(name: string, from: string): string | undefined {
  // With Plug'n'Play the compiler is shown each workspace's packages in a node_modules of its own.
  if (pnpRootOf(from)) return findInstalled(name, from) && placeIn(from, name);
  return ancestors(from)
    .map((dir) => placeIn(dir, name))
    .find((place) => isFile(join(place, "package.json")));
}

/** Each path by which the compiler finds a member's copy: its own, and with pnpm those of its plugins. */
function placesOf(name: string, { dir, dependencies }: Project): string[] {
  const own = installedPlace(name, dir);
  if (!own) return [placeIn(dir, name)];
  const besideOthers = [...dependencies.keys()].flatMap((other) => {
    const folder = findInstalled(other, dir);
    return folder?.endsWith(join("node_modules", other)) ? [posix(join(folder.slice(0, -other.length), name))] : [];
  });
  const installed = findInstalled(name, dir);
  return [own, ...besideOthers.filter((place) => realPath(place) === installed)];
}

/** A link to a folder that holds the link would make a tree without end, so such a folder is linked piece by piece. */
function linksTo(folder: string, place: string): [string, string][] {
  if (!isInside(folder, place)) return [[place, posix(folder)]];
  const [holder] = relative(folder, place).split(sep);
  const names = listDirectory(folder).map(({ name }) => name);
  return names.filter((name) => name !== holder).map((name) => [`${place}/${name}`, posix(join(folder, name))]);
}

/** A member that takes a package from its own workspace keeps that, while the others move. */
function usersOf(name: string, members: Project[]): Project[] {
  const isLinked = ({ dir }: Project): boolean => !inNodeModules(findInstalled(name, dir) ?? "/node_modules");
  const users = members.filter((member) => declares(member, name) || findInstalled(name, member.dir));
  const published = users.filter((member) => !isLinked(member));
  return [published, users, members.slice(0, 1)].find((some) => some.length > 0)!;
}

function packageLinks([imported, version]: Wanted, members: Project[]): [string, string][] {
  return [...foldersOf([[imported, version]])].flatMap(([name, folder]) => {
    const lacking = usersOf(imported, members).filter(({ dir }) => findInstalled(name, dir) !== folder);
    return lacking.flatMap((member) => placesOf(name, member)).flatMap((place) => linksTo(folder, place));
  });
}

/** As a package manager would: a copy that the project has stays if it is in range, and gives way if it is not. */
function dependencyLinks(fetched: Package, member: Project, find: Finder): Links {
  const { confine, name: imported } = fetched.target;
  const manifests = fetchedWith(fetched);
  const installed = [imported, typesNameOf(imported)].flatMap((name) => findInstalled(name, member.dir) ?? []);
  const links: Links = {};
  for (const name of [...manifests.keys()].filter((each) => !isItself(fetched, each))) {
    const own = find(name);
    if (!own) continue;
    const ranges = [...manifests.values()].flatMap(({ dependencies }) => dependencies?.[name] ?? []);
    const version = readManifest(own)?.version ?? "";
    const cameWithOld =
      !member.dependencies.has(name) && installed.some((dir) => readManifest(dir)?.dependencies?.[name]);
    if (ranges.every((range) => satisfies(version, range))) links[placeIn(confine!, name)] = posix(own);
    else if (cameWithOld) links[placeIn(member.dir, name)] = placeIn(confine!, name);
  }
  return links;
}

/** The copy of a package that the project has only through one of the versions, if that needs another than is there. */
function broughtCopy(name: string, wanted: Wanted[], member: Project): string | undefined {
  if (member.dependencies.has(name)) return undefined;
  const installed = findInstalled(name, member.dir);
  const has = (installed && readManifest(installed)?.version) ?? "";
  return firstDefined(wanted, ([, version]) => {
    const range = manifestOf(version).dependencies?.[name];
    const isBrought = range !== undefined && !satisfies(has, range) && fetchedWith(version).has(name);
    return isBrought ? placeIn(version.target.confine!, name) : undefined;
  });
}

/** What a fetched version finds around it in one member: the others that move with it, and else the member's packages. */
function surroundings([imported, version]: Wanted, all: Wanted[], member: Project, home: Project): Links {
  const { confine } = version.target;
  if (!confine) return {};
  const moving = foldersOf(all);
  const find: Finder = (name) => moving.get(name) ?? findInstalled(name, member.dir) ?? findInstalled(name, home.dir);
  const others = all.filter(([name]) => name !== imported);
  const peers = peerLinks(version, (name) => broughtCopy(name, others, member) ?? find(name));
  const dependencies = Object.entries(dependencyLinks(version, member, find)).filter(
    ([, dir]) => !Object.hasOwn(peers, dir),
  );
  const brought = fetchedWith(version);
  const beside = [...moving].filter(([name]) => !brought.has(name) && !isItself(version, name));
  // What a package imports without declaring it is found in the project, as it would be once installed.
  const modules = (installedPlace(imported, member.dir) ?? placeIn(member.dir, imported)).slice(
    0,
    -imported.length - 1,
  );
  return {
    ...Object.fromEntries([...beside.map(([name, dir]) => [placeIn(confine, name), posix(dir)]), ...dependencies]),
    ...peers,
    [posix(join(dirname(confine), "node_modules"))]: modules,
  };
}

/** What makes a project look as if these versions were installed together. */
export function installationOf(wanted: Wanted[], members: Project[]): Installation {
  const homes = wanted.map(([name]) => members.find((member) => declares(member, name)) ?? members[0]!);
  const around = (member: Project): Links =>
    Object.assign({}, ...wanted.map((each, at) => surroundings(each, wanted, member, homes[at]!)));
  return {
    links: Object.fromEntries(wanted.flatMap((each) => packageLinks(each, members))),
    byMember: Object.fromEntries(members.map((member) => [posix(member.dir), around(member)])),
  };
}
