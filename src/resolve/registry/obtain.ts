import { rcompare, satisfies, valid } from "semver";
import { failure, type TsgroxError } from "../../model/errors.js";
import { withLock } from "../../store/lock.js";
import { hashText } from "../../util/hash.js";
import { NotCached, Unreachable } from "./faults.js";
import { type Fetching, recallCurrent, requestOf, type Wanted } from "./fetched.js";
import { Shelf, type Shelved } from "./shelf.js";
import { isRegistrySpec } from "./spec.js";

/** The best that the cache has, however old. Never a version outside the range. */
function fromCache(wanted: Wanted): Shelved | undefined {
  const shelf = new Shelf(wanted.name);
  const fits = ({ version }: Shelved): boolean =>
    valid(version) !== null && satisfies(version, wanted.spec === "latest" ? "*" : wanted.spec);
  return (
    shelf.recall(requestOf(wanted)) ??
    shelf
      .all()
      .filter(fits)
      .sort((a, b) => rcompare(a.version, b.version))[0]
  );
}

/** Asks the registry, and falls back on the cache when it may not or cannot be asked. */
export async function obtain(wanted: Wanted, fetching: Fetching): Promise<Shelved> {
  const { name, spec } = wanted;
  if (!isRegistrySpec(spec)) {
    throw failure(`"${spec}" is not a version, range or tag`, `Try ${name}@1.2.3, ${name}@1 or ${name}@latest.`);
  }
  let problem: TsgroxError = new NotCached(`${name}@${spec}`);
  if (!fetching.offline) {
    try {
      const { download } = await import("./download.js");
      const lock = `fetch-${hashText(`${name}@${spec}`).toString(36)}`;
      return await withLock(lock, async () => recallCurrent(wanted, fetching.project) ?? download(wanted, fetching));
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
      problem = error;
    }
  }
  const cached = fromCache(wanted);
  if (!cached) throw problem;
  const cause = fetching.offline ? "offline" : problem.message;
  const caveat = cached.version === spec ? "" : `, which may not be the newest for ${spec}`;
  fetching.reporter.note(`${cause}; answering from the cache with ${name} ${cached.version}${caveat}`);
  return cached;
}
