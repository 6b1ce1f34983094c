import { dirname, join, relative } from "node:path";
import type { EntryPoints } from "../../compiler/entry-points.js";
import type { Layout } from "../../model/job.js";
import { exportsByKey, leavesOf } from "../../project/export-targets.js";
import { stemOf } from "../../project/source-entry.js";
import { sourceFiles } from "../../project/source-files.js";
import { uniqueBy } from "../../util/collections.js";
import { COMPONENT_FILE, DECLARATION_FILE, SOURCE_FILE, TYPESCRIPT_FILE } from "../../util/file-kinds.js";
import { isInside, posix } from "../../util/files.js";
import type { Manifest } from "../../util/manifest.js";

const MOST_MAIN_SUBPATHS = 100;
const NOT_A_MODULE = /(?:^|\/)(?:__\w+__|tests?|fixtures)\/|\.(?:test|spec|stories|config|min)\.\w+$/;
const BESIDE_A_LIBRARY = /^(?:scripts|bench(?:marks?)?|examples?|docs|e2e|playground)\//;

/** What `*` stands for in each file that matches a pattern, and is of the `wanted` kind. */
function wildcardValues(entries: EntryPoints, dir: string, pattern: string, wanted: RegExp): string[] {
  const [before = "", after = ""] = posix(join(dir, pattern)).split("*");
  const stems = entries.target.local
    ? entries.sources.stemsOf(dir, `${before}*`).map((stem) => posix(stem).slice(0, -1))
    : [];
  return [before, ...stems].flatMap((prefix) => {
    const base = dirname(`${prefix}x`);
    if (!isInside(dir, base) || !entries.files.directoryExists(base)) return [];
    const found = entries.files.walk(base, "s").map((file) => `${base}/${file}`);
    return found.flatMap((file) => {
      if (!wanted.test(file) || !file.startsWith(prefix) || NOT_A_MODULE.test(file.slice(base.length))) return [];
      const rest = file.slice(prefix.length);
      // `"./*": "./src/*"` takes the extension from the importer, who writes the JavaScript one.
      if (after === "") return [rest.replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js")];
      const ending = stemOf(after);
      return stemOf(rest).endsWith(ending) ? [stemOf(rest).slice(0, stemOf(rest).length - ending.length)] : [];
    });
  });
}

/** Where the code lies in a folder, a typed module at the top is there to be imported, as `next/navigation` is. */
function topModules(files: string[], { main }: Manifest): string[] {
  if (typeof main !== "string" || !/\w\//.test(main)) return [];
  const stems = files.filter((file) => !file.includes("/") && DECLARATION_FILE.test(file)).map(stemOf);
  return stems.filter((stem) => stem !== "index" && files.includes(`${stem}.js`));
}

/** Subpaths of a package with no exports map: any file is one, so only those that it marks as such are listed. */
function markedSubpaths(entries: EntryPoints, dir: string, manifest: Manifest): string[] {
  const mapped = Object.values(manifest.typesVersions ?? {}).flatMap((paths) => Object.keys(paths ?? {}));
  const near = entries.files.walk(dir, "d", (below) => !below.includes("/"));
  const nested = near.filter((file) => file.endsWith("/package.json"));
  const proxies = nested.map(dirname).filter((below) => {
    const { main, types, typings } = entries.files.manifest(join(dir, below)) ?? {};
    return !entries.target.local && (main ?? types ?? typings);
  });
  return [
    ...mapped.filter((key) => !key.includes("*") && key !== "."),
    ...proxies,
    ...(entries.target.local ? [] : topModules(near, manifest)),
  ];
}

function blockSubpaths(entries: EntryPoints, root: string): string[] {
  const text = entries.files.readFile(root) ?? "";
  const referenced = [...text.matchAll(/^\/\/\/ <reference path=["']([^"']+)/gm)].map(([, path]) =>
    entries.files.readFile(join(dirname(root), path!)),
  );
  const names = [...[text, ...referenced].join("\n").matchAll(/^declare module ["']([^"'*]+)["']/gm)].map(
    ([, name]) => name!,
  );
  const prefix = `${entries.target.name}/`;
  return names.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
}

/** A library's modules include its hand-written declarations, and not the programs that are kept beside it. */
function sourceModules(entries: EntryPoints, dir: string, isApplication: boolean): string[] {
  const found = sourceFiles(dir, "s", entries.files);
  const modules = found.filter(
    (file) => (SOURCE_FILE.test(file) || COMPONENT_FILE.test(file)) && !NOT_A_MODULE.test(file),
  );
  const code = modules.filter((file) => !DECLARATION_FILE.test(file));
  if (isApplication) return code;
  const stems = new Set(code.map(stemOf));
  const isHandWritten = (file: string): boolean => file.startsWith("src/") && !stems.has(stemOf(file));
  return modules.filter(
    (file) => !BESIDE_A_LIBRARY.test(file) && (!DECLARATION_FILE.test(file) || isHandWritten(file)),
  );
}

function mainOf(hasRoot: boolean, subpaths: string[], explicit: Set<string>): string[] {
  if (!hasRoot) return subpaths;
  const named = subpaths.filter((subpath) => explicit.has(subpath));
  // Hundreds of subpaths are mostly the root's exports again, one to a file.
  return named.length <= MOST_MAIN_SUBPATHS ? named : [];
}

/** Beside `./esm/*.js` for one condition, `./*.js` for another is not meant to match `esm/button` too. */
function isOwnMatch(text: string, pattern: string, patterns: string[]): boolean {
  const start = pattern.slice(0, pattern.indexOf("*"));
  return !patterns.some((other) => {
    const folder = other.slice(0, other.lastIndexOf("/", other.indexOf("*")) + 1);
    return folder.length > start.length && (start + text).startsWith(folder);
  });
}

function matchedSubpaths(entries: EntryPoints, folder: string, key: string, value: unknown): string[] {
  // `"./*": "./*"` opens every file, as having no exports map does, and marks none as a module.
  if (value === "./*") return [];
  const leaves = leavesOf(value).filter((leaf) => leaf.includes("*"));
  // Where a pattern names the types, asking the compiler about each untyped file beside them would take minutes.
  const namesTypes = !entries.target.local && leaves.some((leaf) => DECLARATION_FILE.test(leaf));
  const wanted = namesTypes ? TYPESCRIPT_FILE : SOURCE_FILE;
  const patterns = uniqueBy(leaves, stemOf);
  const matches = (pattern: string): string[] =>
    wildcardValues(entries, folder, pattern, wanted).filter((text) => isOwnMatch(text, pattern, patterns));
  return patterns.flatMap(matches).map((text) => key.replace("*", () => text));
}

/** The subpaths that the manifest in `folder` names one by one, and those that its patterns match. */
function offeredBy(entries: EntryPoints, folder: string | undefined): { named: string[]; matched: string[] } {
  const manifest = folder && entries.files.manifest(folder);
  if (!folder || !manifest) return { named: [], matched: [] };
  if (manifest.exports === undefined) return { named: markedSubpaths(entries, folder, manifest), matched: [] };
  const all = exportsByKey(manifest);
  return {
    named: all.map(([key]) => key).filter((key) => !key.includes("*")),
    matched: all.flatMap(([key, value]) => (key.includes("*") ? matchedSubpaths(entries, folder, key, value) : [])),
  };
}

/** The subpaths that a package offers. */
export function readLayout(entries: EntryPoints): Layout {
  const { dir, typesDir, local } = entries.target;
  const offered = [dir, typesDir].map((folder) => offeredBy(entries, folder));
  const named = offered.flatMap((each) => each.named);
  const matched = offered.flatMap((each) => each.matched);
  const root = entries.find("");
  const blocks = root && DECLARATION_FILE.test(root.file) ? blockSubpaths(entries, root.file) : [];
  const found = [...new Set([...named, ...matched])].flatMap((subpath) => {
    const entry = subpath && !subpath.endsWith("/") ? entries.find(subpath) : undefined;
    // Beside typed modules, one without types is an implementation detail or a build for another platform.
    const isDetail = entry?.origin === "javascript" && root?.origin !== "javascript" && !named.includes(subpath);
    return entry && !isDetail ? [{ subpath, file: entry.file, origin: entry.origin }] : [];
  });
  // `x`, `x.js` and `x/index` are one module.
  const spellingOf = ({ subpath, file }: { subpath: string; file: string }): string =>
    `${stemOf(subpath).replace(/(?:^|\/)index$/, "")} ${stemOf(posix(relative(dir ?? "", file)))}`;
  const all = [
    ...(root ? [{ subpath: "", file: root.file }] : []),
    ...found.sort((a, b) => Number(SOURCE_FILE.test(a.subpath)) - Number(SOURCE_FILE.test(b.subpath))),
  ];
  const subpaths = [...new Set([...uniqueBy(all, spellingOf).map(({ subpath }) => subpath), ...blocks])].filter(
    Boolean,
  );
  const explicit = new Set([...named, ...blocks]);
  // Beside a typed root, an untyped module such as a command's code is not for users' imports, and takes seconds to read.
  for (const { subpath, origin } of found)
    if (origin === "javascript" && root?.origin !== "javascript" && !blocks.includes(subpath)) explicit.delete(subpath);
  const isApplication =
    local === true &&
    subpaths.length === 0 &&
    !/\bexports?\b|\bdeclare\b/.test((root && entries.files.readFile(root.file)) ?? "");
  return {
    subpaths,
    main: mainOf(root !== undefined, subpaths, explicit),
    sources: local && dir ? sourceModules(entries, dir, isApplication) : [],
    isApplication,
  };
}
