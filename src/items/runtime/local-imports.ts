import { join, relative } from "node:path";
import type { Host } from "../../compiler/host.js";
import type { Tsconfig } from "../../compiler/tsconfigs.js";
import type { Target } from "../../model/target.js";
import { groupBy, lowest } from "../../util/collections.js";
import { DECLARATION_FILE } from "../../util/file-kinds.js";
import { posix } from "../../util/files.js";
import { isRecord } from "../../util/manifest.js";

/** This many of a project's files tell its habits. */
const MOST_SAMPLED = 24;
const SPECIFIER = /\bfrom\s*["']([^"']+)["']/g;
const SCRIPT_ENDING = /(?:\.d)?\.([cm]?)[jt]sx?$/;
const OTHER_ENDING = /\.(?:css|json|svg|png|vue|svelte|astro|mdx?)$/;

type Ending = "none" | "script" | "source";

/** A name with one `*`, and the path with one `*` that it stands for. */
type Alias = [name: string, path: string];

function aliasesOf(config: Tsconfig, dir: string, files: Host): Alias[] {
  const imports = files.manifest(dir)?.imports;
  const mapped = Object.entries(isRecord(imports) ? imports : {}).flatMap(([name, path]): Alias[] =>
    typeof path === "string" && path.startsWith("./") ? [[name, posix(join(dir, path))]] : [],
  );
  const paths = Object.entries(config.aliases.paths).flatMap(([name, [path]]): Alias[] => (path ? [[name, path]] : []));
  return [...mapped, ...paths].filter(([name, path]) => /^.+\*$/.test(name) && path.includes("*"));
}

function sampledSpecifiers({ rootFiles }: Tsconfig, files: Host): string[] {
  const sources = rootFiles.filter((file) => !DECLARATION_FILE.test(file));
  const step = Math.ceil(sources.length / MOST_SAMPLED);
  const texts = sources.filter((_file, at) => at % step === 0).map((file) => files.readFile(file) ?? "");
  return texts.flatMap((text) => [...text.matchAll(SPECIFIER)].map(([, specifier]) => specifier!));
}

function endingOf(specifier: string): Ending {
  if (/\.[cm]?tsx?$/.test(specifier)) return "source";
  return /\.[cm]?jsx?$/.test(specifier) ? "script" : "none";
}

function withEnding(file: string, ending: Ending): string {
  const [, format] = SCRIPT_ENDING.exec(file) ?? [];
  if (format === undefined || (ending === "source" && !DECLARATION_FILE.test(file))) return file;
  // No resolver adds `.mjs` or `.cjs` to a name.
  if (ending !== "none" || format) return file.replace(SCRIPT_ENDING, `.${format}js`);
  return file.replace(SCRIPT_ENDING, "");
}

/** The specifier that an alias gives a file. An ending in its path is no part of the specifier. */
function byAlias([name, path]: Alias, file: string, ending: Ending): string | undefined {
  const [before = "", after = ""] = path.split("*");
  const spelled = after
    ? [file, withEnding(file, "script")].find((each) => each.endsWith(after))
    : withEnding(file, ending);
  if (!spelled?.startsWith(before)) return undefined;
  return name.replace("*", () => spelled.slice(before.length, spelled.length - after.length));
}

/**
 * How a project's own code would import one of its files: by the alias and with the ending that it uses for others.
 * Without an alias it is a path from the package's folder.
 */
export function localSpecifier(target: Target, subpath: string, files: Host): string | undefined {
  const dir = target.dir!;
  const file = posix(join(dir, subpath));
  const config = files.configs.owning(file);
  if (!config) return undefined;
  const aliases = aliasesOf(config, dir, files);
  const isBy = ([name]: Alias, specifier: string): boolean => specifier.startsWith(name.slice(0, -1));
  const own = sampledSpecifiers(config, files).filter(
    (each) => !OTHER_ENDING.test(each) && (each.startsWith(".") || aliases.some((alias) => isBy(alias, each))),
  );
  const [usual] = lowest([...groupBy(own, endingOf)], ([, same]) => -same.length);
  const ending = usual?.[0] ?? (target.conditions.includes("require") ? "none" : "script");
  // The compiler leaves `paths` as they are, so only their use shows that something resolves them at run time.
  const used = aliases.filter((alias) => own.some((each) => isBy(alias, each)));
  const named = used.flatMap((alias) => byAlias(alias, file, ending) ?? []);
  return lowest(named, ({ length }) => length)[0] ?? `./${withEnding(posix(relative(dir, file)), ending)}`;
}
