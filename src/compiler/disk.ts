import { isBuiltin } from "node:module";
import { dirname } from "node:path";
import { type FileSystemCallbacks, serverFS } from "typescript-native/fs";
import type { TrackedFiles } from "../store/tracked-files.js";
import { decodeText, glanceAt, installedRoot, isPlainUtf8 } from "../util/files.js";

const NODE_HINT =
  /\b(?:Buffer\b|NodeJS\.|typeof (?:process|global)\b|types=["']node["'])|(?:from|import\(?|require\() ?["']((?:node:)?[a-z_/\d]+)["']/g;
const COMMENT_LINE = /^\s*(?:\*|\/\*|\/\/[^/])/;

/** Whether a file's code, comments aside, uses anything of Node.js. */
function usesNode(bytes: Buffer): boolean {
  const text = bytes.toString("latin1");
  for (const { 1: specifier, index } of text.matchAll(NODE_HINT)) {
    if (specifier !== undefined && !isBuiltin(specifier)) continue;
    if (!COMMENT_LINE.test(text.slice(text.lastIndexOf("\n", index) + 1, index + 1))) return true;
  }
  return false;
}

/** The files as the compiler reads them: the tracked ones, and some that exist only in memory. */
export class Disk {
  readonly virtual = new Map<string, string>();
  /** Whether any file that was read needs the types of Node.js. */
  needsNode = false;

  constructor(readonly files: TrackedFiles) {}

  readFile(path: string): string | undefined | typeof serverFS.useOS {
    if (this.virtual.has(path)) return this.virtual.get(path);
    if (this.files.isShipped(path)) return serverFS.useOS;
    const bytes = this.files.readBytes(path, glanceAt);
    if (!bytes) return undefined;
    if (!path.endsWith(".json")) this.stampSurroundings(path);
    this.needsNode ||= !path.endsWith(".json") && usesNode(bytes);
    // The compiler reads a file several times faster than it takes the text from us.
    return isPlainUtf8(bytes) ? serverFS.useOS : decodeText(bytes);
  }

  fileExists(path: string): boolean {
    return this.virtual.has(path) || this.files.fileExists(path);
  }

  /**
   * The compiler looks for several paths for each import, and hearing of each would double the time that it takes to
   * load. So the folders in which a new file or package would change what an import means are stamped in their place.
   */
  private stampSurroundings(file: string): void {
    const root = installedRoot(file);
    if (!root) return;
    this.files.stamp("f", dirname(file));
    this.files.stampPackagesFrom(root);
  }
}

/** Until there is a disk, the compiler reads nothing but its own libs. */
export function callbacksFor(disk: () => Disk | undefined): FileSystemCallbacks {
  return {
    readFile: (path) => {
      const current = disk();
      return current ? current.readFile(path) : serverFS.useOS;
    },
    fileExists: serverFS.useOS,
    directoryExists: serverFS.useOS,
    getAccessibleEntries: serverFS.useOS,
    realpath: serverFS.useOS,
    stat: serverFS.useOS,
    writeFile: serverFS.noop,
    removeFile: serverFS.noop,
  };
}
