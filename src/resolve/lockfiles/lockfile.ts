import { join, relative } from "node:path";
import { parse as parseJsonc } from "jsonc-parser";
import { firstDefined } from "../../util/collections.js";
import { ancestors, posix, readText } from "../../util/files.js";
import { parseYaml } from "../project/workspace.js";

interface Wanted {
  name: string;
  range: string;
  /** The project's folder, relative to the lockfile's. */
  below: string;
  file: string;
}

type Versions = Record<string, string | { version?: string } | undefined>;
type PnpmImporter = Partial<Record<"dependencies" | "devDependencies" | "optionalDependencies", Versions>>;

function versionIn(entry: Versions[string]): string | undefined {
  return typeof entry === "string" ? entry : entry?.version;
}

function fromNpm(text: string, { name, below }: Wanted): string | undefined {
  const lock = parseJsonc(text) as { packages?: Versions; dependencies?: Versions } | undefined;
  const keys = ancestors(below).map((dir) => posix(join(dir, "node_modules", name)));
  return firstDefined(keys, (key) => versionIn(lock?.packages?.[key])) ?? versionIn(lock?.dependencies?.[name]);
}

function fromPnpm(text: string, { name, below, file }: Wanted): string | undefined {
  const lock = parseYaml(text, file) as (PnpmImporter & { importers?: Record<string, PnpmImporter> }) | undefined;
  const { dependencies, devDependencies, optionalDependencies } = lock?.importers?.[below] ?? lock ?? {};
  // Peers follow in brackets, or after an underscore in older formats.
  return versionIn({ ...optionalDependencies, ...devDependencies, ...dependencies }[name])?.replace(
    /\(.*|(?<=\d)_.*/,
    "",
  );
}

/** Yarn 1's format is not YAML, but it shares this much with its successor's. */
function fromYarn(text: string, { name, range }: Wanted): string | undefined {
  const block = text.split(/\n(?=\S)/).find((candidate) => {
    const keys = candidate.split("\n", 1)[0]!.replace(/"|:$/g, "").split(/,\s*/);
    return keys.includes(`${name}@${range}`) || keys.includes(`${name}@npm:${range}`);
  });
  return /^\s+version:? "?([^"\s]+)/m.exec(block ?? "")?.[1];
}

function fromBun(text: string, { name, below }: Wanted): string | undefined {
  const lock = parseJsonc(text) as
    | { workspaces?: Record<string, { name?: string }>; packages?: Record<string, string[]> }
    | undefined;
  return (lock?.packages?.[`${lock.workspaces?.[below]?.name}/${name}`] ?? lock?.packages?.[name])?.[0];
}

const READERS = Object.entries({
  "npm-shrinkwrap.json": fromNpm,
  "package-lock.json": fromNpm,
  "pnpm-lock.yaml": fromPnpm,
  "yarn.lock": fromYarn,
  "bun.lock": fromBun,
});

/** The version at which the nearest lockfile holds a direct dependency. */
export function lockedVersion(
  projectDir: string,
  name: string,
  range: string,
): { version: string; lockfile: string } | undefined {
  return firstDefined(ancestors(projectDir), (dir) =>
    firstDefined(READERS, ([lockfile, read]) => {
      const file = join(dir, lockfile);
      const text = readText(file);
      const locked = text && read(text, { name, range, below: posix(relative(dir, projectDir)) || ".", file });
      // An alias is locked as `other@1.2.3`.
      const version = /(?:^|[@/])(\d+\.\d+\.\d+[\w.+-]*)$/.exec(locked ?? "")?.[1];
      return version ? { version, lockfile } : undefined;
    }),
  );
}
