import { dirname, join, relative, resolve } from "node:path";
import { failure, notFound } from "../../model/errors.js";
import { asFiles, folderPackage, type Package } from "../../resolve/project/package.js";
import { nearestPackage } from "../../resolve/project/project.js";
import { SOURCE_FILE } from "../../store/stamps.js";
import { isFile, posix, realPath } from "../../util/files.js";
import type { Session } from "../session.js";
import type { ModuleReading } from "../syntax.js";

const ENDINGS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".d.ts"];

/** The source file that a path stands for in an import: with its extension, without, or with the built one. */
function sourceFileAt(path: string): string | undefined {
  const stems = [path, path.replace(/\.[cm]?jsx?$/, ""), join(path, "index")];
  return [path, ...stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending))].find(
    (file) => SOURCE_FILE.test(file) && isFile(file),
  );
}

/** A local file, or a package's folder. */
export function locateFile(session: Session, readings: ModuleReading[]): [Package, ModuleReading[]] {
  const { project } = session;
  for (const { subpath, path } of readings) {
    const named = resolve(project.cwd, subpath);
    if (isFile(join(named, "package.json"))) return [folderPackage(realPath(named), project), [{ subpath: "", path }]];
    const file = sourceFileAt(named);
    if (!file) continue;
    const dir = nearestPackage(dirname(file))?.dir ?? dirname(file);
    return [asFiles(folderPackage(dir, project), project.cwd), [{ subpath: posix(relative(dir, file)), path }]];
  }
  const other = readings.find(({ subpath }) => isFile(resolve(project.cwd, subpath)));
  if (other)
    throw failure(
      `${other.subpath} is not a TypeScript or JavaScript file`,
      "Give a source file, or a package's folder.",
    );
  const meant = readings.find(({ subpath }) => subpath.endsWith(".json")) ?? readings[0]!;
  throw notFound(
    `no source file or package at ${meant.subpath}, from ${project.cwd}`,
    "Run tsgrox alone to list the project's modules.",
  );
}
