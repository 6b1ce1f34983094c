import { dirname, join } from "node:path";
import ts from "typescript";
import { cached } from "../util/collections.js";
import { posix, readText } from "../util/files.js";
import type { EntryPoints } from "./entries/entry-points.js";
import { ImportResolver } from "./entries/import-resolver.js";
import { isOwnFile, LIB_DIR } from "./tracked-files.js";

const ECMASCRIPT = "lib.esnext.d.ts";
const WEB = "lib.dom.d.ts";

/** Our own lib files are the same in every job, so a worker parses them once. */
const ownFiles = new Map<string, ts.SourceFile | undefined>();
/** One query often needs two indexes of the same files. */
let lastParsed = new Map<string, ts.SourceFile | undefined>();
let webGlobals: Set<string> | undefined;

export function parseFile(
  file: string,
  text: string,
  options: ts.CreateSourceFileOptions = { languageVersion: ts.ScriptTarget.ESNext },
): ts.SourceFile {
  // TypeDoc parses the comments; the compiler needs them only for the types in JavaScript.
  return ts.createSourceFile(file, text, { ...options, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo }, true);
}

function extensionOf(file: string): string {
  return /(?:\.d)?\.[cm]?ts$|\.\w+$/.exec(file)?.[0] ?? ".js";
}

/** `mayAugment` decides whether a `declare module` block in one file takes effect on another. */
function createHost(
  entries: EntryPoints,
  resolver: ImportResolver,
  mayAugment: (from: string, to: string) => boolean,
): ts.CompilerHost {
  const { files } = entries;
  const parsed = new Map<string, ts.SourceFile | undefined>();
  const earlier = lastParsed;
  lastParsed = parsed;
  const resolved = new Map<ts.Node, ts.ResolvedModuleWithFailedLookupLocations>();
  return {
    fileExists: files.fileExists,
    directoryExists: files.directoryExists,
    readFile: files.readFile,
    realpath: files.realpath,
    writeFile: () => {},
    getCurrentDirectory: () => posix(entries.target.dir ?? entries.target.typesDir ?? LIB_DIR),
    getCanonicalFileName: (name) => (ts.sys.useCaseSensitiveFileNames ? name : name.toLowerCase()),
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getNewLine: () => "\n",
    getDefaultLibLocation: () => LIB_DIR,
    getDefaultLibFileName: () => `${LIB_DIR}/${ECMASCRIPT}`,
    getSourceFile: (file, options) =>
      cached(isOwnFile(file) ? ownFiles : parsed, file, () => {
        const text = files.readFile(file);
        if (text === undefined) return undefined;
        return earlier.get(file)?.text === text
          ? earlier.get(file)
          : parseFile(file, text, options as ts.CreateSourceFileOptions);
      }),
    resolveModuleNameLiterals: (literals, importer, _reference, options, file) =>
      literals.map((literal) =>
        cached(resolved, literal, () => {
          const format = literal.pos < 0 ? undefined : ts.getModeForUsageLocation(file, literal, options);
          const path = resolver.resolve(literal.text, importer, format);
          const isBarred =
            path && literal.parent && ts.isModuleDeclaration(literal.parent) && !mayAugment(importer, path);
          const found = isBarred ? undefined : path;
          return { resolvedModule: found ? { resolvedFileName: found, extension: extensionOf(found) } : undefined };
        }),
      ),
    resolveTypeReferenceDirectiveReferences: (references, importer, _reference, options) =>
      references.map((reference) => {
        const name = typeof reference === "string" ? reference : reference.fileName;
        if (name !== "node") return ts.resolveTypeReferenceDirective(name, importer, options, files);
        resolver.needsNode = true;
        return { resolvedTypeReferenceDirective: undefined };
      }),
  };
}

/** The names that a file's types build on without declaring or importing them. */
function globalBases(file: ts.SourceFile): string[] {
  const used = new Set<string>();
  const declared = new Set<string>();
  const noteBase = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) used.add(node.text);
    else if (!ts.isTypeLiteralNode(node) && !ts.isFunctionTypeNode(node) && !ts.isUnionTypeNode(node)) {
      node.forEachChild(noteBase);
    }
  };
  const visit = (node: ts.Node): void => {
    if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) node.heritageClauses?.forEach(noteBase);
    else if (ts.isTypeAliasDeclaration(node)) noteBase(node.type);
    else if (ts.isVariableStatement(node) || ts.isFunctionLike(node)) return;
    else if (!ts.isImportSpecifier(node)) return void node.forEachChild(visit);
    if (node.name) declared.add(node.name.text);
  };
  file.forEachChild(visit);
  return [...used].filter((name) => !declared.has(name));
}

export function isWebGlobal(name: string): boolean {
  const declarations = (): string => readText(`${LIB_DIR}/${WEB}`) ?? "";
  webGlobals ??= new Set(declarations().match(/(?<=^(?:interface|type|declare var) )\w+/gm));
  return webGlobals.has(name);
}

/** Settings of a local package that bear on its types. */
function localSettings(entries: EntryPoints, root: string): { options: ts.CompilerOptions; ambient: string[] } {
  const config = entries.tsconfigs.owning(root);
  const { lib, types, typeRoots, strict, strictNullChecks, jsx, jsxImportSource, configFilePath } =
    config?.options ?? {};
  const options = { types, typeRoots, strict, strictNullChecks, jsx, jsxImportSource, configFilePath };
  return {
    options: {
      ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
      lib: [ECMASCRIPT, ...(lib ?? [WEB]).filter((name) => typeof name === "string")],
    },
    ambient: config ? entries.tsconfigs.ambientFiles(config, entries.target.dir ?? dirname(root)) : [],
  };
}

/** A program over `roots`. The web's and Node's types take half a second each, so they join only where needed. */
export function createProgram(entries: EntryPoints, roots: string[], fromSource: boolean): ts.Program {
  const { target } = entries;
  const resolver = new ImportResolver(entries);
  // A subpath such as a plugin may add to the first module, which then has those additions only where it is imported.
  let firstModule: ts.Program | undefined;
  const mayAugment = (from: string, to: string): boolean =>
    !firstModule ||
    firstModule.getSourceFile(from) !== undefined ||
    !(firstModule.getSourceFile(to) || roots.includes(from));
  const host = createHost(entries, resolver, mayAugment);
  const local = fromSource && roots[0] ? localSettings(entries, roots[0]) : undefined;
  const options: ts.CompilerOptions = {
    ...entries.options,
    target: ts.ScriptTarget.ESNext,
    lib: target.type === "globals" ? [ECMASCRIPT, WEB] : [ECMASCRIPT],
    types: [],
    strict: true,
    jsx: ts.JsxEmit.Preserve,
    noEmit: true,
    libReplacement: false,
    allowImportingTsExtensions: true,
    ...local?.options,
  };
  const rootNames = [...roots, ...(local?.ambient ?? [])];
  if (roots.length > 1 && !fromSource) firstModule = ts.createProgram({ rootNames: roots.slice(0, 1), options, host });
  const first = ts.createProgram({ rootNames, options, host });
  if (target.type === "globals" || target.type === "node" || entries.runtime) return first;

  const bases = first.getSourceFiles().flatMap((file) => (isOwnFile(file.fileName) ? [] : globalBases(file)));
  const needsNode = resolver.needsNode || fromSource || bases.includes("NodeJS") || bases.includes("Buffer");
  const needsWeb = !local && bases.some(isWebGlobal);
  if (!needsNode && !needsWeb) return first;
  return ts.createProgram({
    rootNames: needsNode ? [...rootNames, posix(join(target.nodeTypes, "index.d.ts"))] : rootNames,
    options: needsWeb ? { ...options, lib: [ECMASCRIPT, WEB] } : options,
    host,
  });
}
