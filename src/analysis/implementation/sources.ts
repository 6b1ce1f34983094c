import { dirname, join, resolve } from "node:path";
import {
  AnyMap,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  sourceContentFor,
  type TraceMap,
} from "@jridgewell/trace-mapping";
import type ts from "typescript";
import { parseFile } from "../../items/javascript/syntax.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { cached } from "../../util/collections.js";
import { DECLARATION_FILE, SOURCE_FILE } from "../../util/file-kinds.js";
import { installedRoot, isInside, posix } from "../../util/files.js";
import { type Definition, definitionsIn } from "./definitions.js";

/** Parses files, and the originals that their source maps lead to, once each. */
export class Sources {
  private readonly parsed = new Map<string, ts.SourceFile | undefined>();
  private readonly maps = new Map<string, TraceMap | undefined>();
  private readonly originals = new Set<ts.SourceFile>();
  private readonly tables = new Map<ts.SourceFile, Map<string, Definition[]>>();

  constructor(private readonly files: TrackedFiles) {}

  file(path: string, embedded?: string): ts.SourceFile | undefined {
    return cached(this.parsed, embedded ? `${path}?mapped` : path, () => {
      const text = embedded?.replace(/\r\n?/g, "\n") ?? this.files.readFile(path);
      return text === undefined ? undefined : parseFile(posix(path), text);
    });
  }

  definitions(file: ts.SourceFile, name: string): Definition[] {
    return this.table(file).get(name) ?? [];
  }

  /** Whether a file gives members to the instances of something, which is then a class. */
  hasInstances(file: ts.SourceFile, name: string | undefined): boolean {
    const all = [...this.table(file).values()].flat();
    return all.some(({ owner }) => owner?.side === "instance" && owner.name === name);
  }

  isOriginal(file: ts.SourceFile): boolean {
    return this.originals.has(file);
  }

  /** The author's file and line behind a position in a built file. Lines count from one, columns from zero. */
  original(built: ts.SourceFile, line: number, column: number): { file: ts.SourceFile; line: number } | undefined {
    const map = cached(this.maps, built.fileName, () => this.readMap(built));
    const position = map && originalPositionFor(map, { line, column, bias: LEAST_UPPER_BOUND });
    if (!map || !position?.source || !SOURCE_FILE.test(position.source) || DECLARATION_FILE.test(position.source))
      return undefined;
    // Bundlers put a scheme in front, as in `webpack://name/src/a.ts`.
    const source = position.source.replace(/^\w+:\/\/[^/]*\//, "");
    const content = sourceContentFor(map, position.source) ?? undefined;
    // A map tells where its source lay in the author's repository, which may be above the published folder.
    const root = installedRoot(built.fileName);
    const path = resolve(dirname(built.fileName), source);
    const isAbove = content && root && !isInside(root, path);
    const file = this.file(isAbove ? join(root, source.replace(/^(?:\.*\/)+/, "")) : path, content);
    if (file) this.originals.add(file);
    return file && { file, line: position.line };
  }

  private table(file: ts.SourceFile): Map<string, Definition[]> {
    return cached(this.tables, file, () => definitionsIn(file));
  }

  private readMap({ fileName, text }: ts.SourceFile): TraceMap | undefined {
    const url = /^\/\/[#@] sourceMappingURL=(\S+)/.exec(
      text.slice(text.lastIndexOf("sourceMappingURL=") - "//# ".length),
    )?.[1];
    try {
      const inline = url && /^data:.*?;base64,(.*)/.exec(url)?.[1];
      const json = inline
        ? Buffer.from(inline, "base64").toString()
        : this.files.readFile(url ? resolve(dirname(fileName), decodeURI(url)) : `${fileName}.map`);
      return json ? new AnyMap(json) : undefined;
    } catch {
      // A broken map leaves the built file to be shown.
      return undefined;
    }
  }
}
