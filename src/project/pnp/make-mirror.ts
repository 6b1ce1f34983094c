import { mkdirSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { type FakeFS, NodeFS, npath, type PortablePath, ppath, VirtualFS } from "@yarnpkg/fslib";
import { ZipFS } from "@yarnpkg/libzip";
import type { Links } from "../../model/change.js";
import { LINKS_FILE, mirrorOf } from "../../store/mirror.js";
import type { StampKey } from "../../store/stamps.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { remove, scratchPath, writeAtomically } from "../../store/write.js";
import { KEPT_FILE } from "../../util/file-kinds.js";
import { isInside, listDirectory, posix } from "../../util/files.js";
import { hashText } from "../../util/hash.js";
import { identityOf, isDirectory, isLink, statOf } from "../../util/stat.js";
import type { PnpPackage } from "./state.js";
import { readPnpPackages } from "./state.js";

const IN_ARCHIVE = /^(.*?\.zip)(\/.*)$/;

/** A package that has peers is listed once for each way in which they are met, under a folder that does not exist. */
function realLocation({ location }: PnpPackage): PortablePath {
  return VirtualFS.resolveVirtual(npath.toPortablePath(location));
}

/** The archive that holds a package, or the folder of one that Yarn has unpacked to build it. */
function sourceOf(found: PnpPackage): string {
  const location = realLocation(found);
  return npath.fromPortablePath(IN_ARCHIVE.exec(location)?.[1] ?? location);
}

function copyKept(from: FakeFS<PortablePath>, dir: PortablePath, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const entry of from.readdirSync(dir, { withFileTypes: true })) {
    const [source, target] = [ppath.join(dir, entry.name), join(to, entry.name)];
    if (!isInside(to, target) || target === to) continue;
    if (entry.isDirectory()) copyKept(from, source, target);
    else if (entry.isFile() && KEPT_FILE.test(entry.name)) writeFileSync(target, from.readFileSync(source));
  }
}

/** The folder appears whole or not at all, so work that a limit cuts short goes on in the next query. */
function unpack(found: PnpPackage, to: string): void {
  const [, archive, inside] = IN_ARCHIVE.exec(realLocation(found)) ?? [];
  const zip = archive ? new ZipFS(archive as PortablePath, { readOnly: true }) : undefined;
  const draft = scratchPath();
  copyKept(zip ?? new NodeFS(), (inside as PortablePath) ?? realLocation(found), draft);
  zip?.discardAndClose();
  mkdirSync(dirname(to), { recursive: true });
  renameSync(draft, to);
}

/** Makes `modules` hold links to these folders and no others, beside the package that lies in it, if one does. */
function relink(modules: string, wanted: Map<string, string>): void {
  const namesIn = (scope: string): string[] =>
    listDirectory(join(modules, scope)).flatMap(({ name }) =>
      name[0] === "@" && !scope ? namesIn(name) : posix(join(scope, name)),
    );
  for (const name of namesIn("")) if (isLink(join(modules, name))) remove(join(modules, name));
  for (const [name, dir] of wanted) {
    if (isDirectory(join(modules, name))) continue;
    mkdirSync(dirname(join(modules, name)), { recursive: true });
    symlinkSync(dir, join(modules, name), "junction");
  }
}

/** Unpacks what is new into `store`, and drops what is no longer needed. Returns the folder of each package, by id. */
function fillStore(store: string, packages: PnpPackage[]): Map<string, string> {
  const folders = new Map<string, string>();
  const homes = new Set<string>();
  for (const found of packages) {
    const home = `${found.name.replace("/", "+")}-${hashText(`${found.id} ${identityOf(sourceOf(found))}`).toString(36)}`;
    const dir = found.isLinked ? sourceOf(found) : join(store, home, "node_modules", found.name);
    if (!found.isLinked && !isDirectory(dir)) unpack(found, dir);
    homes.add(home);
    folders.set(found.id, dir);
  }
  for (const { name } of listDirectory(store)) if (!homes.has(name)) remove(join(store, name));
  return folders;
}

/** Lays out a Plug'n'Play project's packages in the cache, as pnpm would: each in a folder beside its dependencies. */
export function makeMirror(root: string, files: TrackedFiles): void {
  const mirror = mirrorOf(root);
  // An archive that a clone lacks is as a dependency that is not installed.
  const packages = readPnpPackages(root, files).filter(
    (each) => statOf(sourceOf(each)) || files.stamp("e", sourceOf(each)),
  );
  const folders = fillStore(join(mirror, "node_modules", ".store"), packages);
  const workspaces = packages.filter(
    (each) => each.isLinked && each.location === sourceOf(each) && isInside(root, each.location),
  );
  const modulesOf = (found: PnpPackage): string =>
    found.isLinked
      ? join(mirror, relative(root, found.location), "node_modules")
      : folders.get(found.id)!.slice(0, -found.name.length);
  const links: Links = {};
  for (const found of [...workspaces, ...packages.filter(({ isLinked }) => !isLinked)]) {
    const present = [...found.dependencies].filter(([, id]) => id !== found.id && folders.has(id));
    relink(modulesOf(found), new Map(present.map(([name, id]) => [name, folders.get(id)!])));
    for (const [name, id] of found.isLinked ? present : [])
      links[posix(join(found.location, "node_modules", name))] = posix(folders.get(id)!);
  }
  const list = join(mirror, LINKS_FILE);
  writeAtomically(list, JSON.stringify(links));
  // The cache may drop the mirror, and must then make it again.
  files.adopt(new Map<StampKey, number>([[`f${posix(list)}`, identityOf(list)]]));
}
