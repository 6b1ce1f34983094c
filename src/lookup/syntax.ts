import { quoteName } from "../model/describe.js";
import { failure } from "../model/errors.js";
import { isPackageName } from "../util/manifest.js";

/** One way to part a module from the symbol path below it. */
export interface ModuleReading {
  subpath: string;
  path: string[];
}

/** One way to read a query as a package and what follows. Dots alone do not say where a name ends. */
export interface Reading {
  name: string;
  version?: string;
  modules: ModuleReading[];
}

export type Query =
  | { type: "current" }
  | { type: "file"; modules: ModuleReading[] }
  | { type: "node"; modules: ModuleReading[] }
  | {
      type: "named";
      /** Shortest name first. */
      readings: Reading[];
      /** The query as a bare symbol path, where it can be one. */
      words?: string[];
      /** With `npm:`. */
      registry: boolean;
      /** With `::`, which makes the last reading the meant one. */
      settled: boolean;
    };

export type NamedQuery = Extract<Query, { type: "named" }>;

const FORM = "A query is package[@version][/subpath][.Symbol[.member]]; see tsgrox --help.";
const QUOTED = /"(?:\\.|[^"\\])*"|'[^']*'/.source;
const SEGMENT = new RegExp(
  `(?:\\.|::|#|(?=\\[))(?:(${QUOTED})|\\[(${QUOTED})\\]|(\\[[\\w$.]+\\]|#?[^\\s.:#"'()<>[\\]{}/\\\\@,;=*|&!?]+))`,
  "y",
);
const FILE = /^(?:\.{1,2}(?:[\\/]|::|$)|[\\/]|[A-Za-z]:[\\/])/;
const NAME_VERSION_SUBPATH = /^((?:@[^/@]*\/)?[^/@]*)(?:@([^/]*))?(?:\/(.*))?$/s;
const EXTENSION = /^(?:d|[cm]?[jt]sx?)$/;

// Most queries are of these forms, which spare a warm query the compiling of the general patterns.
const PLAIN_QUERY = /^[\w$@/.-]*[\w$]$/;
const PLAIN_SEGMENTS = /^(?:\.[\w$-]+)*$/;

/** Drops what people type around a name in code: calls, type arguments, `?.`, `new`, a trailing dot or slash. */
export function withoutCode(text: string): string {
  if (PLAIN_QUERY.test(text)) return text;
  const held: string[] = [];
  let bare = text
    .replace(/^(["'`])([^"'`]*)\1$/, "$2")
    .replace(new RegExp(QUOTED, "g"), (quoted) => `\0${held.push(quoted) - 1}\0`);
  bare = bare.replace(/^(?:new|await|typeof)\s+/, "").replaceAll("=>", "");
  for (let before = ""; before !== bare; ) {
    before = bare;
    bare = bare.replace(/\([^()]*\)|(?<=[^@\s|])<[^<>]*>|\[\]/g, "");
  }
  bare = bare.replace(/[?!]\./g, ".").replace(/(?<=[^./])[./;#]+$/, "");
  return bare.replace(/\0(\d+)\0/g, (_all, at) => held[Number(at)] ?? "");
}

/** Reads `.a::b#c."d.e".[Symbol.f]` as names. */
function segmentsOf(tail: string, query: string): string[] {
  if (PLAIN_SEGMENTS.test(tail)) return tail.split(".").slice(1);
  const names: string[] = [];
  const text = tail.replace(/::$/, "");
  for (SEGMENT.lastIndex = 0; SEGMENT.lastIndex < text.length; ) {
    const rest = text.slice(SEGMENT.lastIndex);
    const [, dotted, indexed, plain] = SEGMENT.exec(text) ?? [];
    const quoted = dotted ?? indexed;
    try {
      const name = quoted?.startsWith('"') ? JSON.parse(quoted) : (quoted?.slice(1, -1) ?? plain?.normalize());
      if (name === undefined) throw new SyntaxError();
      names.push(name);
    } catch {
      throw failure(`cannot read the query "${query}" from "${rest}" on`, FORM);
    }
  }
  return names;
}

/** Each dot in a subpath's last part may begin the symbol. An extension is taken for one first. */
function moduleReadings(subpath: string, path: string[], settled: boolean): ModuleReading[] {
  const start = subpath.lastIndexOf("/") + 1;
  const parts = subpath.slice(start).split(/(?<=[^.])\./);
  const readings = parts.map((_part, at) => ({
    subpath: subpath.slice(0, start) + parts.slice(0, at + 1).join("."),
    path: [...parts.slice(at + 1), ...path],
  }));
  const splitsExtension = (at: number): boolean => EXTENSION.test(parts[at + 1] ?? "");
  const ordered = [
    ...readings.filter((_each, at) => !splitsExtension(at)),
    ...readings.filter((_each, at) => splitsExtension(at)),
  ];
  return settled ? [...new Set([readings.at(-1)!, ...ordered])] : ordered;
}

function splitVersion(text: string): [version: string, path: string[]] {
  const parts = text.split(".");
  const goesOn = (part: string, at: number): boolean =>
    /^\d/.test(part) || (/^[xX*](?:$|[\s|-])/.test(part) && /[\dxX*]$/.test(parts[at - 1]!) && at % 3 !== 0);
  const end = parts.findIndex((part, at) => at > 0 && !goesOn(part, at));
  return end < 0 ? [text, []] : [parts.slice(0, end).join("."), parts.slice(end)];
}

type NameFlags = Pick<NamedQuery, "registry" | "settled">;

function wordsOf(text: string, query: string): string[] {
  return segmentsOf(text ? `.${text}` : "", query);
}

/** With no version and no subpath, each dot may end the package's name, and the whole may be a symbol. */
function dottedQuery(name: string, path: string[], flags: NameFlags, query: string): Query | undefined {
  const scope = /^@[^/]*\//.exec(name)?.[0] ?? "";
  const parts = wordsOf(name.slice(scope.length), query);
  const readings = parts
    .map((_part, at) => ({
      name: scope + parts.slice(0, at + 1).join("."),
      modules: [{ subpath: "", path: [...parts.slice(at + 1), ...path] }],
    }))
    .filter((reading) => isPackageName(reading.name));
  const isBare = !scope && !flags.registry && parts.length > 0;
  if (!isBare && readings.length === 0) return undefined;
  return { type: "named", readings, words: isBare ? [...parts, ...path] : undefined, ...flags };
}

function isPlainSubpath(subpath: string): boolean {
  const isOdd = (part: string): boolean => part === "" || part === "." || part.startsWith("..");
  return !subpath.includes("\\") && !subpath.split("/").some(isOdd);
}

function namedQuery(head: string, path: string[], flags: NameFlags, query: string): Query {
  const [, name = "", versioned, subpath] = NAME_VERSION_SUBPATH.exec(head) ?? [];
  const dotted = versioned === undefined && subpath === undefined && dottedQuery(name, path, flags, query);
  if (dotted) return dotted;
  if (!isPackageName(name)) throw failure(`"${query}" does not start with a package name or a symbol`, FORM);
  if (versioned?.trim() === "") throw failure(`"${query}" has no version after its @`, FORM);
  if (subpath !== undefined) {
    if (!isPlainSubpath(subpath)) throw failure(`"${query}" has an empty or climbing part in its subpath`, FORM);
    const modules = moduleReadings(subpath, path, flags.settled);
    return { type: "named", readings: [{ name, version: versioned, modules }], ...flags };
  }
  // In `1.0.0-beta.next::a`, the `::` says where the version ends.
  const isAllVersion = versioned === undefined || (flags.settled && /[-+]/.test(versioned));
  const [version, below] = isAllVersion ? [versioned, []] : splitVersion(versioned);
  const modules = [{ subpath: "", path: [...wordsOf(below.join("."), query), ...path] }];
  return { type: "named", readings: [{ name, version, modules }], ...flags };
}

/** The ways to read a query as a path or an import specifier, and a symbol in it. */
export function specifierReadings(text: string, query: string = text): ModuleReading[] {
  // A folder may be called `(app)` or `[id]`, so only what follows the file's name is tidied.
  const [, file = "", tail = ""] = /^(.+?)((?:::|[.[]["']|#(?![^/\\]*[/\\])).*)?$/s.exec(text) ?? [];
  const path = pathAfter(tail, query);
  const slashed = file
    .replaceAll("\\", "/")
    .replace(/(?<=\.\w+)\(.*\)$/, "")
    .replace(/(?<=[^./])[./]$/, "");
  return moduleReadings(slashed, path, tail.startsWith("::"));
}

/** Whether a query is written as what an alias could stand for: with no scheme or version, and not as a path. */
export function mayBeAlias(query: string): boolean {
  return !FILE.test(query) && !/^(?:$|(?:node|npm):(?!:)|[^:"']+@)/.test(query);
}

/** Each name of a path may cost a question to the compiler, and each dot gives one more reading. */
const MOST = { characters: 2000, names: 32 };

export function checkQuery(query: string): void {
  if (query.length > MOST.characters)
    throw failure(`the query has ${query.length} characters, and the limit is ${MOST.characters}`, FORM);
  const names = query.replace(/\.\.?\//g, "").split(/\.+|::|#/).length;
  if (names > MOST.names)
    throw failure(`the query has ${names} names, and the limit is ${MOST.names}`, "Start from a nearer type.");
}

export function parseQuery(query: string): Query {
  const trimmed = query.trim();
  if (trimmed === "") return { type: "current" };
  if (FILE.test(trimmed)) return { type: "file", modules: specifierReadings(trimmed, query) };
  const [, scheme, head = "", tail = ""] =
    /^(node:(?!:)|npm:(?!:))?(.*?)((?:::|\.?["'[#]).*)?$/s.exec(withoutCode(trimmed)) ?? [];
  const path = segmentsOf(tail, query);
  const settled = tail.startsWith("::");
  if (scheme === "node:") return { type: "node", modules: moduleReadings(head, path, settled) };
  return namedQuery(head, path, { registry: scheme === "npm:", settled }, query);
}

/** The path in what follows a place, which starts with a dot or with `::`. */
export function pathAfter(tail: string, query: string): string[] {
  return segmentsOf(withoutCode(`x${tail}`).slice(1), query);
}

/** The inverse of parsing a symbol path. */
export function formatPath(path: string[]): string {
  return path.map(quoteName).join(".");
}
