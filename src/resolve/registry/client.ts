import { setMaxListeners } from "node:events";
import type { Readable } from "node:stream";
import Config from "@npmcli/config";
import npmDefinitions from "@npmcli/config/lib/definitions/index.js";
import pacote from "pacote";
import { codeOf, failure, type TsgroxError } from "../../model/errors.js";
import { DIST_DIR } from "../../util/install.js";
import { limit } from "../../util/limits.js";
import { typesNameOf } from "../project/manifest.js";
import { explain, stalled } from "./faults.js";
import { unpackStream } from "./unpack.js";

export interface Release {
  name: string;
  version: string;
  tarball: string;
  integrity: string;
}

export type Packument = Pick<pacote.AbbreviatedPackument, "versions" | "dist-tags">;

/** However steadily it trickles, no download outlasts this many timeouts. */
const TIMEOUTS_PER_DOWNLOAD = 30;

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

  /** Rejects unless the checksum matches. */
  async unpack({ name, version, tarball, integrity }: Release, dir: string): Promise<void> {
    const subject = `${name}@${version}`;
    const options = { ...this.fetchOptions(), resolved: tarball, integrity };
    try {
      const streaming = pacote.tarball.stream(
        subject,
        (stream) => unpackStream(stream as unknown as Readable, dir, subject, this.timeout),
        options,
      );
      await this.within(this.timeout * TIMEOUTS_PER_DOWNLOAD, streaming);
    } catch (error) {
      throw this.explain(error, name, `the tarball of ${subject}`);
    }
  }

  /** The name of a package from a scope's own registry is not for another registry to hear, or to answer for. */
  mayHaveTypes(name: string): boolean {
    return !name.startsWith("@types/") && this.registryOf(name) === this.registryOf(typesNameOf(name));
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

  private registryOf(name: string): string {
    return String(this.options[`${name.split("/")[0]}:registry`] ?? this.options.registry);
  }

  private explain(error: unknown, name: string, subject: string): TsgroxError {
    return explain(error, { registry: this.registryOf(name), subject, seconds: this.timeout / 1000 });
  }
}
