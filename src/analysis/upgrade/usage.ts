import type { Host } from "../../compiler/host.js";
import type { UsageJob } from "../../model/upgrade.js";
import { specifiersIn } from "../../syntax/specifiers.js";
import { installedRoot } from "../../util/files.js";
import { describedName, splitSpecifier } from "../../util/manifest.js";
import { Loader, readMember, unitsOf } from "./programs.js";

/** The compiler reads the manifest of each package that it looks into, typed or not. */
function packagesAmong(read: string[]): string[] {
  const roots = read.flatMap((file) => (file.endsWith("/package.json") && installedRoot(file)) || []);
  return roots.map((root) => describedName(root.split("/node_modules/").at(-1)!));
}

/** The packages that a project's files import or its programs load. An upgrade of any other cannot touch its code. */
export function usedPackages(job: UsageJob, files: Host): string[] {
  const members = job.members.map((dir) => readMember(dir, files));
  const specifiers = members.flatMap(({ sources }) =>
    sources.flatMap((file) => specifiersIn(files.readFile(file) ?? "")),
  );
  const loader = new Loader(files);
  try {
    const loaded = unitsOf(members).flatMap(({ config }) => packagesAmong(loader.load(config, {}).read));
    return [...new Set([...specifiers.map((specifier) => splitSpecifier(specifier)[0]), ...loaded])];
  } finally {
    loader.dispose();
  }
}
