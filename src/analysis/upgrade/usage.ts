import type { Host } from "../../compiler/host.js";
import type { UsageJob } from "../../model/upgrade.js";
import { specifiersIn } from "../../syntax/specifiers.js";
import { installedRoot } from "../../util/files.js";
import { describedName, splitSpecifier } from "../../util/manifest.js";
import { filesRead, Loader, readMember, unitsOf } from "./programs.js";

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
  const units = unitsOf(members, files);
  // Reading a tsconfig looks at the installed TypeScript, which is no use of that by the code.
  const ofConfigs = new Set(files.stamps.keys());
  const loader = new Loader(job.target, files);
  try {
    const loaded = units.flatMap((unit) =>
      packagesAmong(filesRead(loader.load(unit, {})).filter((file) => !ofConfigs.has(`f${file}`))),
    );
    return [...new Set([...specifiers.map((specifier) => splitSpecifier(specifier)[0]), ...loaded])];
  } finally {
    loader.dispose();
  }
}
