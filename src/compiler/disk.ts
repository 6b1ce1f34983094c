import { isBuiltin } from "node:module";
import { dirname } from "node:path";
import type { TrackedFiles } from "../store/tracked-files.js";
import { decodeText, glanceAt, installedRoot, isPlainUtf8 } from "../util/files.js";

const NODE_HINT =
  /\b(?:Buffer\b|NodeJS\.|typeof (?:process|global)\b|types=["']node["'])|(?:from|import\(?|require\() ?["']((?:node:)?[a-z_/\d]+)["']/g;
const COMMENT_LINE = /^\s*(?:\*|\/\*|\/\/[^/])/;

/** An answer to the compiler. `useOS` has it look for itself, which is several times faster than taking a text. */
type Reply = { kind: "useOS" | "missing" } | { kind: "value"; value: string };

/** Whether code, comments aside, uses anything of Node.js. */
export function usesNode(text: string): boolean {
  for (const { 1: specifier, index } of text.matchAll(NODE_HINT)) {
    if (specifier !== undefined && !isBuiltin(specifier)) continue;
    if (!COMMENT_LINE.test(text.slice(text.lastIndexOf("\n", index) + 1, index + 1))) return true;
  }
  return false;
}

/** The disk as the compiler sees it. Whatever it reads or lists is stamped first. */
export class Disk {
  /** `onRead` sees the bytes of each file of code, which hold only during the call. */
  constructor(
    private readonly files: TrackedFiles,
    private readonly onRead?: (path: string, bytes: Buffer) => void,
  ) {}

  readFile(path: string): Reply {
    if (this.files.isShipped(path)) return { kind: "useOS" };
    const bytes = this.files.readBytes(path, glanceAt);
    if (!bytes) return { kind: "missing" };
    if (!path.endsWith(".json")) {
      this.stampSurroundings(path);
      this.onRead?.(path, bytes);
    }
    return isPlainUtf8(bytes) ? { kind: "useOS" } : { kind: "value", value: decodeText(bytes) };
  }

  /** The compiler lists the folders of a tsconfig's `include`, and those of `typeRoots`. */
  list(dir: string): Reply {
    this.files.stampFolder(dir);
    return { kind: "useOS" };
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
