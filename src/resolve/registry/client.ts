import { setMaxListeners } from "node:events";
import { mkdirSync } from "node:fs";
import type { Readable } from "node:stream";
import Config from "@npmcli/config";
import npmDefinitions from "@npmcli/config/lib/definitions/index.js";
import pacote from "pacote";
import { Unpack } from "tar";
import { codeOf, failure, messageOf, notFound, TsgroxError } from "../../model/errors.js";
import { DIST_DIR } from "../../util/install.js";
import { limit, MEGABYTE } from "../../util/limits.js";
import { Unreachable } from "./unavailable.js";

export interface Release {
  name: string;
  version: string;
  tarball: string;
  integrity: string;
}

export type Packument = Pick<pacote.AbbreviatedPackument, "versions" | "dist-tags">;

const MOST_FILES = 200_000;
/** However steadily it trickles, no download outlasts this many timeouts. */
const TIMEOUTS_PER_DOWNLOAD = 30;
/** All that tsgrox can show. Binaries and assets stay off the disk. */
const KEPT_FILE = /\.(?:[cm]?[jt]sx?|json|map|md|markdown|txt)$|(?:^|\/)(?:readme[^/]*|[^./]+)$/i;

function stalled(): Error {
  return Object.assign(new Error("stalled"), { code: "ETIMEDOUT" });
}

/** Speaks to the registries of the user's npm configuration. */
export class RegistryClient {
  private readonly timeout = limit("TSGROX_FETCH_TIMEOUT_S") * 1000;
  private readonly abort = new AbortController();

  private constructor(private readonly options: Record<string, unknown>) {
    // Every request in flight listens for the abort.
    setMaxListeners(0, this.abort.signal);
  }

  /** `scratch` takes pacote's own cache, so that npm's stays untouched. */
  static async open(projectDir: string, scratch: string): Promise<RegistryClient> {
    // Loading exports settings to the environment that it is given.
    const config = new Config({
      ...npmDefinitions,
      npmPath: DIST_DIR,
      cwd: projectDir,
      argv: [],
      env: { ...process.env },
    });
    try {
      await config.load();
      return new RegistryClient({ ...config.flat, cache: scratch, offline: false, preferOffline: false });
    } catch (error) {
      throw failure(
        `cannot read npm's configuration (${codeOf(error) ?? "invalid"})`,
        "Check it with: npm config list",
      );
    }
  }

  async packument(name: string): Promise<Packument> {
    try {
      return await this.within(this.timeout * 2, pacote.packument(name, this.fetchOptions()));
    } catch (error) {
      throw this.explain(error, name, name);
    }
  }

  /** Unpacks regular files only, and never outside `dir`. Rejects unless the checksum matches. */
  async unpack({ name, version, tarball, integrity }: Release, dir: string): Promise<void> {
    const subject = `${name}@${version}`;
    const options = { ...this.fetchOptions(), resolved: tarball, integrity };
    try {
      const streaming = pacote.tarball.stream(
        subject,
        (stream) => this.extract(stream as unknown as Readable, dir, subject),
        options,
      );
      await this.within(this.timeout * TIMEOUTS_PER_DOWNLOAD, streaming);
    } catch (error) {
      throw this.explain(error, name, `the tarball of ${subject}`);
    }
  }

  /** Ends requests that a failure left open. */
  close(): void {
    this.abort.abort();
  }

  private fetchOptions(): pacote.Options {
    // A stall is not tried again: the user would wait twice as long for the same message.
    const retry = { retries: 1, minTimeout: 300, maxTimeout: 300, maxRetryTime: this.timeout / 2 };
    return { ...this.options, timeout: this.timeout, retry, signal: this.abort.signal } as pacote.Options;
  }

  private within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(stalled()), milliseconds);
      work.then(resolve, reject).finally(() => clearTimeout(timer));
      this.abort.signal.addEventListener("abort", () => clearTimeout(timer));
    });
  }

  private extract(stream: Readable, dir: string, subject: string): Promise<void> {
    mkdirSync(dir, { recursive: true });
    return new Promise((resolve, reject) => {
      const idle = setTimeout(() => fail(stalled()), this.timeout);
      const fail = (error: unknown): void => {
        clearTimeout(idle);
        stream.removeAllListeners("data").pause();
        reject(error);
      };
      const meter = (name: "TSGROX_DOWNLOAD_LIMIT_MB" | "TSGROX_UNPACK_LIMIT_MB", verb: string) => {
        let room = limit(name) * MEGABYTE;
        return (bytes: number): boolean => {
          room -= bytes;
          if (room < 0)
            fail(
              failure(`${subject} ${verb} more than the limit of ${limit(name)} MB`, `Raise ${name} if you trust it.`),
            );
          return room >= 0;
        };
      };
      const downloaded = meter("TSGROX_DOWNLOAD_LIMIT_MB", "downloads");
      const unpacked = meter("TSGROX_UNPACK_LIMIT_MB", "unpacks to");
      let files = 0;
      let damage: unknown;
      const unpack = new Unpack({
        cwd: dir,
        strip: 1,
        preserveOwner: false,
        noMtime: true,
        onwarn: (_code, _message, data) => {
          if (data instanceof Error && "syscall" in data) fail(data);
        },
        filter: (path, entry) => {
          if (++files > MOST_FILES)
            fail(failure(`${subject} holds more than the limit of ${MOST_FILES} files`, "Install it instead."));
          Object.assign(entry, { mode: 0o644 });
          const isFile = "type" in entry && /File$/.test(entry.type);
          return unpacked(entry.size) && files <= MOST_FILES && isFile && KEPT_FILE.test(path);
        },
      });
      const closed = new Promise<void>((done) =>
        unpack.on("close", done).on("error", (error) => {
          // The stream's own error comes later and says more: a cut download, or a wrong checksum.
          damage ??= error;
          stream.resume();
          done();
        }),
      );
      unpack.on("drain", () => stream.resume());
      stream.on("error", fail).on("data", (chunk: Buffer) => {
        idle.refresh();
        if (downloaded(chunk.length) && !damage && !unpack.write(chunk)) stream.pause();
      });
      stream.on("end", () => {
        clearTimeout(idle);
        if (!damage) unpack.end();
        void closed.then(() =>
          damage ? reject(failure(`${subject} is not a valid tarball`, "Try another version.")) : resolve(),
        );
      });
    });
  }

  /** Words an error from its code alone: the messages of the HTTP libraries can hold credentials. */
  private explain(error: unknown, name: string, subject: string): TsgroxError {
    if (error instanceof TsgroxError) return error;
    const code = codeOf(error) ?? "";
    const status = Number((error as { statusCode?: number }).statusCode);
    const setting = String(this.options[`${name.split("/")[0]}:registry`] ?? this.options.registry);
    const registry = `the registry ${URL.canParse(setting) ? new URL(setting).host : "in npm's configuration"}`;
    if (status === 404)
      return notFound(
        `${registry} does not have ${subject} (404)`,
        "Check the name; a private package needs its token in .npmrc.",
      );
    if (status === 401 || status === 403)
      return failure(
        `${registry} refused access to ${subject} (${status})`,
        "Check the token in .npmrc, or run: npm login",
      );
    if (status === 429)
      return new Unreachable(`${registry} is rate limiting requests (429)`, "Wait a minute and try again.");
    if (status >= 500) return new Unreachable(`${registry} has a server error (${status})`, "Try again later.");
    if (status) return failure(`${registry} answered ${status} for ${subject}`, "Check npm's registry setting.");
    if (code === "EINTEGRITY")
      return failure(
        `${subject} failed its integrity check: wrong checksum`,
        "Nothing was stored. Try again, or tell the registry's owner.",
      );
    if (/TIME_?D?OUT/i.test(code + (error as { type?: string }).type)) {
      return new Unreachable(
        `${registry} stalled: timed out after ${this.timeout / 1000} s on ${subject}`,
        "Try again, or raise TSGROX_FETCH_TIMEOUT_S.",
      );
    }
    if (/^(?:ECONNRESET|EBADSIZE|EPIPE|ERR_STREAM_PREMATURE_CLOSE|Z_BUF_ERROR)$/.test(code)) {
      return new Unreachable(`the download of ${subject} was cut short`, "Nothing was stored. Try again.");
    }
    if ((/^(?:ENOSPC|EDQUOT|EROFS|EACCES)$/.test(code) && "path" in (error as object)) || code === "ENOSPC") {
      return failure(`cannot store ${subject}: ${messageOf(error)}`, "Free some space, or set TSGROX_CACHE_DIR.");
    }
    if ((error as { type?: string }).type === "invalid-json")
      return new Unreachable(`${registry} did not answer with JSON`, "Check npm's registry and proxy settings.");
    return new Unreachable(
      `cannot reach ${registry} (${code || "no answer"})`,
      "Check the network, and npm's registry, proxy and cafile settings.",
    );
  }
}
