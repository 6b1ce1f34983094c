import { type FileSystemCallbacks, serverFS } from "typescript-native/fs";
import { decodeText, isPlainUtf8 } from "../../util/files.js";
import type { TrackedFiles } from "../tracked-files.js";

/** The files as the compiler sees them: the tracked ones, some that exist only in memory, and mounted folders. */
export class Disk {
  readonly virtual = new Map<string, string>();

  /** `mounts` maps a path that does not exist to the folder that appears there. */
  constructor(
    readonly files: TrackedFiles,
    private readonly mounts: Record<string, string> = {},
  ) {}

  /** The real path behind one that may lie in a mount. */
  unmount(path: string): string {
    for (const point in this.mounts) {
      if (`${path}/`.startsWith(`${point}/`)) return this.mounts[point] + path.slice(point.length);
    }
    return path;
  }

  readFile(path: string): string | undefined | typeof serverFS.useOS {
    if (this.virtual.has(path)) return this.virtual.get(path);
    if (this.files.isShipped(path)) return serverFS.useOS;
    const real = this.unmount(path);
    const bytes = this.files.readBytes(real);
    if (!bytes) return undefined;
    // The compiler reads a file several times faster than it takes the text from us.
    return real === path && isPlainUtf8(bytes) ? serverFS.useOS : decodeText(bytes);
  }

  fileExists(path: string): boolean {
    return this.virtual.has(path) || this.files.fileExists(this.unmount(path));
  }

  directoryExists(path: string): boolean {
    const leadsToMount = Object.keys(this.mounts).some((point) => point.startsWith(`${path}/`));
    return leadsToMount || this.files.directoryExists(this.unmount(path));
  }
}

export function callbacksFor(disk: () => Disk): FileSystemCallbacks {
  return {
    readFile: (path) => disk().readFile(path),
    fileExists: (path) => disk().fileExists(path),
    directoryExists: (path) => disk().directoryExists(path),
    getAccessibleEntries: () => ({ files: [], directories: [], symlinks: undefined }),
    realpath: serverFS.useOS,
    stat: serverFS.useOS,
    writeFile: serverFS.noop,
    removeFile: serverFS.noop,
  };
}
