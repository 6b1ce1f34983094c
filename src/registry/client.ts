import { setMaxListeners } from "node:events";
import type { Readable } from "node:stream";
import registryFetch from "npm-registry-fetch";
import { codeOf } from "../model/errors.js";
import { cached } from "../util/collections.js";
import { limit } from "../util/limits.js";
import { explain, stalled } from "./faults.js";
import type { Settings } from "./settings/settings.js";
import type { Origin } from "./shelf.js";
import { unpackStream } from "./unpack.js";

export interface Release extends Origin {
  tarball: string;
  /** Whether the checksum is a lockfile's, not the registry's. */
  isLocked: boolean;
}

interface PublishedVersion {
  deprecated?: string;
  dist?: { tarball?: string; integrity?: string; shasum?: string };
}

/** A registry's document on a package. */
export interface Packument {
  versions?: Record<string, PublishedVersion>;
  "dist-tags"?: Record<string, string>;
  /** When each version was published. Only the full document has it. */
  time?: Record<string, string>;
}

/** However steadily it trickles, no download outlasts this many timeouts. */
const TIMEOUTS_PER_DOWNLOAD = 30;
/** A package's document may take two requests: one for the abbreviated form, and one for the full. */
const TIMEOUTS_PER_DOCUMENT = 2;
const RETRY_DELAY_MS = 300;
const FULL_DOCUMENT = "application/json";
const ABBREVIATED_DOCUMENT = "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8, */*";

/** Speaks to the registries of the project's settings. */
export class RegistryClient {
  private readonly seconds = limit("TSGROX_FETCH_TIMEOUT_S");
  private readonly timeout = this.seconds * 1000;
  private readonly abort = new AbortController();
  private readonly packuments = new Map<string, Promise<Packument>>();

  constructor(readonly settings: Settings) {
    // Every request in flight listens for the abort.
    setMaxListeners(0, this.abort.signal);
  }

  packument(name: string): Promise<Packument> {
    return cached(this.packuments, name, async () => {
      const registry = this.settings.registryOf(name);
      try {
        return await this.within(
          this.timeout * TIMEOUTS_PER_DOCUMENT,
          this.eitherDocument(name, registry + name.replace("/", "%2f")),
        );
      } catch (error) {
        throw explain(error, { registry, subject: name, seconds: this.seconds });
      }
    });
  }

  /** Rejects unless the checksum matches. */
  async unpack(release: Release, dir: string): Promise<void> {
    const { name, version, tarball, integrity, isLocked } = release;
    const subject = `${name}@${version}`;
    const attempt = async (): Promise<void> => {
      const { body } = await this.get(name, tarball, "*/*");
      await unpackStream(body as unknown as Readable, { dir, subject, integrity, timeout: this.timeout });
    };
    try {
      // As in npm, a wrong checksum is tried once more, since the download may have been garbled.
      const unpacking = attempt().catch((error) =>
        codeOf(error) === "EINTEGRITY" ? attempt() : Promise.reject(error),
      );
      await this.within(this.timeout * TIMEOUTS_PER_DOWNLOAD, unpacking);
    } catch (error) {
      const { seconds } = this;
      throw explain(error, { registry: tarball, subject: `the tarball of ${subject}`, seconds, isLocked });
    }
  }

  /** Ends requests that a failure left open. */
  close(): void {
    this.abort.abort();
  }

  private async eitherDocument(name: string, address: string): Promise<Packument> {
    const read = async (accept: string): Promise<Packument> =>
      (await (await this.get(name, address, accept)).json()) ?? {};
    if (this.settings.cutoff) return read(FULL_DOCUMENT);
    // Some registries answer 404 to a request for the abbreviated document.
    return read(ABBREVIATED_DOCUMENT).catch((error) =>
      codeOf(error) === "E404" ? read(FULL_DOCUMENT) : Promise.reject(error),
    );
  }

  private get(name: string, address: string, accept: string): ReturnType<typeof registryFetch> {
    // A stall is not tried again: the user would wait twice as long for the same message.
    const retry = {
      retries: 1,
      minTimeout: RETRY_DELAY_MS,
      maxTimeout: RETRY_DELAY_MS,
      maxRetryTime: this.timeout / 2,
    };
    const options = {
      ...this.settings.requestOptions(name),
      // npm's own cache is neither read nor written.
      cache: undefined,
      preferOffline: false,
      headers: { accept },
      timeout: this.timeout,
      retry,
      signal: this.abort.signal,
    };
    return registryFetch(address, options);
  }

  private within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(stalled()), milliseconds);
      work.then(resolve, reject).finally(() => clearTimeout(timer));
      this.abort.signal.addEventListener("abort", () => clearTimeout(timer));
    });
  }
}
