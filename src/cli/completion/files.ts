import { join } from "node:path";
import { homeDir } from "../../store/cache-dir.js";
import { fromWorkingFolder } from "../../util/environment.js";
import { isDirectory, listDirectory } from "../../util/files.js";
import type { Candidate } from "./candidate.js";

/** The shell has not yet expanded the words of a line that is being typed. */
export function withHome(path: string): string {
  return path.startsWith("~/") ? join(homeDir(), path.slice(2)) : path;
}

/** The folders beside a half-typed path, and the files whose names are `wanted`. */
export function fileCandidates(typed: string, wanted: RegExp): Candidate[] {
  const folder = typed.slice(0, typed.lastIndexOf("/") + 1);
  const dir = fromWorkingFolder(withHome(folder));
  const showsHidden = typed.startsWith(".", folder.length);
  return listDirectory(dir).flatMap(({ name }) => {
    if (name.startsWith(".") && !showsHidden) return [];
    if (isDirectory(join(dir, name))) return [{ word: `${folder}${name}/`, isOpen: true }];
    return wanted.test(name) ? [{ word: folder + name, isOpen: name !== "package.json" }] : [];
  });
}
