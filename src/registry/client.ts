import { setMaxListeners } from "node:events";
import type { Readable } from "node:stream";
import { codeOf } from "../model/errors.js";
import { cached } from "../util/collections.js";
import { decodeText } from "../util/files.js";
import { limit, timerMs } from "../util/limits.js";
import { explain, stalled } from "./faults.js";
import { get } from "./http.js";
import type { Settings } from "./settings/settings.js";
import type { Origin } from "./shelf.js";
import { meter, unpackStream } from "./unpack.js";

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

async function documentIn(body: Readable, name: string): Promise<Packument> {
  const count = meter("TSGROX_DOWNLOAD_LIMIT_MB", `the list of versions of ${name} is`);
  const chunks: Buffer[] = [];
  for await (const chunk of body) {
    count(chunk.length);
    chunks.push(chunk);
  }
  try {
    return JSON.parse(decodeText(Buffer.concat(chunks))) ?? {};
  } catch {
    throw Object.assign(new Error("no JSON"), { type: "invalid-json" });
  }
}

/** Speaks to the registries of the project's settings. */
export class RegistryClient {
  private readonly seconds = limit("TSGROX_FETCH_TIMEOUT_S");
  private readonly timeout = timerMs(this.seconds);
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
          timerMs(this.seconds * TIMEOUTS_PER_DOCUMENT),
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
      await unpackStream(body, { dir, subject, integrity, timeout: this.timeout });
    };
    try {
      // As in npm, a wrong checksum is tried once more, since the download may have been garbled.
      const unpacking = attempt().catch((error) =>
        codeOf(error) === "EINTEGRITY" ? attempt() : Promise.reject(error),
      );
      await this.within(timerMs(this.seconds * TIMEOUTS_PER_DOWNLOAD), unpacking);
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
      documentIn((await this.get(name, address, accept)).body, name);
    if (this.settings.cutoff) return read(FULL_DOCUMENT);
    // Some registries answer 404 to a request for the abbreviated document.
    return read(ABBREVIATED_DOCUMENT).catch((error) =>
      codeOf(error) === "E404" ? read(FULL_DOCUMENT) : Promise.reject(error),
    );
  }

  private get(name: string, address: string, accept: string): ReturnType<typeof get> {
    this.settings.requireFollowed(name, address);
    // A stall is not tried again: the user would wait twice as long for the same message.
    const retry = {
      retries: 1,
      minTimeout: RETRY_DELAY_MS,
      maxTimeout: RETRY_DELAY_MS,
      maxRetryTime: this.timeout / 2,
    };
    const limits = { timeout: this.timeout, retry, signal: this.abort.signal };
    return get(address, accept, this.settings.requestOptions(name), limits);
  }

  private within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(stalled()), milliseconds);
      work.then(resolve, reject).finally(() => clearTimeout(timer));
      this.abort.signal.addEventListener("abort", () => clearTimeout(timer));
    });
  }
}
