import { mkdirSync, mkdtempSync, renameSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { failure, isNotFound } from "../model/errors.js";
import type { Reporter } from "../model/options.js";
import { cacheDir } from "../store/cache-dir.js";
import { remove, scratchPath, unwritableWarning, writeAtomically } from "../store/write.js";
import { hashText } from "../util/hash.js";
import { CachedCopies, type Found, lackingParts } from "./cached-copies.js";
import { RegistryClient, type Release } from "./client.js";
import { Closure } from "./closure.js";
import { findRelease, originOf } from "./releases.js";
import type { Plan } from "./request.js";
import type { Settings } from "./settings/settings.js";
import { type Memo, RECEIPT_FILE, type Receipt, Shelf, type Shelved } from "./shelf.js";

/** Room for a small package. A cache with less counts as full. */
const PROBE_BYTES = 2 ** 20;

let temporaryRoot: string | undefined;

function makeScratch(root: string): string {
  const dir = scratchPath(root);
  try {
    mkdirSync(dir);
    writeFileSync(join(dir, "probe"), Buffer.alloc(PROBE_BYTES));
  } catch (error) {
    remove(dir);
    throw error;
  }
  return dir;
}

/** A folder to work in: in the cache, or where that cannot be written, in one that lasts as long as the process. */
function workplace(reporter: Reporter): { root: string; scratch: string } {
  try {
    return { root: cacheDir(), scratch: makeScratch(cacheDir()) };
  } catch (error) {
    reporter.note(unwritableWarning(error));
    if (!temporaryRoot) process.once("exit", () => remove(temporaryRoot!));
    temporaryRoot ??= mkdtempSync(join(tmpdir(), "tsgrox-"));
    return { root: temporaryRoot, scratch: makeScratch(temporaryRoot) };
  }
}

/** Moves a finished folder onto the shelf in one step, so that no kill leaves half a package there. */
function shelve(unpacked: string, shelf: Shelf, receipt: Receipt): Shelved {
  const { name, version } = receipt;
  const text = JSON.stringify(receipt);
  // Two registries may publish different files under one version, and two projects lock other dependencies for it.
  const folder = `${version}-${hashText(text).toString(36)}`;
  writeFileSync(join(unpacked, RECEIPT_FILE), text);
  mkdirSync(shelf.dir, { recursive: true });
  if (!shelf.open(folder)) remove(join(shelf.dir, folder));
  try {
    renameSync(unpacked, join(shelf.dir, folder));
  } catch {
    // Another process fetched the same release for another range, and its copy serves.
  }
  const shelved = shelf.open(folder);
  if (shelved) return shelved;
  throw failure(
    `cannot store ${name}@${version}: its tarball has no package.json, or the cache is broken`,
    "Try --clear-cache.",
  );
}

/** Whether any package that a copy lacks can be had now. */
async function canComplete(copy: Shelved, plan: Plan, client: RegistryClient): Promise<boolean> {
  for (const { steps } of lackingParts(copy)) {
    try {
      await findRelease(client, plan.choose(steps)!, steps.at(-1)!.from);
      return true;
    } catch (error) {
      if (!isNotFound(error)) throw error;
    }
  }
  return false;
}

/** Notes the registry's answers that may change, and returns the time of asking if there were any. */
function writeMemos(
  shelf: Shelf,
  copies: CachedCopies,
  copy: Shelved,
  picked: Release | undefined,
): number | undefined {
  const at = Date.now();
  const memos: [key: string, Memo][] = [];
  if (picked) memos.push([copies.pickKey, { at, origin: originOf(picked), policy: copies.settings.pickingPolicy }]);
  if (lackingParts(copy).length > 0) memos.push([copies.lackKey(copy), { at }]);
  for (const [key, memo] of memos) writeAtomically(shelf.memoFile(key), JSON.stringify(memo), shelf.root);
  return memos.length > 0 ? at : undefined;
}

/** Resolves a plan at the registry, fetches the release unless it is in the cache, and remembers the result. */
export async function download(plan: Plan, settings: Settings, reporter: Reporter): Promise<Found> {
  const { name, spec } = plan.root;
  const client = new RegistryClient(settings);
  const copies = new CachedCopies(plan, settings);
  const { root, scratch } = workplace(reporter);
  const shelf = new Shelf(name, root);
  const end = reporter.begin(`fetching ${name}@${spec}`);
  let copy: Shelved | undefined;
  try {
    const release = await findRelease(client, plan.root);
    const stored = copies.copyOf(release);
    const unpacked = join(scratch, "package");
    if (stored && !(await canComplete(stored, plan, client))) copy = stored;
    else copy = shelve(unpacked, shelf, await new Closure(client, plan, unpacked).fill(release));
    return { copy, askedAt: writeMemos(shelf, copies, copy, release.version === spec ? undefined : release) };
  } finally {
    client.close();
    end(copy !== undefined);
    remove(scratch);
  }
}
