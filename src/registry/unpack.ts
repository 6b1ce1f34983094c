import { createHash } from "node:crypto";
import { mkdirSync } from "node:fs";
import type { Readable } from "node:stream";
import ssri from "ssri";
import { UnpackSync } from "tar";
import { failure } from "../model/errors.js";
import { remove } from "../store/write.js";
import { KEPT_FILE } from "../util/file-kinds.js";
import { limit, MEGABYTE } from "../util/limits.js";
import { stalled } from "./faults.js";

const MOST_FILES = 200_000;
/** Whatever the tarball says, each file can be read and none can be run. */
const FILE_MODE = 0o644;

/** Returns a function that adds to a count of bytes, and throws past the limit. */
export function meter(
  name: "TSGROX_DOWNLOAD_LIMIT_MB" | "TSGROX_UNPACK_LIMIT_MB",
  what: string,
): (bytes: number) => void {
  let room = limit(name) * MEGABYTE;
  return (bytes) => {
    room -= bytes;
    if (room < 0) throw failure(`${what} more than the limit of ${limit(name)} MB`, `Raise ${name} if you trust it.`);
  };
}

/** tar itself refuses paths that climb out of `dir`. Links, which could lead out, are never made. */
function unpacker(dir: string, subject: string, fail: (error: unknown) => void): UnpackSync {
  const countUnpacked = meter("TSGROX_UNPACK_LIMIT_MB", `${subject} unpacks to`);
  let files = 0;
  return new UnpackSync({
    cwd: dir,
    strip: 1,
    preserveOwner: false,
    noMtime: true,
    onwarn: (_code, _message, data) => {
      if (data instanceof Error && "syscall" in data) fail(data);
    },
    filter: (path, entry) => {
      try {
        countUnpacked(entry.size);
        if (++files > MOST_FILES)
          throw failure(`${subject} holds more than the limit of ${MOST_FILES} files`, "Install it instead.");
      } catch (error) {
        fail(error);
        return false;
      }
      Object.assign(entry, { mode: FILE_MODE });
      return "type" in entry && /File$/.test(entry.type) && KEPT_FILE.test(path);
    },
  });
}

export interface Unpacking {
  dir: string;
  subject: string;
  /** The milliseconds of silence after which the download has stalled. */
  timeout: number;
  integrity: string | undefined;
}

/** Hashes a download with the strongest algorithm that its integrity string has. */
function verifier(integrity: string | undefined): { update(chunk: Buffer): void; matches(): boolean } {
  if (integrity === undefined) return { update: () => {}, matches: () => true };
  const expected = ssri.parse(integrity);
  const algorithm = expected.pickAlgorithm();
  const hash = createHash(algorithm);
  const matches = (): boolean => expected.match(`${algorithm}-${hash.digest("base64")}`) !== false;
  return { update: (chunk) => hash.update(chunk), matches };
}

/** Unpacks a tarball as it arrives. It fails past a limit, on silence, or on a wrong checksum. */
export function unpackStream(stream: Readable, { dir, subject, timeout, integrity }: Unpacking): Promise<void> {
  // A wrong checksum is tried again, and nothing of the first attempt may stay.
  remove(dir);
  mkdirSync(dir, { recursive: true });
  const countDownloaded = meter("TSGROX_DOWNLOAD_LIMIT_MB", `${subject} downloads`);
  const checksum = verifier(integrity);
  return new Promise((resolve, reject) => {
    const idle = setTimeout(() => fail(stalled()), timeout);
    const fail = (error: unknown): void => {
      clearTimeout(idle);
      stream.removeAllListeners("data").pause();
      reject(error);
    };
    // Damage is reported at the end, since another error says more: a cut download, or a wrong checksum.
    let isDamaged = false;
    const unpack = unpacker(dir, subject, fail).on("error", () => {
      isDamaged = true;
    });
    stream.on("error", fail).on("data", (chunk: Buffer) => {
      try {
        idle.refresh();
        countDownloaded(chunk.length);
        checksum.update(chunk);
        if (!isDamaged) unpack.write(chunk);
      } catch (error) {
        fail(error);
      }
    });
    stream.on("end", () => {
      clearTimeout(idle);
      if (!checksum.matches()) return reject(Object.assign(new Error("wrong checksum"), { code: "EINTEGRITY" }));
      if (!isDamaged) unpack.end();
      if (isDamaged) reject(failure(`${subject} is not a valid tarball`, "Try another version."));
      else resolve();
    });
  });
}
