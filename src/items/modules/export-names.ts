import { dirname } from "node:path";
import { Disk } from "../../compiler/disk.js";
import type { EntryPoints } from "../../compiler/entry-points.js";
import { ImportResolver } from "../../compiler/import-resolver.js";
import { identifiersIn } from "../../model/describe.js";
import type { ExportNames, NamesJob } from "../../model/job.js";
import { declareComponent } from "../../syntax/component-file.js";
import { referencedPathsIn, specifiersIn, withoutComments } from "../../syntax/specifiers.js";
import { cached } from "../../util/collections.js";
import { COMPONENT_FILE, DECLARATION_FILE, JAVASCRIPT_FILE } from "../../util/file-kinds.js";

interface Outline {
  names: string[];
  /** Files whose names this one passes on. */
  passed: string[];
}

const KEYWORD = "(?:const enum|const|let|var|function\\s*\\*?|class|interface|type|enum|namespace|module|import)";
const MODIFIERS = "(?:(?:declare|default|abstract|async)\\s+)*";
const DECLARED = new RegExp(`\\b${KEYWORD}\\s+([^\\s(<:=;,{[]+)`, "g");
const EXPORTED = new RegExp(`\\bexport\\s+${MODIFIERS}${KEYWORD}\\s+([^\\s(<:=;,{[]+)`, "g");
/** A declaration file exports what it does not mark too, and declares the name of its default export. */
const AT_TOP = new RegExp(`(?:^|\\bdeclare\\s+)${MODIFIERS}${KEYWORD}\\s+([^\\s(<:=;,{[]+)`, "gm");
const EXPORT_LIST =
  /\bexport\s+(?:type\s+)?(?:(?:const|let|var)\s*)?[{[]([^{}]*)[}\]]|\bmodule\.exports\s*=\s*\{([^{}]*)\}/g;
const SINGLE_EXPORT = /\bexport\s+(?:type\s+)?(?:\*\s*as|default)\s+([\w$]+)/g;
const LATER_DECLARATOR = /^export\s+(?:declare\s+)?(?:const|let|var)\s.*/gm;
const STAR = /\bexport\s+(?:type\s+)?\*\s*from\s*["']([^"']+)/g;
const MEMBER =
  /(?:^|[;{},])[ \t]*(?:(?:readonly|static|get|set|async|private|protected|public|abstract)\s+)*["']?([\w$]+)["']?\??\s*[(:<=]/gm;
const ASSIGNED = /\.([\w$]+)\s*=[^=]|\b(?:defineProperty|defineGetter)\([\w$.]+,\s*["']([\w$]+)/g;
const TYPEDEF = /@typedef\s+(?:\{.*\}\s*)?([\w$]+)|@callback\s+([\w$]+)/g;
/** A file this short that hands on another package does nothing else. */
const LONGEST_RELAY = 500;

function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match[1] ?? match[2]!);
}

/** In `a as b` the name is `b`, unless that is `default`. */
function listedNames(list: string): string[] {
  return identifiersIn(list.replace(/[\w$]+\s+as\s+(?!default\b)|\btype\s+(?=[\w$])/g, ""));
}

function exportedNames(code: string, file: string): string[] {
  const declarators = (code.match(LATER_DECLARATOR) ?? []).flatMap((line) => captures(line, /,\s*([\w$]+)\s*[:=]/g));
  const inGlobalBlocks = code.includes("declare global")
    ? captures(code.slice(code.indexOf("declare global")), DECLARED)
    : [];
  return [
    ...captures(code, EXPORTED),
    ...(DECLARATION_FILE.test(file) ? captures(code, AT_TOP) : []),
    ...captures(code, EXPORT_LIST).flatMap(listedNames),
    ...captures(code, SINGLE_EXPORT),
    ...declarators,
    ...inGlobalBlocks,
  ];
}

/**
 * Reads names from text alone, at a small part of the compiler's cost, to tell which modules are worth asking it about.
 * It may give names that are no exports, and must miss none that are.
 */
class NameScanner {
  private readonly outlines = new Map<string, Outline>();
  private readonly resolver: ImportResolver;

  constructor(
    private readonly entries: EntryPoints,
    private readonly deep: boolean,
  ) {
    this.resolver = new ImportResolver(entries, new Disk(entries.files));
  }

  namesOf(entry: string): Set<string> {
    const files = new Set([entry]);
    const names = new Set<string>();
    for (const file of files) {
      const outline = cached(this.outlines, file, () => this.outline(file));
      for (const name of outline.names) names.add(name.replace(/(?<=.)\$\d+$/, ""));
      for (const other of outline.passed) files.add(other);
    }
    return names;
  }

  private outline(file: string): Outline {
    const { files, target } = this.entries;
    const text = COMPONENT_FILE.test(file) ? declareComponent(file, files).text : (files.readFile(file) ?? "");
    const code = withoutComments(text);
    const follow = (specifiers: string[]): string[] =>
      specifiers.flatMap((specifier) => this.resolver.resolve(specifier, dirname(file)) ?? []);
    const names = [...exportedNames(code, file), ...(JAVASCRIPT_FILE.test(file) ? captures(text, TYPEDEF) : [])];
    const passed = [...captures(code, STAR), ...referencedPathsIn(code).map((path) => `./${path}`)];

    // Text cannot tell the exports of `export =`, CommonJS, blocks or globals, so there every declared name counts.
    const hasOwnBlock = captures(code, /\bdeclare module ["']([^"']+)/g).some(
      (name) => name.startsWith(".") || name.startsWith(target.name),
    );
    const isPlainModule = /(?:^|[;}])\s*export\b/m.test(code) && !/\bexport\s*=/.test(code) && !hasOwnBlock;
    if (isPlainModule && !this.deep) return { names, passed: follow(passed) };
    const isRelay = !this.deep && code.length < LONGEST_RELAY;
    // Each file of a local package is a module of its own.
    const imported =
      target.type === "files" && isPlainModule
        ? []
        : specifiersIn(text).filter((name) => name.startsWith(".") || isRelay);
    const inner = [DECLARED, MEMBER, ASSIGNED].flatMap((pattern) => captures(code, pattern));
    return { names: [...new Set([...names, ...inner])], passed: follow([...passed, ...imported]) };
  }
}

export function readExportNames(job: NamesJob, entries: EntryPoints): ExportNames {
  const scanner = new NameScanner(entries, job.deep);
  const found = job.subpaths.flatMap((subpath) => {
    const entry = entries.find(subpath) ?? (subpath && job.target.type === "package" ? entries.find("") : undefined);
    return entry ? [[subpath, ` ${[...scanner.namesOf(entry.file)].join(" ")} `]] : [];
  });
  return Object.fromEntries(found);
}
